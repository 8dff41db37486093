package ordering

import (
	"slices"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/shared/kit"
	"hookdojo/internal/engine/sim"
)

// life makes up a subscription of n changes, whose statuses repeat, whose times may tie and whose versions may skip.
func life(s *checker.Script, n int) []*sim.Event {
	statuses := make([]string, n)
	pool := checker.Shuffled(s, []string{"active", "past_due", "paused", "unpaid", "incomplete"})[:2+s.Rand.IntN(2)]
	for i := range statuses {
		statuses[i] = checker.Pick(s, pool...)
	}
	if s.Rand.IntN(3) == 0 {
		statuses[0] = "trialing"
	}
	if s.Rand.IntN(3) == 0 {
		statuses[n-1] = "canceled"
	}
	first := checker.Pick[int64](s, 1, 7, 97, 254, 65_533)
	return s.SubscriptionFrom(first, checker.Pick[int64](s, 1, 1, 3), checker.Pick(s, 0, time.Second, time.Hour), statuses...)
}

func longLivesInOrder(s *checker.Script) {
	s.Deliver(s.SubscriptionFrom(98, 1, 0, "active", "past_due", "active", "past_due", "unpaid")...)
	s.Deliver(s.SubscriptionFrom(65_530, 4, time.Minute, "incomplete", "active", "paused")...)
	s.Deliver(life(s, 12)...)
}

func forgedChanges(s *checker.Script) {
	events := s.Subscription(time.Minute, "past_due", "active", "canceled")
	forged := checker.SignedWith(s.NewSecret())
	s.Deliver(events[0])
	for _, event := range append(events[1:], life(s, 2)[0]) {
		s.Do(sim.Delivery{Event: event, Want: sim.Reject, Label: "of a change, signed with another secret", Edit: forged})
	}
}

// statusesThatReturn plays every order of lives in which a status comes back, each on a subscription of its own.
func statusesThatReturn(s *checker.Script) {
	for _, statuses := range [][]string{{"active", "past_due", "active"}, {"past_due", "active", "active"}, {"trialing", "active", "canceled"}} {
		for _, order := range [][]int{{0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
			events := s.Subscription(time.Minute, statuses...)
			for _, i := range order {
				s.Deliver(events[i])
			}
		}
	}
}

// replicasInTurn has each replica see only one status, and the other change it in between.
func replicasInTurn(s *checker.Script) {
	s.Replicas = 2
	for i, event := range s.Subscription(time.Minute, "active", "past_due", "active") {
		s.Do(sim.Delivery{Event: event, Replica: i % 2})
	}
}

// tangledLives mixes several subscriptions, with duplicates, over two replicas.
func tangledLives(s *checker.Script) {
	s.Replicas = 2
	var events []*sim.Event
	for range 4 {
		changes := life(s, 2+s.Rand.IntN(5))
		events = append(slices.Concat(events, changes), checker.Pick(s, changes...))
	}
	s.Scatter(checker.Shuffled(s, append(events, s.Payment())), 48*time.Hour)
}

// lateStragglers come weeks after the change that they must not undo.
func lateStragglers(s *checker.Script) {
	deleted := s.Subscription(time.Minute, "trialing", "active", "canceled")
	updated := s.Subscription(time.Minute, "active", "past_due")
	s.Deliver(deleted[2], updated[1])
	s.Do(sim.Restart{Down: 25 * 24 * time.Hour})
	s.Wait(2 * time.Hour)
	s.Deliver(life(s, 2)[0], deleted[1], deleted[0], updated[0])
}

// overlappingUpdates race on a subscription that is already on record.
func overlappingUpdates(s *checker.Script) {
	s.Replicas = 2
	events := s.Subscription(time.Minute, "active", "past_due", "canceled")
	s.Deliver(events[0])
	s.Wait(time.Minute)
	s.Do(sim.Arm{})
	s.DeliverOverlapping(events[1], events[2])
}

func oneLifeInOrder(s *checker.Script) {
	s.Deliver(s.Subscription(time.Minute, "active", "canceled")...)
}

func lookAlikeTypes() checker.Check {
	return checker.Check{
		ID:     "order/look-alike-types",
		Rule:   "Only the types created, updated and deleted change a subscription.",
		Why:    "Providers add types under the same prefix, and their objects need not be the subscription as it now is. Match whole names.",
		Lesson: "payloads#unknown-types",
		Scenario: func(s *checker.Script) {
			events := s.Subscription(time.Minute, "trialing", "active")
			s.Deliver(events...)
			s.Deliver(s.Other("customer.subscription.pending_update_expired", func(d checker.Draft) {
				d.Envelope["data"] = checker.Object{"object": checker.Object{"id": events[1].Subscription, "status": "paused", "version": events[1].Version + 1}}
			}))
		},
	}
}

func versionsSideBySide() checker.Check {
	const rule = "A subscription ends with its latest status when two transactions change it side by side, as they would on Postgres."
	check := kit.SideBySide("isolation/versions", rule, overlappingUpdates)
	first := kit.SideBySide(check.ID, rule, func(s *checker.Script) {
		events := s.Subscription(time.Minute, "past_due", "active")
		s.DeliverOverlapping(events[0], events[1])
	})
	check.Generated = []checker.Generator{{Write: first.Scenario, Search: first.Search}}
	return check
}
