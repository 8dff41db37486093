package atomic

import (
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/shared/provider"
	"hookdojo/internal/engine/sim"
)

func onePayment(s *checker.Script) { s.Deliver(s.Payment()) }

// burstThenKill leaves nearly as much work as has a deadline, and no later delivery to wake anything.
func burstThenKill(s *checker.Script) {
	s.DeliverAtOnce(s.Payments(sim.Backlog - 10)...)
	s.Do(sim.Restart{Abrupt: true})
}

func twoReplicasAtWork(s *checker.Script) {
	s.Replicas = 2
	provider.Usual("").ScatteredRepeats(s)
}

// lateReplica starts while the first is in the middle of an event, and is sent the same one.
func lateReplica(s *checker.Script) {
	payment := s.Payment()
	s.Deliver(payment)
	s.Do(sim.Join{Delay: time.Second})
	s.Do(sim.Delivery{Event: payment, Replica: 1, Timing: sim.AtOnce})
}

func threeAtOnce(s *checker.Script) { s.DeliverAtOnce(s.Payments(3)...) }

// slowFirstAttempt outlasts the patience of a duplicate that waits for it.
func slowFirstAttempt(s *checker.Script) {
	s.Stall = s.Timeout - time.Second
	payment := s.Payment()
	s.DeliverOverlapping(payment, payment)
}

// outageWithWorkWaiting is for a worker that gives up after hundreds of failures in a row.
func outageWithWorkWaiting(s *checker.Script) {
	s.Careful = true // late timers would leave it fewer to count
	s.Deliver(s.Payment())
	s.Outage(sim.Database, 40*time.Hour)
	s.Deliver(s.Payment())
}
