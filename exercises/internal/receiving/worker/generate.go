package worker

import (
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/receiving/async"
	"hookdojo/exercises/internal/shared/kit"
	"hookdojo/exercises/internal/shared/provider"
	"hookdojo/internal/engine/sim"
)

const longestOutage = 5 * time.Minute

// mailOutage has receipts meet an outage at its start, in its course and at its end.
func mailOutage(s *checker.Script) {
	s.Replicas = 1 + s.Rand.IntN(2)
	length := checker.Pick(s, longestOutage, s.Between(10*time.Second, longestOutage))
	s.Outage(sim.Mail, length)
	for i, payment := range s.Payments(6) {
		s.Do(sim.Delivery{Event: payment, Replica: i, Timing: sim.AtOnce, Delay: s.Between(0, length/4)})
	}
}

func restartsInAnOutage(s *checker.Script) {
	s.Outage(sim.Mail, longestOutage)
	s.Flood(s.Payments(12))
	for range 3 {
		s.Wait(s.Between(20*time.Second, 90*time.Second))
		s.Restart()
	}
}

// outageAfterDays is for a worker that counts its failures over its whole life.
func outageAfterDays(s *checker.Script) {
	for range 3 {
		s.Outage(sim.Mail, longestOutage)
		s.Deliver(s.Payments(2)...)
		s.Wait(25 * time.Hour)
	}
}

// muchPoison fills any batch that a worker takes from the head of its queue.
func muchPoison(s *checker.Script) {
	var hopeless []*sim.Event
	for range 34 {
		hopeless = append(hopeless, s.Payment(Poison))
	}
	s.Flood(hopeless)
	s.Deliver(s.Payment())
}

// correctedAddress pays for an order again, with an address that works.
func correctedAddress(s *checker.Script) {
	hopeless := s.Payment(Poison)
	s.Deliver(hopeless, s.Payment(func(d checker.Draft) { d.Pay(hopeless.OrderID, d.Cents, d.Email) }))
}

func correctedAfterGivingUp(s *checker.Script) {
	s.Timed = true
	hopeless := s.Payment(Poison)
	s.Deliver(hopeless)
	s.Wait(parkWithin)
	s.Deliver(s.Payment(func(d checker.Draft) { d.Pay(hopeless.OrderID, d.Cents, d.Email) }))
}

func poisonForTwoReplicas(s *checker.Script) {
	s.Replicas = 2
	hopeless := s.Payment(Poison)
	s.DeliverAtOnce(hopeless, hopeless, s.Payment())
	s.Wait(parkWithin + time.Hour)
	s.Deliver(hopeless)
	s.Restart()
}

// poisonWithRestarts is for a worker that keeps its count of tries, or the time of the first, in memory.
func poisonWithRestarts(s *checker.Script) {
	s.Deliver(s.Payment(Poison))
	for range 10 {
		s.Wait(s.Between(time.Hour, 2*time.Hour))
		s.Restart()
	}
	s.Wait(15 * time.Hour)
}

// lateWorker starts while the first is in the middle of its calls.
func lateWorker(s *checker.Script) {
	s.MailLatency = async.SlowMail
	s.DeliverAtOnce(s.Payments(10)...)
	s.Do(sim.Join{Delay: s.Between(11*time.Second, 17*time.Second)})
}

func scattered(s *checker.Script) {
	s.Replicas = 2
	s.MailLatency = checker.Pick(s, s.MailLatency, async.SlowMail)
	provider.Usual("").ScatteredRepeats(s)
}

func judgedByAge() checker.Check {
	return checker.Check{
		ID:     "mail/after-downtime",
		Rule:   "A receipt that has waited through days of downtime still outlasts a short mail outage.",
		Why:    "Its age says how long you were away, not how often it has failed. Count tries, or the time since the first.",
		Lesson: "async#backoff-and-dead-letters",
		Scenario: func(s *checker.Script) {
			const away = 48 * time.Hour
			s.MailLatency = async.SlowMail
			s.Deliver(s.Payment())
			s.Do(sim.Restart{Abrupt: true, Down: away})
			s.Outage(sim.Mail, longestOutage)
		},
		Also: []checker.Rule{checker.ReceiptsOnce},
	}
}

func claimsSideBySide() checker.Check {
	check := kit.SideBySide("isolation/claims", "One worker claims a receipt when two transactions look for work side by side, as they would on Postgres.", func(s *checker.Script) {
		s.MailLatency = async.SlowMail
		s.Deliver(s.Payment())
	})
	check.Lesson = "concurrency#row-locks"
	check.Also = []checker.Rule{callsOnce}
	return check
}
