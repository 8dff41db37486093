// Package worker is the exercise on a queue that fails: retries, leases and dead letters.
package worker

import (
	"embed"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/receiving/async"
	"hookdojo/exercises/internal/shared/kit"
	"hookdojo/exercises/internal/shared/provider"
	"hookdojo/internal/engine/sim"
)

//go:embed *.md starter solution
var files embed.FS

// Spec defines the exercise.
func Spec() kit.Spec {
	suite := kit.Extend(async.Spec(), "worker", checks(), judgedByAge(), claimsSideBySide())
	suite.Lab.Rules = []checker.Rule{checker.ReceiptsOnce}
	return kit.Spec{Title: "Build a worker that copes", Lesson: "async", Files: files, Suite: suite}
}

// Poison makes a payment's receipt impossible to send.
func Poison(d checker.Draft) { d.Pay(d.OrderID, d.Cents, sim.DeadAddress) }

func checks() []checker.Check {
	outlasts := []checker.Rule{triesSparingly, givesUpOnlyOnPoison, checker.ReceiptsOnce}
	return []checker.Check{{
		ID:        "mail/outage",
		Rule:      "Receipts outlast a mail outage of 5 minutes, with at most 20 calls each.",
		Why:       "Retry without a pause, and you flood a service that is trying to get up. Give up after a few quick tries, and every short outage loses mail.",
		Lesson:    "async#backoff-and-dead-letters",
		Generated: []checker.Generator{{Write: mailOutage, Samples: 3, Also: outlasts}, {Write: restartsInAnOutage, Also: outlasts}, {Write: outageAfterDays, Also: outlasts}},
		Always:    []checker.Rule{givesUpOnlyOnPoison},
		Scenario: func(s *checker.Script) {
			s.Outage(sim.Mail, 5*time.Minute)
			s.Deliver(s.Payments(2)...)
		},
		Also: outlasts,
	}, {
		ID:        "poison/steps-aside",
		Rule:      "A receipt that can never be sent does not hold up the others.",
		Why:       "A worker that always takes the oldest job takes the same hopeless one for ever. One mistyped address stops all mail.",
		Lesson:    "async#backoff-and-dead-letters",
		Generated: checker.Generate([]checker.Rule{checker.ReceiptsOnce}, muchPoison, correctedAddress),
		Scenario: func(s *checker.Script) {
			s.Deliver(s.Payment(Poison), s.Payment(Poison), s.Payment(Poison), s.Payment())
		},
		Also: []checker.Rule{checker.ReceiptsOnce, givesUpOnlyOnPoison},
	}, {
		ID:        "poison/parked",
		Rule:      "A receipt that can never be sent is dead-lettered within 24 hours and 20 calls, across restarts too.",
		Why:       "Retried for ever, it wastes calls and hides in the logs. Dropped, nobody learns that a customer is waiting. It needs a person.",
		Lesson:    "async#backoff-and-dead-letters",
		Generated: checker.Generate([]checker.Rule{triesSparingly, parksPoison, stopsOnceParked}, poisonForTwoReplicas, poisonWithRestarts),
		Scenario: func(s *checker.Script) {
			s.Deliver(s.Payment(Poison))
			for range 8 {
				s.Wait(4 * time.Minute)
				s.Restart()
			}
			s.Wait(24 * time.Hour)
			s.Restart()
		},
		Also: []checker.Rule{triesSparingly, parksPoison},
	}, {
		ID:        "poison/many",
		Rule:      "After nine receipts have been dead-lettered, mail still goes out.",
		Why:       "The path that gives up is the least tested one. If it forgets to free its worker, a few typos stop all mail.",
		Lesson:    "async#backoff-and-dead-letters",
		Generated: checker.Generate([]checker.Rule{checker.ReceiptsOnce}, correctedAfterGivingUp),
		Scenario: func(s *checker.Script) {
			var hopeless []*sim.Event
			for range maxInFlight + 1 {
				hopeless = append(hopeless, s.Payment(Poison))
			}
			s.DeliverAtOnce(hopeless...)
			s.Wait(24 * time.Hour)
			s.Deliver(s.Payment())
		},
		Also: []checker.Rule{checker.ReceiptsOnce},
	}, {
		ID:     "poison/crash",
		Rule:   "A hopeless receipt is dead-lettered even if the process is killed, or a call fails, just as it gives up.",
		Why:    "Remove the job before the dead letter is safe, and a fault between the two leaves no trace of either.",
		Lesson: "async#backoff-and-dead-letters",
		Scenario: func(s *checker.Script) {
			s.Deliver(s.Payment(Poison))
			s.Wait(48 * time.Hour)
		},
		Search: []checker.Variation{checker.Around("dead_letters", checker.AtEveryStep(sim.CrashBefore, sim.Fail))},
		Also:   []checker.Rule{parksPoison},
	}, {
		ID:        "workers/one-call",
		Rule:      "With two replicas and nothing failing, the mail service is called once for each receipt.",
		Why:       "Two workers that read the same row both do the job. A claim must be one atomic step, and must last longer than the work.",
		Lesson:    "async#leases",
		Generated: checker.Generate([]checker.Rule{callsOnce, checker.ReceiptsOnce}, lateWorker),
		Scenario: func(s *checker.Script) {
			s.Replicas = 2
			s.MailLatency = async.SlowMail
			s.Stall = kit.LongestStall
			s.Deliver(s.Payment())
		},
		Search: []checker.Variation{checker.AtEveryStep(sim.Stall)},
		Also:   []checker.Rule{callsOnce, checker.ReceiptsOnce},
	}, {
		ID:     "workers/backlog",
		Rule:   "Two replicas share a backlog of slow receipts without repeating a call.",
		Why:    "A lease that covers one job is too short for the last job of a batch. It runs out while that job is still waiting its turn.",
		Lesson: "async#leases",
		Scenario: func(s *checker.Script) {
			s.Replicas = 2
			s.MailLatency = async.SlowMail
			s.DeliverAtOnce(s.Payments(10)...)
		},
		Also: []checker.Rule{callsOnce, checker.ReceiptsOnce},
	}, {
		ID:       "receipt/crash",
		Rule:     "The customer gets exactly one receipt, wherever the process is killed.",
		Why:      "No transaction can hold both a mail and your record of it. After a crash between them you must send again, and only the mail service can tell that it is a repeat.",
		Lesson:   "async#idempotency-keys-downstream",
		Always:   []checker.Rule{checker.NoReceiptTwice},
		Scenario: func(s *checker.Script) { s.Deliver(s.Payment()) },
		Search:   []checker.Variation{checker.WhileServing(checker.AtEveryStep(sim.CrashBefore, sim.CrashAfter))},
		Also:     []checker.Rule{checker.ReceiptsOnce},
	}, {
		ID:     "receipt/failure",
		Rule:   "The customer gets exactly one receipt, whichever call fails, even a mail call that did send.",
		Why:    "An error does not mean that nothing happened: the reply may be what was lost. And a worker that stops at an error stops for good.",
		Lesson: "async#idempotency-keys-downstream",
		Generated: []checker.Generator{
			{Write: scattered, Samples: 2, Search: []checker.Variation{checker.AtRandom}, Also: outlasts},
			async.FailsWhileRecovering(provider.Usual(""), "worker", checker.ReceiptsOnce),
			async.Overtaken(provider.Usual(""), "worker", checker.ReceiptsOnce),
		},
		Scenario: func(s *checker.Script) { s.Deliver(s.Payment()) },
		Search:   []checker.Variation{checker.WhileServing(checker.AtEveryStep(sim.Fail, sim.LoseReply))},
		Also:     []checker.Rule{checker.ReceiptsOnce, givesUpOnlyOnPoison},
	}, {
		ID:     "burst/bounded",
		Guard:  true,
		Rule:   "In a burst of 40 payments with mail taking 5 seconds, a process has at most 8 mail calls in flight.",
		Why:    "After an outage, the backlog comes all at once. A goroutine for each event passes the whole flood on to a service that is already slow.",
		Lesson: "async#store-acknowledge-work",
		Always: []checker.Rule{staysUnderCap},
		Scenario: func(s *checker.Script) {
			s.MailLatency = 5 * time.Second
			for _, payment := range s.Payments(40) {
				s.Do(sim.Delivery{Event: payment, Timing: sim.AtOnce, Delay: 20 * time.Millisecond})
			}
		},
		Also: []checker.Rule{checker.AnswersInTime, checker.ReceiptsOnce},
	}}
}
