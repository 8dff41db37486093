package provider

import (
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/shared/kit"
	"hookdojo/internal/engine/sim"
)

// RaceFree is a receiver's guard against data races.
func (p Provider) RaceFree() checker.Check { return kit.RaceFree(p.EveryPathTwice) }

// EveryPathTwice sends new, repeated, forged and irrelevant events, in turn and at once, and through outages.
// Their answers are not judged, so it suits every task.
func (p Provider) EveryPathTwice(s *checker.Script) {
	s.Deliver(p.Earning(s), p.Earning(s))
	again := p.Earning(s)
	s.DeliverAtOnce(again, again, p.Earning(s))
	for range 2 {
		s.Deliver(again, p.Other(s))
		p.Forge(s, "signed with another secret", checker.SignedWith(p.Secret(s)))
	}
	s.Outage(sim.Mail, 20*time.Second)
	s.Deliver(p.Earning(s), p.Earning(s))
	s.Outage(sim.Database, 20*time.Second)
	s.DeliverAtOnce(p.Earning(s), p.Earning(s))
}
