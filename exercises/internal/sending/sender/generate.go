package sender

import (
	"net/http"
	"slices"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/shared/kit"
	"hookdojo/exercises/internal/shared/platform"
	"hookdojo/internal/engine/sim"
)

const slowAnswer = 9 * time.Second

func backlogAtARestart(s platform.Script) {
	e := s.Register(platform.Slow(slowAnswer))
	for range 220 {
		s.PublishWith(5*time.Millisecond, `"total":5`)
	}
	s.Behave(e, platform.Answer(http.StatusOK))
	s.Do(sim.Restart{Abrupt: true})
}

func oneDelivery(s platform.Script) {
	s.Register()
	s.Publish()
}

func downForDays(s platform.Script) {
	s.Register(platform.Slow(slowAnswer))
	s.Publish()
	s.Do(sim.Restart{Abrupt: true, Down: s.Between(48*time.Hour, 96*time.Hour)})
}

// longOutage begins while deliveries are under way and waiting.
func longOutage(s platform.Script) {
	s.Register(platform.Slow(slowAnswer))
	for range 10 {
		s.PublishWith(0, `"total":5`)
	}
	s.Outage(sim.Database, s.Between(12*time.Hour, 36*time.Hour))
}

func createAndRotate(s platform.Script) {
	first := s.Register()
	s.Do(sim.Arm{})
	s.Rotate(first)
	s.Wait(time.Minute)
	s.Publish()
}

func lateReplica(s platform.Script) {
	s.Register(platform.Slow(slowAnswer))
	for range 4 {
		s.PublishWith(2*time.Second, `"total":5`)
	}
	s.Do(sim.Join{Delay: s.Between(2*time.Second, 6*time.Second)})
}

// sharedBacklog keeps deliveries waiting for their endpoint for longer than a lease on one attempt lasts.
func sharedBacklog(s platform.Script) {
	s.Replicas = 2
	s.Register(platform.Slow(slowAnswer))
	for range 40 {
		s.PublishWith(10*time.Millisecond, `"total":5`)
	}
}

// changesOnTheOtherReplica is for a sender that keeps endpoints in memory. Every change goes to the first replica.
func changesOnTheOtherReplica(s platform.Script) {
	s.Replicas = 2
	publishOnEach := func() {
		s.Wait(10 * time.Second)
		for replica := range 2 {
			s.PublishOn(replica)
		}
		s.Wait(20 * time.Second)
	}
	moving, leaving := s.Register(), s.Register()
	publishOnEach()
	s.Register()
	s.Move(moving, s.NewURL(), platform.Any2xx)
	s.Rotate(moving)
	s.Delete(leaving)
	publishOnEach()
}

// hangingAtARestart has the whole of one endpoint's backlog fall due at once, ahead of the others' events.
func hangingAtARestart(s platform.Script) {
	s.Register(platform.Silence(), platform.Silence(), platform.Answer(http.StatusOK))
	for range 40 {
		s.PublishWith(10*time.Millisecond, `"total":5`)
	}
	s.Do(sim.Restart{Down: 30 * time.Minute})
	s.Register()
	s.Publish()
}

func hangingOnASharedHost(s platform.Script) {
	url := s.NewURL()
	hanging := s.RegisterAt(url+"/a", platform.Any2xx)
	s.Behave(hanging, platform.Silence(), platform.Answer(http.StatusOK))
	s.RegisterAt(url+"/b", platform.Any2xx)
	for range 20 {
		s.PublishWith(300*time.Millisecond, `"total":5`)
	}
	s.Test(hanging, platform.Any2xx)
}

// slotsToLose is one more than the requests that may be in flight to an endpoint.
const slotsToLose = 9

func steadyTrade(s platform.Script) {
	s.Register()
	s.Do(sim.Arm{})
	for range slotsToLose + 1 {
		s.Publish()
		s.Wait(sim.Recurrence + time.Minute)
	}
}

// killedInTheLastAttempt may end in a dead letter or in a ninth request, but in one of them.
func killedInTheLastAttempt(s platform.Script) {
	const attempts = 8
	s.Timed = true
	s.Register(append(slices.Repeat([]sim.Reply{platform.Answer(http.StatusBadGateway)}, attempts-1), platform.Slow(slowAnswer))...)
	s.Publish()
	s.Do(sim.AwaitRequest{Nth: attempts, Within: platform.WholeSchedule})
	s.Do(sim.Restart{Abrupt: true})
	s.Wait(16 * time.Hour) // the attempt may count as failed, and be followed by the longest gap
	s.Get("/dead-letters", nil)
}

// joinsDuringAStall starts a replica as late in an attempt as can be, when its result is held up.
func joinsDuringAStall(s platform.Script) {
	s.Stall = kit.LongestStall
	s.Register(platform.Slow(slowAnswer))
	s.Do(sim.Arm{})
	s.Publish()
	s.Do(sim.AwaitRequest{Nth: 1, Within: time.Minute})
	s.Do(sim.Join{Delay: slowAnswer - time.Second})
}

func movedWhileHanging(s platform.Script) {
	e := s.Register(platform.Silence(), platform.Answer(http.StatusOK))
	for range 20 {
		s.PublishWith(10*time.Millisecond, `"total":5`)
	}
	s.Do(sim.AwaitRequest{Nth: 1, Within: time.Minute})
	e.URL += "/new"
	s.Behave(e, platform.Silence(), platform.Answer(http.StatusOK))
	s.Move(e, e.URL, platform.Any2xx)
	s.Publish()
}

// changesInTrouble moves and deletes endpoints among events, kills and outages.
func changesInTrouble(s platform.Script) {
	s.Replicas = 1 + s.Rand.IntN(2)
	s.Grace = platform.WholeSchedule
	moving := s.Register(platform.Answer(http.StatusBadGateway), platform.Slow(slowAnswer))
	leaving := s.Register(platform.Answer(http.StatusBadGateway))
	s.Do(sim.Arm{})
	publish := func() { s.PublishWith(s.Between(0, 8*time.Second), `"total":5`) }
	for _, move := range checker.Shuffled(s.Script, []func(){
		publish, publish, publish,
		func() { s.Move(moving, s.NewURL(), platform.Any2xx) },
		func() { s.Delete(leaving) },
		func() { s.Do(sim.Restart{Abrupt: true}) },
		func() { s.Outage(sim.Database, 10*time.Second) },
	}) {
		move()
	}
}
