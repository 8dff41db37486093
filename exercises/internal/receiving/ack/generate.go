package ack

import (
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/shared/provider"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

// oddPayments varies all that the task leaves free in a payment.
func oddPayments(s *checker.Script) {
	for _, order := range []string{s.Name("", 1), "00" + strconv.Itoa(s.Rand.IntN(1e6)), s.Name("Order-", 6) + "/2", s.Name("ord_", 70)} {
		s.DeliverAs("for the order "+words.Clip(order, 16), s.Payment(func(d checker.Draft) { d.Pay(order, d.Cents, d.Email) }), nil)
	}
	s.DeliverAs("in euros", s.Payment(func(d checker.Draft) { d.Object["currency"] = "eur" }), nil)
	s.DeliverAs("of plain application/json", s.Payment(), func(r *sim.Request) { r.Header.Set("Content-Type", "application/json") })
	s.DeliverAs("chunked", s.Payment(), func(r *sim.Request) { r.Chunked = true })
}

// plainAlike is what later exercises have checks of their own for.
func plainAlike(s *checker.Script) {
	s.DeliverAs("with indented JSON", s.Payment(), provider.Rewritten(provider.Indent))
	first := s.Payment()
	s.Deliver(first, s.PaymentLike(first))
}

func otherMethods(s *checker.Script) {
	for _, method := range []string{http.MethodGet, http.MethodHead, http.MethodDelete, http.MethodOptions, http.MethodTrace, "PURGE"} {
		for _, event := range []*sim.Event{s.Payment(), s.Other("charge.refunded")} {
			s.Do(sim.Delivery{Event: event, Want: sim.ClientError, Label: "using " + method, Edit: func(r *sim.Request) { r.Method = method }})
		}
	}
}

func broken(s *checker.Script, event *sim.Event, label string, spoil func(body []byte) []byte) {
	s.Do(sim.Delivery{Event: event, Want: sim.ClientError, Label: label, Edit: provider.Rewritten(spoil)})
}

func brokenBodies(s *checker.Script) {
	for _, event := range []*sim.Event{s.Payment(), s.Other("charge.refunded")} {
		for _, length := range []int{1, 2 + s.Rand.IntN(len(event.Body)-3), len(event.Body) - 1} {
			broken(s, event, "cut off after "+words.Count(length, "byte"), func(body []byte) []byte { return body[:length] })
		}
		broken(s, event, "with text before its JSON", func(body []byte) []byte { return slices.Concat([]byte("event="), body) })
		broken(s, event, "with a comma too many", func(body []byte) []byte { return slices.Concat(body[:len(body)-1], []byte(",}")) })
	}
	for _, text := range []string{" \n", "ok", "<event/>"} {
		broken(s, s.Payment(), fmt.Sprintf("with the body %q", text), func([]byte) []byte { return []byte(text) })
	}
	s.Deliver(s.Payment())
}

// Outages last from seconds to days, and all end while the provider is still retrying.
func Outages(s *checker.Script) {
	for _, shortest := range []time.Duration{3 * time.Second, 10 * time.Minute, 20 * time.Hour} {
		s.Outage(sim.Database, s.Between(shortest, 2*shortest))
		s.Deliver(s.Payment())
	}
}
