// Package ordering is the exercise on events that arrive out of order.
package ordering

import (
	"embed"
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
	suite := kit.Extend(atomic.Spec(), "ordering", checks(), lookAlikeTypes(), versionsSideBySide())
	suite.Lab.Subscriptions = true
	suite.Point = checker.Point{
		Text: "an older event does not undo a newer one", Whole: true,
		Scenario: func(s *checker.Script) {
			events := s.SubscriptionFrom(2, 1, time.Minute, "active", "past_due")
			s.Deliver(events[1], events[0])
			s.Deliver(s.SubscriptionFrom(5, 1, time.Minute, "active", "past_due")...)
		},
	}
	return kit.Spec{Title: "End up right in any order", Lesson: "ordering", Files: files, Suite: suite}
}

func checks() []checker.Check {
	everyOrder := []checker.Variation{checker.InEveryOrder}
	return []checker.Check{{
		ID:        "order/in-order",
		Guard:     true,
		Rule:      "Each subscription whose events come in order ends with its own latest status.",
		Why:       "This is the everyday case. A version is a number, it counts the changes to one subscription only, and a status can go back as well as forward.",
		Lesson:    "ordering#versions",
		Generated: checker.Generate(nil, longLivesInOrder, forgedChanges),
		Scenario: func(s *checker.Script) {
			s.Deliver(s.Subscription(time.Minute, "paused", "past_due", "active")...)
			s.Deliver(s.Subscription(time.Hour, "trialing", "past_due")...)
			s.Deliver(s.Subscription(time.Hour, "trialing", "active")...) // with the same version numbers
		},
	}, {
		ID:        "order/every-order",
		Rule:      "A subscription ends with its latest status, in whatever order its events come.",
		Why:       "One failed attempt puts an event behind all those that follow it. If the last to arrive wins, a paying customer is locked out.",
		Lesson:    "ordering#why-order-breaks",
		Generated: []checker.Generator{{Write: statusesThatReturn}, {Write: replicasInTurn}, {Write: tangledLives, Samples: 2}},
		Scenario: func(s *checker.Script) {
			s.Deliver(s.Subscription(time.Minute, "trialing", "paused", "active", "past_due")...)
		},
		Search: everyOrder,
	}, {
		ID:       "order/same-second",
		Rule:     "Changes made in the same second still end in the right status.",
		Why:      "The created field counts whole seconds, and related changes often share one. \"Newer\" then drops a real change, and \"not older\" lets a stale one win.",
		Lesson:   "ordering#timestamps-and-ties",
		Scenario: func(s *checker.Script) { s.Deliver(s.Subscription(0, "paused", "past_due", "active")...) },
		Search:   everyOrder,
	}, {
		ID:        "order/deleted",
		Rule:      "A late event does not bring a deleted subscription back.",
		Why:       "If deleting also forgets the version, the next straggler looks new, and a customer who left keeps their access.",
		Lesson:    "ordering#versions",
		Generated: checker.Generate(nil, lateStragglers),
		Scenario: func(s *checker.Script) {
			events := s.Subscription(time.Minute, "trialing", "active", "canceled")
			s.Deliver(events[0], events[1])
			s.Wait(48 * time.Hour)
			s.Deliver(events[2])
		},
		Search: everyOrder,
	}, {
		ID:     "order/after-restart",
		Rule:   "An older event is still known to be older after a restart.",
		Why:    "The stragglers are the retries of what failed during your last deploy.",
		Lesson: "ordering#versions",
		Scenario: func(s *checker.Script) {
			events := s.Subscription(time.Minute, "past_due", "active")
			s.Deliver(events[1])
			s.Restart()
			s.Deliver(events[0])
		},
	}, {
		ID:        "order/at-once",
		Rule:      "Two changes that two replicas handle at once end in the later status.",
		Why:       "Between reading a version, or fetching the current state, and writing it down, a newer one can be written. Yours then overwrites it.",
		Lesson:    "ordering#fetching-current-state",
		Generated: []checker.Generator{{Write: overlappingUpdates, Search: []checker.Variation{checker.AtEveryStep(sim.Stall)}}},
		Scenario: func(s *checker.Script) {
			s.Replicas = 2
			events := s.Subscription(time.Minute, "past_due", "active")
			s.DeliverOverlapping(events[0], events[1])
		},
		Search: []checker.Variation{checker.InEveryOrder, checker.AtEveryStep(sim.Stall)},
	}, {
		ID:        "order/crash",
		Rule:      "A subscription ends with its latest status, wherever the process is killed or a call fails.",
		Why:       "If the version is saved and the status is not, the retry looks stale and is dropped.",
		Lesson:    "ordering#versions",
		Generated: []checker.Generator{{Write: oneLifeInOrder, Search: []checker.Variation{checker.WhileServing(checker.AtEveryStep(sim.CrashAfter, sim.Fail))}}},
		Scenario: func(s *checker.Script) {
			events := s.Subscription(time.Minute, "past_due", "active")
			s.Deliver(events[1], events[0])
		},
		Search: []checker.Variation{checker.WhileServing(checker.AtEveryStep(sim.CrashBefore, sim.CrashAfter, sim.Fail))},
	}}
}
