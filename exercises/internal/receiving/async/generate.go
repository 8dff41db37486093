package async

import (
	"slices"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/shared/provider"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

// hundreds is past the 100, 128 or 256 that a channel or a batch is usually given.
const hundreds = 300

func receiptsAfterKills() []checker.Rule {
	return []checker.Rule{checker.ReceiptsRepeatOnlyAfterAKill, checker.ReceiptsArrive}
}

// Busy are the generators for payments that keep coming while mail is slow.
func Busy(p provider.Provider) []checker.Generator {
	steady := func(s *checker.Script) {
		s.MailLatency = SlowMail
		orders := []string{p.Order(s), p.Order(s)}
		for range 20 {
			event := p.Like(s, checker.Pick(s, append(orders, p.Order(s))...), provider.Cents(s))
			s.Do(sim.Delivery{Event: event, Timing: sim.AtOnce, Delay: s.Between(0, 25*time.Second)})
		}
	}
	flood := func(s *checker.Script) {
		quick := s.MailLatency
		s.MailLatency = SlowMail
		s.Flood(p.Earnings(s, hundreds))
		s.Do(sim.MailTakes{Each: quick})
	}
	neverQuiet := func(s *checker.Script) {
		for _, event := range p.Earnings(s, 45) {
			s.Deliver(event)
			s.Wait(25 * time.Second)
		}
	}
	return append(checker.Generate([]checker.Rule{checker.AnswersInTime, checker.ReceiptsOnce}, steady, flood),
		checker.Generator{Write: neverQuiet, Also: []checker.Rule{checker.ReceiptsOnce, receiptsKeepUp}})
}

// receiptsKeepUp counts the time for each receipt from its own payment. It is for scenarios in which nothing fails.
func receiptsKeepUp(h *sim.History) *checker.Violation {
	for _, a := range h.Attempts {
		i := slices.IndexFunc(h.Mails, func(call *sim.MailCall) bool { return call.Sent && call.OrderID == a.Event.OrderID })
		if i >= 0 && h.Mails[i].End-a.Ended > h.Setup.Grace {
			return checker.Violated("The receipt for order %s went out %s after its payment, while others kept coming. The limit is %s.",
				a.Event.OrderID, words.Span(h.Mails[i].End-a.Ended), words.Span(h.Setup.Grace)).At(h.Mails[i].Entry)
		}
	}
	return nil
}

// FailsWhileRecovering has one call fail in the process that follows a kill.
func FailsWhileRecovering(p provider.Provider, onlyIn string, rules ...checker.Rule) checker.Generator {
	return checker.Generator{
		Write: func(s *checker.Script) { s.Deliver(p.Earning(s)) }, OnlyIn: onlyIn, Also: rules,
		Search: []checker.Variation{checker.CrashLoop(sim.Mail, 1), checker.AtEveryStep(sim.Fail)},
	}
}

// Overtaken has a mail call fail across midnight, so that another receipt can pass it, and then kills the process.
func Overtaken(p provider.Provider, onlyIn string, rules ...checker.Rule) checker.Generator {
	return checker.Generator{
		Write: func(s *checker.Script) {
			s.Epoch = s.Epoch.Truncate(24 * time.Hour).Add(-15 * time.Second)
			s.MailLatency = SlowMail
			s.DeliverAtOnce(p.Earnings(s, 2)...)
		},
		Search: []checker.Variation{checker.AtFirstCall(sim.Mail, sim.Fail, sim.LoseReply), checker.AtEveryStep(sim.CrashAfter)},
		OnlyIn: onlyIn, Also: rules,
	}
}

// Repeated are the generators for duplicates that come before, while and after a receipt is sent.
func Repeated(p provider.Provider) []checker.Generator {
	return checker.Generate([]checker.Rule{checker.ReceiptsOnce}, func(s *checker.Script) {
		s.MailLatency = SlowMail
		event := p.Earning(s)
		s.DeliverAtOnce(event, event, event)
		for _, wait := range []time.Duration{10 * time.Second, 5 * time.Second, 30 * time.Minute} {
			s.Wait(wait)
			s.Deliver(event)
		}
		// These are for the same order, and wait for their receipts together.
		s.Deliver(p.Like(s, event.OrderID, event.Cents), p.Like(s, event.OrderID, event.Cents))
	})
}

// Backlogs are the generators for a restart with receipts waiting, and no later delivery to wake anything.
func Backlogs(p provider.Provider) []checker.Generator {
	partlyDone := func(s *checker.Script) {
		s.MailLatency = SlowMail
		s.Flood(p.Earnings(s, 20))
		s.Wait(75 * time.Second) // a few have gone out by now, and must not go out again
		s.Restart()
	}
	sudden := func(s *checker.Script) {
		quick := s.MailLatency
		s.MailLatency = SlowMail
		s.Flood(p.Earnings(s, hundreds))
		s.Do(sim.MailTakes{Each: quick})
		s.Do(sim.Restart{})
	}
	afterDays := func(s *checker.Script) {
		s.MailLatency = SlowMail
		s.Deliver(p.Earnings(s, 2)...)
		s.Do(sim.Restart{Down: 4 * 24 * time.Hour})
	}
	return checker.Generate(receiptsAfterKills(), partlyDone, afterDays, sudden)
}

// KilledWhileMailing is for a worker that takes a few interrupted tries as a reason to give up.
func KilledWhileMailing(p provider.Provider) checker.Generator {
	return checker.Generator{
		Write:  func(s *checker.Script) { s.Deliver(p.Earning(s)) },
		Search: []checker.Variation{checker.CrashLoop(sim.Mail, 3)},
		Also:   []checker.Rule{checker.ReceiptsArrive},
	}
}
