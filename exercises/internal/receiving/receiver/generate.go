package receiver

import (
	"bytes"
	"encoding/json"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/receiving/payloads"
	"hookdojo/exercises/internal/receiving/worker"
	"hookdojo/internal/engine/sim"
)

// mixedBacklog has a catch-up meet stale changes, odd data and hopeless receipts among what it must act on.
func mixedBacklog(s *checker.Script) {
	changes := s.Subscription(0, "active", "past_due", "active")
	missed := []*sim.Event{s.Payment(worker.Poison), changes[0], changes[1]}
	for _, data := range []string{`null`, `[1]`, `"text"`, `{"object":7}`} {
		odd := func(d checker.Draft) { d.Envelope["data"] = json.RawMessage(data) }
		missed = append(missed, s.Other("batch.closed", odd))
	}
	missed = append(missed, s.Other("customer.subscription.trial_will_end", func(d checker.Draft) { d.Envelope["data"] = []int{1} }))
	textAmount := payloads.Flawed(s, "with its amount as text", func(o checker.Object) { o["amount"] = "lots" })
	s.Do(sim.Miss{Events: append(missed, textAmount.Event, s.Payment())})
	s.Do(sim.Delivery{Event: changes[2], Timing: sim.AtOnce})
}

func lostChange(s *checker.Script) {
	s.Do(sim.Restart{Down: time.Hour, Missed: s.Subscription(time.Minute, "active", "past_due")})
}

// workersToLose is one more than the calls that may be in flight.
const workersToLose = 9

func steadyTrade(s *checker.Script) {
	for range workersToLose + 1 {
		s.Deliver(s.Payment())
		s.Wait(sim.Recurrence + time.Minute)
	}
}

func caughtUpInSilence() checker.Check {
	return checker.Check{
		ID:       "log/caught-up",
		Rule:     "A payment that a catch-up finds has its event id logged too.",
		Why:      "The events that were lost on the way are the ones that someone will ask you about.",
		Lesson:   "payloads#what-to-log",
		Scenario: func(s *checker.Script) { s.Do(sim.Miss{Events: s.Payments(1)}) },
		Also: []checker.Rule{func(h *sim.History) *checker.Violation {
			if len(h.Missed) == 0 || bytes.Contains(h.Output, []byte(h.Missed[0].ID)) {
				return nil
			}
			return checker.Violated("Event %s was credited, but nothing that your code printed mentions its id.", h.Missed[0].ID)
		}},
	}
}
