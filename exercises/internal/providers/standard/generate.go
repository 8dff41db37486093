package standard

import (
	"bytes"
	"fmt"
	"strings"

	"hookdojo/checker"
	"hookdojo/exercises/internal/shared/provider"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

func strangers(s *checker.Script) []*sim.Event {
	var events []*sim.Event
	for _, kind := range append(provider.LookAlikeTypes("invoice.paid"), "invoice.payment_failed") {
		order := orderID(s)
		e := invoice(s, order, provider.Cents(s), true)
		e.Type = kind
		e.OrderID = order
		e.Body = bytes.Replace(e.Body, []byte("invoice.paid"), []byte(kind), 1)
		events = append(events, e)
	}
	return events
}

// keysOfEveryLength have each amount of padding, and white space at both ends once decoded.
func keysOfEveryLength(p provider.Provider) func(*checker.Script) {
	return func(s *checker.Script) {
		for _, size := range []int{25, 26, 27 + s.Rand.IntN(37)} {
			secret := secretOf(s, " \x00", size, "\xff ")
			s.Do(sim.Restart{Secret: secret})
			s.DeliverAs(fmt.Sprintf("under a key of %d bytes, which begins and ends with a space,", size), p.Earning(s), checker.SignedWith(secret))
		}
	}
}

func oddLists(p provider.Provider) func(*checker.Script) {
	return func(s *checker.Script) {
		wrong := "v1," + s.Name("", 42) + "A="
		for _, neighbour := range []string{"v1,", "v1,!!!", "v1,c2hvcnQ=", "v2," + s.Name("", 44)} {
			s.DeliverAs("with "+words.Clip(neighbour, 12)+" first", p.Earning(s), listed(neighbour+" v1,{right}"))
			s.DeliverAs("with "+words.Clip(neighbour, 12)+" last", p.Earning(s), listed("v1,{right} "+neighbour))
		}
		s.DeliverAs("with the right signature after 30 others", p.Earning(s), listed(strings.Repeat(wrong+" ", 30)+"v1,{right}"))
		for _, version := range []string{"v0,", "v2,", "v10,", "xv1,", ",", ""} {
			p.Forge(s, fmt.Sprintf("with its signature marked %q", version), listed(wrong+" "+version+"{right}"))
		}
	}
}

func svixInEveryWay(p provider.Provider) func(*checker.Script) {
	then := func(first func(*sim.Request)) func(*sim.Request) {
		return func(r *sim.Request) {
			first(r)
			underSvixNames(r)
		}
	}
	return func(s *checker.Script) {
		event := p.Earning(s)
		s.Deliver(event)
		s.DeliverAs("again, with svix- headers", event, underSvixNames)
		s.DeliverAs("with svix- headers, and the right signature last", p.Earning(s), then(checker.SignedWith(secret(s), s.Secret)))
		p.Forge(s, "with svix- headers, and its signature marked v1a", then(listed("v1a,{right}")))
		p.Forge(s, "with svix- headers, and its id changed", then(func(r *sim.Request) { r.Header.Set("webhook-id", "msg_other") }))
	}
}

// nearIDs are different events, although their ids differ only in case or at the very end.
func nearIDs(p provider.Provider) func(*checker.Script) {
	return func(s *checker.Script) {
		stem := s.Name("msg_", 60)
		for _, id := range []string{stem + "a", stem + "A", stem + "ab", strings.TrimPrefix(stem, "msg_") + "a"} {
			event := p.Earning(s)
			event.ID = id
			s.Deliver(event)
		}
	}
}

func otherShapes() checker.Check {
	return checker.Check{
		ID:     "standard/other-shapes",
		Rule:   "An event of another type gets a 2xx, whatever its data holds.",
		Why:    "Each type has its own shape. Refuse one, and it is retried for a day, and the endpoint may be disabled. Look at the type before you decode the rest.",
		Lesson: "payloads#unknown-types",
		Scenario: func(s *checker.Script) {
			event := invoice(s, orderID(s), 0, false)
			event.Body = provider.JSON(checker.Object{"type": event.Type, "data": checker.Object{"amount": "12.50"}})
			s.DeliverAs("of another type, whose amount is text", event, nil)
		},
	}
}
