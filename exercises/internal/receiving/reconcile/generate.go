package reconcile

import (
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/shared/kit"
	"hookdojo/exercises/internal/shared/provider"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

// oldAndTied misses events that are older than one already delivered, or of the same second.
func oldAndTied(s *checker.Script) {
	createdAt := func(at time.Time) *sim.Event {
		return s.Payment(func(d checker.Draft) { d.Envelope["created"] = at.Unix() })
	}
	s.Do(sim.Miss{Events: []*sim.Event{createdAt(s.Epoch)}})
	s.Deliver(createdAt(s.Epoch))
	s.Wait(20 * time.Minute)
	s.Do(sim.Restart{Down: 20 * 24 * time.Hour, Missed: append(provider.Usual("").Strangers(s), createdAt(s.Epoch), s.Payment())})
}

// pageEdges ends the list at the end of a page and just past it, and has a catch-up run out of events between.
func pageEdges(s *checker.Script) {
	for _, n := range []int{sim.PageSize, 1, sim.PageSize + 1, 2 * sim.PageSize} {
		s.Do(sim.Miss{Events: s.Payments(n)})
		s.Wait(20 * time.Minute)
	}
}

func hundredsMissed(s *checker.Script) { s.Do(sim.Restart{Down: longOutage, Missed: s.Payments(220)}) }

// longHistory hides one lost payment behind pages of delivered ones, and another in front of them.
func longHistory(s *checker.Script) {
	s.Do(sim.Miss{Events: s.Payments(1)})
	s.Flood(s.Payments(120))
	s.Do(sim.Miss{Events: s.Payments(1)})
}

// oneAMinute loses payments for longer than a catch-up may rest, so that one falls just after a round.
func oneAMinute(after time.Duration) func(*checker.Script) {
	return func(s *checker.Script) {
		s.Wait(after + time.Second)
		for range 20 {
			s.Do(sim.Miss{Events: s.Payments(1)})
			s.Deliver(s.Payment()) // so that the process is never idle for long
			s.Wait(time.Minute)
		}
	}
}

// catchesUpInTime counts the time for each payment from its own loss. It is for scenarios in which nothing fails.
func catchesUpInTime(h *sim.History) *checker.Violation {
	const roundTakes = 30 * time.Second
	for _, event := range h.Missed {
		for _, credit := range h.Credits {
			if waited := credit.At - h.MissedAt[event]; credit.OrderID == event.OrderID && waited > h.Setup.Grace+roundTakes {
				return checker.Violated("Order %s was credited %s after its event was lost. The limit is %s.", credit.OrderID, words.Span(waited), words.Span(h.Setup.Grace)).At(credit.Entry)
			}
		}
	}
	return nil
}

// apiOutages last long enough for a backoff to grow past the deadline. They end at
// different points of any hour, so that its next try cannot suit them all.
func apiOutages() []checker.Generator {
	const days = 72 * time.Hour
	var generators []checker.Generator
	for _, length := range []time.Duration{days, days + 20*time.Minute, days + 40*time.Minute} {
		generators = append(generators, checker.Generator{Write: func(s *checker.Script) {
			s.Careful = true // late timers would leave the backoff fewer tries to grow by
			s.Outage(sim.ProviderAPI, length)
			s.Do(sim.Miss{Events: s.Payments(1)})
			s.Wait(length)
		}})
	}
	return generators
}

// listOutlivesMemory is for a catch-up that starts from the beginning, beside a seen-set that is swept.
func listOutlivesMemory(s *checker.Script) {
	s.Deliver(s.Payment())
	s.Wait(100 * 24 * time.Hour)
	s.Deliver(s.Payment())
	s.Restart()
}

func overTwoPages(s *checker.Script) {
	missed := s.Payments(1)
	for range sim.PageSize {
		missed = append(missed, s.Other("charge.updated"))
	}
	s.Do(sim.Restart{Down: longOutage, Missed: append(missed, s.Payment())})
}

func foundAndDelivered(s *checker.Script) {
	s.Replicas = 2
	missed := s.Payments(2)
	s.Do(sim.Restart{Down: time.Hour, Missed: missed})
	s.Do(sim.Delivery{Event: missed[0], Timing: sim.DuringStall})
}

func catchUpSideBySide() checker.Check {
	return kit.SideBySide("isolation/catch-up", "An event is credited once when two catch-ups find it side by side, as they would on Postgres.", foundAndDelivered)
}
