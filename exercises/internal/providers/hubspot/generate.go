package hubspot

import (
	"bytes"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/shared/provider"
	"hookdojo/internal/engine/sim"
)

// altered makes up an event that would earn, but for one piece of its text.
func altered(s *checker.Script, kind string, old, other string) *sim.Event {
	e := newChange(s, dealID(s), provider.Cents(s)).event()
	e.Type = kind
	e.Cents = 0
	e.Body = bytes.Replace(e.Body, []byte(old), []byte(other), 1)
	return e
}

func strangers(s *checker.Script) []*sim.Event {
	events := []*sim.Event{creation(s), clearing(s)}
	for _, kind := range []string{"contact.propertyChange", "company.propertyChange", "deal.deletion", "deal.propertyChangeUndone"} {
		events = append(events, altered(s, kind, "deal.propertyChange", kind))
	}
	for _, property := range []string{creditProperty + "_used", "max_" + creditProperty, "store_credit"} {
		events = append(events, altered(s, "deal.propertyChange ("+property+")", creditProperty, property))
	}
	named := altered(s, "deal.propertyChange (dealname)", creditProperty, "dealname")
	named.Body = bytes.Replace(named.Body, []byte(`"propertyValue":"`), []byte(`"propertyValue":"Socks for `), 1)
	return append(events, named)
}

func oddQueries(p provider.Provider) func(*checker.Script) {
	return func(s *checker.Script) {
		for _, query := range []string{"b=2&a=1&b=3", "flag", "twice=%3A%3A%2F%2F", "nested=%253A%252F", "kept=%2B%3D%23%25%5B%5D%7E%2D%2E"} {
			s.DeliverAs("with the query "+query, p.Earning(s), withQuery(query))
		}
	}
}

func otherURLs(p provider.Provider) func(*checker.Script) {
	signedFor := func(address string) func(*sim.Request) {
		return func(r *sim.Request) {
			real := r.URL
			r.URL = address
			r.Sign()
			r.URL = real
		}
	}
	return func(s *checker.Script) {
		for _, address := range []string{"http://shop.example/webhooks", "https://shop.example/other", "https://shop.example/webhooks?app=8", "/webhooks"} {
			p.Forge(s, "signed for "+address, signedFor(address))
		}
		for _, host := range []string{"shop.example.attacker.example", "staging.shop.example"} {
			p.Forge(s, "signed for, and sent with, the Host "+host, func(r *sim.Request) {
				r.URL = "https://" + host + "/webhooks"
				r.Sign()
			})
		}
		s.DeliverAs("with a stray X-Forwarded-Host", p.Earning(s), func(r *sim.Request) { r.Header.Set("X-Forwarded-Host", "edge.example") })
	}
}

func clearedAnywhere(p provider.Provider) func(*checker.Script) {
	return func(s *checker.Script) {
		s.DeliverAs("with a cleared property first", batch(s, clearing(s), p.Earning(s)), nil)
		s.DeliverAs("with a cleared property last", batch(s, p.Earning(s), clearing(s)), nil)
		s.DeliverAs("with every other kind of event", batch(s, checker.Shuffled(s, append(strangers(s), p.Earnings(s, 4)...))...), nil)
	}
}

// regroupedAtRandom draws batches from one pool of events, so that they repeat within a batch and between batches that overlap.
func regroupedAtRandom(p provider.Provider) func(*checker.Script) {
	return func(s *checker.Script) {
		pool := p.Earnings(s, 12)
		s.DeliverAs("with one event twice", batch(s, pool[0], pool[0]), nil)
		var batches []*sim.Event
		for range 8 {
			batches = append(batches, batch(s, checker.Shuffled(s, pool)[:1+s.Rand.IntN(5)]...))
		}
		s.Scatter(batches, time.Hour)
	}
}

// nearKeys sends events that differ in only one part of their key, and there by as little as can be.
func nearKeys(s *checker.Script) {
	first := newChange(s, dealID(s), provider.Cents(s))
	first.at = first.at.Truncate(time.Second)
	nextID, nextInstant, earlier := first, first, first
	nextID.id++
	nextInstant.at = first.at.Add(time.Millisecond)
	earlier.at = first.at.Add(-time.Hour)
	s.Deliver(first.event(), nextID.event(), nextInstant.event(), earlier.event())
	for _, deal := range []string{"7", "9007199254740992", "9007199254740993"} {
		other := first
		other.deal = deal
		s.DeliverAs("for deal "+deal, other.event(), nil)
	}
	twin := first
	twin.at = first.at.Add(time.Minute)
	other := twin
	other.deal = dealID(s)
	s.DeliverAs("with one eventId twice in a batch", batch(s, twin.event(), other.event()), nil)
}

func largeBatch(p provider.Provider) func(*checker.Script) {
	return func(s *checker.Script) { s.Deliver(batch(s, p.Earnings(s, 30)...)) }
}
