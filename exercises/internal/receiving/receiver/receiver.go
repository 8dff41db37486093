// Package receiver is the capstone of the receiver track.
package receiver

import (
	"embed"
	"slices"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/receiving/async"
	"hookdojo/exercises/internal/receiving/ordering"
	"hookdojo/exercises/internal/receiving/payloads"
	"hookdojo/exercises/internal/receiving/reconcile"
	"hookdojo/exercises/internal/receiving/worker"
	"hookdojo/exercises/internal/shared/kit"
	"hookdojo/exercises/internal/shared/provider"
	"hookdojo/internal/engine/sim"
)

//go:embed *.md starter solution
var files embed.FS

// Spec defines the exercise.
func Spec() kit.Spec {
	// The starter is blank, so nearly everything is worth a point again.
	basics := []string{"payment/credited", "forged/wrong-secret"}
	suite := worker.Spec().Suite
	suite.Name = "receiver"
	suite.Rules = []checker.Rule{checker.ReceiptsOnce}
	suite.Lab = checker.Lab{Subscriptions: true}
	for _, earlier := range []kit.Spec{ordering.Spec(), payloads.Spec(), reconcile.Spec()} {
		suite.Checks = union(suite.Checks, earlier.Checks)
		suite.Advice = union(suite.Advice, earlier.Advice)
	}
	suite.Checks = union(suite.Checks, checks())
	suite.Advice = append(suite.Advice, caughtUpInSilence())
	suite.Advice = kit.Without(suite.Advice, "log/signing-secret") // here it is graded
	for i, check := range suite.Checks {
		suite.Checks[i].Guard = slices.Contains(basics, check.ID) || check.ID == "secret/empty" || check.ID == kit.RaceID // which doing nothing passes
	}
	suite.Point = provider.Usual("").Point()
	return kit.Spec{Title: "Capstone: a receiver fit for production", Lesson: "recovery", Files: files, Suite: suite, StarterBreaks: basics}
}

func union(checks, more []checker.Check) []checker.Check {
	for _, check := range more {
		if !slices.ContainsFunc(checks, func(other checker.Check) bool { return other.ID == check.ID }) {
			checks = append(slices.Clip(checks), check)
		}
	}
	return checks
}

func checks() []checker.Check {
	return []checker.Check{{
		ID:     "log/mail-failure",
		Rule:   "The log holds no customer's address when mail fails either.",
		Why:    "Error paths are where people log everything that they have, and those lines are the ones that get pasted into tickets.",
		Lesson: "payloads#what-to-log",
		Scenario: func(s *checker.Script) {
			s.Outage(sim.Mail, time.Minute)
			s.Deliver(s.Payment(), s.Payment(worker.Poison))
			s.Wait(24 * time.Hour)
		},
		Also: []checker.Rule{payloads.LogsNoSecrets},
	}, {
		ID:     "missed/every-kind",
		Rule:   "A catch-up applies subscription changes too, and is not stopped by an event that it cannot use.",
		Why:    "A catch-up is a queue. If one bad event fails it every time, nothing after that event is ever recovered.",
		Lesson: "recovery#reconciling",
		Generated: []checker.Generator{
			{Write: mixedBacklog},
			{Write: lostChange, Search: []checker.Variation{checker.WhileServing(checker.AtEveryStep(sim.Fail, sim.CrashAfter))}},
		},
		Scenario: func(s *checker.Script) {
			changes := s.Subscription(time.Minute, "trialing", "active", "past_due")
			s.Deliver(changes[0])
			oddShape := s.Other("quote.accepted", func(d checker.Draft) { d.Object["amount"] = "12.50" })
			s.Do(sim.Miss{Events: []*sim.Event{oddShape, noAmount(s).Event, changes[1], changes[2], s.Payment()}})
			s.Do(sim.Miss{Events: s.Subscription(time.Minute, "trialing", "canceled")})
		},
	}, {
		ID:        "mix/random",
		Rule:      "Every effect happens once and in time, in random mixes of deliveries, outages and faults.",
		Why:       "Production does not send one problem at a time. The bugs that are left live where two recovery paths meet.",
		Lesson:    "async#store-acknowledge-work",
		Scenario:  mix,
		Samples:   8,
		Generated: []checker.Generator{{Write: steadyTrade, Search: []checker.Variation{checker.AgainAndAgain(workersToLose)}}},
		Search:    []checker.Variation{checker.AtRandom, checker.AtRandom, checker.AtRandom},
	}}
}

func noAmount(s *checker.Script) sim.Delivery {
	return payloads.Flawed(s, "with no amount", func(o checker.Object) { delete(o, "amount") })
}

// mix shuffles a day's worth of trouble into a few seconds.
func mix(s *checker.Script) {
	s.Replicas = 1 + s.Rand.IntN(2)
	s.MailLatency = []time.Duration{s.MailLatency, 2 * time.Second, async.SlowMail}[s.Rand.IntN(3)]

	first := s.Payment()
	second := s.Payment()
	changes := s.Subscription(time.Duration(s.Rand.IntN(2))*time.Minute, "active", "past_due", "active", "canceled")[:3+s.Rand.IntN(2)]
	var steps []sim.Step
	for _, event := range append(changes, first, first, second, s.PaymentLike(second)) {
		steps = append(steps, sim.Delivery{Event: event})
	}
	extras := []sim.Step{
		sim.Delivery{Event: second},
		sim.Delivery{Event: s.Payment(worker.Poison)},
		sim.Delivery{Event: s.Other("charge.succeeded")},
		sim.Delivery{Event: first, Want: sim.Reject, Label: "signed an hour ago", Edit: checker.SignedAt(-time.Hour)},
		noAmount(s),
		sim.Miss{Events: s.Payments(1)},
		sim.Restart{},
		sim.Outage{Of: sim.Database, For: 10 * time.Second},
		sim.Outage{Of: sim.Mail, For: time.Minute},
		sim.Outage{Of: sim.ProviderAPI, For: time.Minute},
	}
	for _, i := range s.Rand.Perm(len(extras))[:4] {
		steps = append(steps, extras[i])
	}
	for _, i := range s.Rand.Perm(len(steps)) {
		if delivery, ok := steps[i].(sim.Delivery); ok {
			delivery.Replica = s.Rand.IntN(s.Replicas)
			if s.Rand.IntN(2) == 0 {
				delivery.Timing = sim.AtOnce
				delivery.Delay = s.Between(0, 4*time.Millisecond)
			}
			steps[i] = delivery
		}
		s.Do(steps[i])
	}
}
