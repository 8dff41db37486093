// Package races is the exercise on memory that requests share.
package races

import (
	"embed"
	"slices"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/receiving/atomic"
	"hookdojo/exercises/internal/shared/kit"
	"hookdojo/internal/engine/sim"
)

//go:embed *.md starter solution
var files embed.FS

// Spec defines the exercise.
func Spec() kit.Spec {
	suite := kit.Extend(atomic.Spec(), "races", checks())
	// The search for races everywhere comes after the narrower ones, which say more.
	everywhere := suite.Checks[slices.IndexFunc(suite.Checks, func(c checker.Check) bool { return c.ID == kit.RaceID })]
	suite.Checks = append(kit.Without(suite.Checks, kit.RaceID), everywhere)
	return kit.Spec{Title: "Share memory safely", Lesson: "concurrency", Files: files, Suite: suite, StarterBreaks: []string{kit.RaceID}}
}

func checks() []checker.Check {
	return []checker.Check{{
		ID:        "stats/true",
		Guard:     true,
		Rule:      "GET /stats shows what this process has accepted and rejected, however the deliveries overlapped.",
		Why:       "A count that is read, carried across a slow call and written back loses the others' increments, even with a lock around each half.",
		Lesson:    "concurrency#three-cures",
		Generated: checker.Generate([]checker.Rule{statsAreTrue}, crowds, preempted, failedDelivery),
		Scenario: func(s *checker.Script) {
			askForStats(s, sim.InTurn)
			payment := s.Payment()
			s.Deliver(payment, s.Other("charge.refunded"), payment)
			forge(s)
			s.Deliver(s.Payment())
			askForStats(s, sim.InTurn)
		},
		Also: []checker.Rule{statsAreTrue},
	}, {
		ID:     "stats/prompt",
		Guard:  true,
		Rule:   "GET /stats is answered within a second while a delivery waits for the database.",
		Why:    "A lock that is held across a slow call makes every other request wait for that call. One lock around the whole handler serves one request at a time.",
		Lesson: "concurrency#three-cures",
		Scenario: func(s *checker.Script) {
			s.Stall = kit.LongestStall
			s.Deliver(s.Payment())
			askForStats(s, sim.DuringStall)
		},
		Search: []checker.Variation{checker.AtEveryStep(sim.Stall)},
		Also:   []checker.Rule{statsArePrompt},
	}, {
		ID:     "race/forgeries",
		Rule:   "Two forgeries can be checked and counted at once.",
		Why:    "A hash keeps state between calls, so two requests that share one sign a mixture of their bodies. And n++ is a read and then a write.",
		Lesson: "concurrency#data-races",
		Races:  checker.InItsScenario,
		Scenario: func(s *checker.Script) {
			forge(s)
			forge(s)
		},
	}, {
		ID:     "race/deliveries",
		Rule:   "Two genuine deliveries can be accepted and counted at once.",
		Why:    "Two writes to a map at once end the whole process, and no recover can catch that. Two appends can take the same place.",
		Lesson: "concurrency#data-races",
		Races:  checker.InItsScenario,
		Scenario: func(s *checker.Script) {
			s.Deliver(s.Payment(), s.Other("charge.refunded"), s.Payment(), s.Other("charge.refunded"))
		},
	}, {
		ID:     "race/stats",
		Rule:   "The figures can be read while deliveries change them.",
		Why:    "A lock protects only if readers take it too. A map or a slice that leaves the lock still points at the shared memory.",
		Lesson: "concurrency#traps",
		Races:  checker.InItsScenario,
		Scenario: func(s *checker.Script) {
			s.Deliver(s.Payments(recentIDs)...)
			askForStats(s, sim.InTurn)
			s.Deliver(s.Payment())
			forge(s)
			askForStats(s, sim.InTurn)
		},
	}}
}

func forge(s *checker.Script) {
	s.Forge("signed with another secret", checker.SignedWith(s.NewSecret()))
}

func crowds(s *checker.Script) {
	for range 2 {
		events := append(s.Payments(4), s.Other("charge.refunded"), s.Other(s.Name("invoice.", 4)))
		s.DeliverAtOnce(checker.Shuffled(s, append(events, events[0]))...)
		forge(s)
		askForStats(s, sim.InTurn)
	}
}

// preempted is for a count that is read in one safe step and written in another, and for a lock that is taken twice.
func preempted(s *checker.Script) {
	s.Preempts = true
	for _, kind := range []string{"charge.refunded", "invoice.sent"} {
		askForStats(s, sim.InTurn)
		for range recentIDs {
			s.Do(sim.Delivery{Event: s.Other(kind), Timing: sim.AtOnce})
			s.Do(sim.Delivery{Event: s.Payment(), Timing: sim.AtOnce, Want: sim.Reject, Label: "signed with another secret", Edit: checker.SignedWith(s.NewSecret())})
			askForStats(s, sim.AtOnce)
		}
		askForStats(s, sim.InTurn)
	}
}

func failedDelivery(s *checker.Script) {
	s.Outage(sim.Database, 20*time.Second)
	s.Deliver(s.Payment())
	s.Wait(5 * time.Minute)
	askForStats(s, sim.InTurn)
}
