// Package atomic is the exercise on crashes between marking an event and acting on it.
package atomic

import (
	"embed"

	"hookdojo/checker"
	"hookdojo/exercises/internal/receiving/ack"
	"hookdojo/exercises/internal/receiving/dedupe"
	"hookdojo/exercises/internal/shared/kit"
	"hookdojo/internal/engine/sim"
)

//go:embed *.md starter solution
var files embed.FS

// Spec defines the exercise.
func Spec() kit.Spec {
	suite := kit.Extend(dedupe.Spec(), "atomic", checks(), DuplicatesSideBySide())
	suite.Point = checker.Point{
		Text: "a payment is credited once, wherever the process is killed", Whole: true,
		Scenario: onePayment,
		Search:   []checker.Variation{checker.WhileServing(checker.AtEveryStep(sim.CrashBefore, sim.CrashAfter))},
	}
	return kit.Spec{Title: "Survive a crash at any step", Lesson: "idempotency", Files: files, Suite: suite}
}

// DuplicatesSideBySide is advice here, where the task's database is SQLite.
func DuplicatesSideBySide() checker.Check {
	return kit.SideBySide("isolation/duplicates", "An event is credited once when two transactions handle it side by side, as they would on Postgres.", func(s *checker.Script) {
		payment := s.Payment()
		s.DeliverOverlapping(payment, payment)
	})
}

func checks() []checker.Check {
	overlapping := func(replicas int) func(*checker.Script) {
		return func(s *checker.Script) {
			s.Replicas = replicas
			payment := s.Payment()
			s.DeliverOverlapping(payment, payment)
		}
	}
	crash := checker.OneOf(sim.CrashBefore, sim.CrashAfter)
	return []checker.Check{{
		ID:        "crash/every-step",
		Rule:      "A payment is credited exactly once, wherever the process is killed.",
		Why:       "Deploys and the out-of-memory killer do not wait for a good moment. Mark first, and a crash loses the payment; work first, and a crash repeats it.",
		Lesson:    "idempotency#mark-and-work",
		Generated: []checker.Generator{{Write: twoReplicasAtWork, Samples: 2, Search: []checker.Variation{crash, crash}}, {Write: burstThenKill}},
		Scenario:  onePayment,
		Search:    []checker.Variation{checker.AtEveryStep(sim.CrashBefore, sim.CrashAfter)},
	}, {
		ID:     "failure/every-step",
		Rule:   "A payment is credited exactly once, whichever database call fails.",
		Why:    "Any statement can fail, the commit too. What it leaves behind decides whether the retry pays once, twice or never.",
		Lesson: "idempotency#mark-and-work",
		Generated: []checker.Generator{
			{Write: twoReplicasAtWork, Samples: 2, Search: []checker.Variation{checker.OneOf(sim.Fail, sim.StallThenFail)}},
			{Write: ack.Outages},
			{Write: outageWithWorkWaiting, OnlyIn: "atomic"},
			{Write: threeAtOnce, Search: []checker.Variation{checker.WhileServing(checker.AtEveryStep(sim.Fail))}, OnlyIn: "atomic"},
			{Write: onePayment, Search: []checker.Variation{checker.AtEveryStep(sim.FailLocked)}},
			{Write: onePayment, Search: []checker.Variation{checker.WhileServing(checker.AtEveryStep(sim.CrashAfter)), checker.AtEveryStep(sim.Fail)}, OnlyIn: "atomic"},
		},
		Scenario: func(s *checker.Script) {
			payment := s.Payment()
			s.Deliver(payment, payment)
			s.Deliver(s.Payment()) // with no duplicate to make up for a loss
		},
		Search: []checker.Variation{checker.AtEveryStep(sim.Fail)},
	}, {
		ID:        "duplicate/first-fails",
		Rule:      "A duplicate gets a 2xx only if the payment is safe, even when the first attempt then fails.",
		Why:       "Telling a duplicate \"done\" while the work is only under way ends the retries. If that work then fails, nobody sends the event again.",
		Lesson:    "idempotency#mark-and-work",
		Generated: []checker.Generator{{Write: slowFirstAttempt, Search: []checker.Variation{checker.AtEveryStep(sim.StallThenFail)}, OnlyIn: "atomic"}},
		Scenario:  overlapping(1),
		Search:    []checker.Variation{checker.AtEveryStep(sim.StallThenFail)},
	}, {
		ID:        "replicas/overlap",
		Guard:     true,
		Rule:      "Two replicas that get the same event at any moment credit it once.",
		Why:       "A mutex holds within one process. Behind a load balancer, the duplicate goes to the other.",
		Lesson:    "idempotency#check-then-act",
		Generated: []checker.Generator{{Write: twoReplicasAtWork}, {Write: lateReplica, Search: []checker.Variation{checker.AtEveryStep(sim.Stall)}}},
		Scenario:  overlapping(2),
		Search:    []checker.Variation{checker.AtEveryStep(sim.Stall)},
	}, {
		ID:     "replicas/one-falls",
		Rule:   "When two replicas get an event at once and one crashes or fails, it is credited once.",
		Why:    "One replica's 2xx speaks for both. It must not rest on work that the other has yet to commit.",
		Lesson: "idempotency#mark-and-work",
		Scenario: func(s *checker.Script) {
			s.Replicas = 2
			payment := s.Payment()
			s.DeliverAtOnce(payment, payment)
		},
		Search: []checker.Variation{checker.WhileServing(checker.AtEveryStep(sim.CrashBefore, sim.CrashAfter, sim.Fail))},
	}}
}
