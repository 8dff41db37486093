package github

import (
	"fmt"
	"net/url"
	"regexp"
	"strings"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/shared/provider"
	"hookdojo/internal/engine/sim"
)

// withAction returns another event about the same sponsorship.
func withAction(s *checker.Script, about *sim.Event, orderID, action string) *sim.Event {
	body := regexp.MustCompile(`"action":"\w+"`).ReplaceAll(about.Body, fmt.Appendf(nil, `"action":%q`, action))
	return &sim.Event{ID: provider.Hex(s, 8), Type: "sponsorship." + action, OrderID: orderID, Body: body}
}

func strangers(s *checker.Script) []*sim.Event {
	events := []*sim.Event{ping(s), star(s), push(s)}
	for _, action := range []string{"edited", "tier_changed", "pending_cancellation", "pending_tier_change"} {
		sponsor := login(s)
		events = append(events, withAction(s, sponsorship(s, sponsor, provider.Cents(s), false), sponsor, action))
	}
	return events
}

// oneSponsorship has its other events come before and after the one that earns.
func oneSponsorship(s *checker.Script) {
	sponsor, cents := login(s), provider.Cents(s)
	created := sponsorship(s, sponsor, cents, true)
	created.OrderID = sponsor
	created.Cents = cents
	s.Deliver(withAction(s, created, sponsor, "edited"))
	s.DeliverAs("of 1 MB", created, provider.WithField(`"notes":"`+strings.Repeat("x", 990_000)+`"`))
	s.Deliver(withAction(s, created, sponsor, "cancelled"))
	s.Do(sim.Delivery{Event: created, Want: sim.EitherWay, Label: "replayed after its cancellation", Edit: provider.WithField(`"notes":"` + strings.Repeat("x", 990_000) + `"`)})
}

func oddForms(p provider.Provider) func(*checker.Script) {
	return func(s *checker.Script) {
		event := p.Earning(s)
		s.DeliverAs("as a form", event, asForm("+"))
		s.DeliverAs("as a form", event, asForm("+"))
		s.DeliverAs("as a form of 900 KB", p.Earning(s), func(r *sim.Request) {
			provider.WithField(`"notes":"` + strings.Repeat("x", 900_000) + `"`)(r)
			asForm("+")(r)
		})
		s.DeliverAs("as a form, with %41, & and + in its JSON", p.Earning(s), func(r *sim.Request) {
			provider.WithField(`"notes":"%41 %zz &payload=1 a+b"`)(r)
			asForm("+")(r)
		})
		// The query is not signed, and Request.FormValue reads it too.
		unearned := p.Earning(s)
		s.DeliverAs("of a ping with a sponsorship in its query", ping(s), func(r *sim.Request) { r.URL += "?payload=" + url.QueryEscape(string(unearned.Body)) })
	}
}

func replaysWithoutIDs(p provider.Provider) func(*checker.Script) {
	return func(s *checker.Script) {
		first, second := p.Earning(s), p.Earning(s)
		s.Deliver(first)
		s.Do(sim.Delivery{Event: first, Want: sim.EitherWay, Label: "replayed with no id", Edit: func(r *sim.Request) { r.Header.Del("X-GitHub-Delivery") }})
		for i := range 3 {
			id := provider.UUID(provider.Hex(s, 32))
			s.Do(sim.Delivery{Event: second, Want: sim.EitherWay, Timing: sim.AtOnce, Label: fmt.Sprint("under new id ", i+1), Edit: func(r *sim.Request) { r.Header.Set("X-GitHub-Delivery", id) }})
		}
		s.Deliver(second)
	}
}

// renamedFirst has a replay under another name overtake the real delivery.
func renamedFirst(p provider.Provider) func(*checker.Script) {
	return func(s *checker.Script) {
		event := p.Earning(s)
		s.Do(sim.Delivery{Event: event, Want: sim.EitherWay, Label: "renamed ping", Edit: func(r *sim.Request) { r.Header.Set("X-GitHub-Event", "ping") }})
		s.Deliver(event)
		for _, other := range []*sim.Event{ping(s), push(s)} {
			s.Do(sim.Delivery{Event: other, Want: sim.EitherWay, Label: "of a " + other.Type + " renamed sponsorship", Edit: func(r *sim.Request) { r.Header.Set("X-GitHub-Event", "sponsorship") }})
		}
	}
}

// shortOutages come again and again, and catch several deliveries at once.
func shortOutages(p provider.Provider) func(*checker.Script) {
	return func(s *checker.Script) {
		for _, crowd := range []int{3, 1, 40} {
			s.Wait(time.Minute)
			s.Outage(sim.Database, 5*time.Second)
			for _, event := range p.Earnings(s, crowd) {
				s.Do(sim.Delivery{Event: event, Timing: sim.AtOnce})
			}
		}
	}
}

// nearNodeIDs are different sponsorships, although their ids differ only in case or at the very end.
func nearNodeIDs(p provider.Provider) func(*checker.Script) {
	return func(s *checker.Script) {
		stem := s.Name("S_kwHO", 30)
		for _, end := range []string{"a", "A", "ab", "_b"} {
			event := p.Earning(s)
			event.Body = regexp.MustCompile(`S_kwHO\w+`).ReplaceAllLiteral(event.Body, []byte(stem+end))
			s.Deliver(event)
		}
	}
}
