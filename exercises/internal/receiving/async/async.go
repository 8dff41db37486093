// Package async is the exercise on work that takes longer than the provider waits.
package async

import (
	"embed"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/receiving/atomic"
	"hookdojo/exercises/internal/shared/kit"
	"hookdojo/exercises/internal/shared/provider"
	"hookdojo/internal/engine/sim"
)

//go:embed *.md starter solution
var files embed.FS

// SlowMail is the longest that a mail call takes.
const SlowMail = 20 * time.Second

// Spec defines the exercise.
func Spec() kit.Spec {
	suite := kit.Extend(atomic.Spec(), "async", checks())
	suite.Prepare = func(s *checker.Script) { s.Timeout = 3 * time.Second }
	suite.Lab.Rules = []checker.Rule{checker.ReceiptsOnceUnlessDisturbed}
	suite.Point = checker.Point{
		Text: "a payment is answered at once, and its receipt is mailed afterwards", Whole: true,
		Scenario: func(s *checker.Script) {
			s.MailLatency = SlowMail
			s.Deliver(s.Payment())
		},
		Also: []checker.Rule{checker.ReceiptsArrive},
	}
	return kit.Spec{Title: "Answer now, work later", Lesson: "async", Files: files, Suite: suite}
}

func checks() []checker.Check {
	usual := provider.Usual("")
	crash := checker.OneOf(sim.CrashBefore, sim.CrashAfter)
	return []checker.Check{{
		ID:     "slow/answer-first",
		Rule:   "A payment gets its 2xx within 3 seconds, and one receipt, although mail takes 20.",
		Why:    "The provider hangs up and counts a failure, though your work may go on. Its retries add load just when you are slowest.",
		Lesson: "async#timeouts",
		Scenario: func(s *checker.Script) {
			s.MailLatency = SlowMail
			s.Deliver(s.Payment())
		},
		Also: []checker.Rule{checker.ReceiptsOnce},
	}, {
		ID:        "slow/while-busy",
		Rule:      "Payments are answered in time, and each gets its own receipt, while earlier mail is still going out.",
		Why:       "A lock, a transaction or a full channel that is held across the slow call makes the next delivery wait. A key that two payments share loses one's receipt.",
		Lesson:    "async#store-acknowledge-work",
		Generated: Busy(usual),
		Scenario: func(s *checker.Script) {
			s.MailLatency = SlowMail
			first := s.Payment()
			s.Deliver(first, s.PaymentLike(first), s.Payment())
			s.DeliverAtOnce(s.Payments(3)...)
		},
		Also: []checker.Rule{checker.AnswersInTime, checker.ReceiptsOnce},
	}, {
		ID:        "slow/duplicate",
		Rule:      "Neither a duplicate nor a later restart sends a second receipt.",
		Why:       "Mail is an effect like any other. A customer with two receipts believes that they were charged twice.",
		Lesson:    "async#store-acknowledge-work",
		Generated: Repeated(usual),
		Scenario: func(s *checker.Script) {
			s.MailLatency = SlowMail
			payment := s.Payment()
			s.Deliver(payment, payment)
			s.Wait(20 * time.Minute)
			s.Restart()
			s.Deliver(payment)
		},
		Also: []checker.Rule{checker.ReceiptsOnce},
	}, {
		ID:        "slow/restart-after-2xx",
		Rule:      "Every receipt still goes out if the process is restarted after its 2xx.",
		Why:       "After your 2xx, the provider forgets the event. If the job exists only in a goroutine or a channel, it dies with the process.",
		Lesson:    "async#store-acknowledge-work",
		Generated: Backlogs(usual),
		Scenario: func(s *checker.Script) {
			s.MailLatency = SlowMail
			s.Deliver(s.Payments(3)...)
			s.Restart()
			s.Wait(20 * time.Minute)
			first := s.Payment()
			s.Deliver(first, s.PaymentLike(first))
			s.Wait(15 * time.Second) // the restart comes between this order's two receipts
			s.Restart()
		},
		Also: []checker.Rule{checker.ReceiptsArrive},
	}, {
		ID:     "slow/crash",
		Rule:   "A payment is credited once and its receipt goes out, wherever the process is killed.",
		Why:    "A job must be stored together with the mark on its event, and stay stored until it is done. Any gap is a place to lose it.",
		Lesson: "async#store-acknowledge-work",
		Generated: []checker.Generator{{
			Write: func(s *checker.Script) {
				s.MailLatency = SlowMail
				usual.ScatteredRepeats(s)
			},
			Samples: 2, Search: []checker.Variation{crash, crash}, Also: receiptsAfterKills(),
		}, KilledWhileMailing(usual)},
		Scenario: func(s *checker.Script) {
			s.MailLatency = SlowMail
			s.Deliver(s.Payment())
		},
		Search: []checker.Variation{checker.WhileServing(checker.AtEveryStep(sim.CrashBefore, sim.CrashAfter))},
		Also:   []checker.Rule{checker.ReceiptsArrive},
	}}
}
