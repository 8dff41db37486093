// Package sender is the capstone of the sender track.
package sender

import (
	"embed"
	"net/http"
	"slices"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/sending/endpoints"
	"hookdojo/exercises/internal/sending/send"
	"hookdojo/exercises/internal/shared/kit"
	"hookdojo/exercises/internal/shared/platform"
	"hookdojo/internal/engine/sim"
)

//go:embed *.md starter solution
var files embed.FS

// Spec defines the exercise.
func Spec() kit.Spec {
	// The starter is blank, so nearly everything is worth a point again.
	basics := []string{"fanout/every-endpoint", "sign/verifies"}
	suite := kit.Extend(endpoints.Spec(), "sender", checks())
	suite.Point = send.Point()
	for i, check := range suite.Checks {
		suite.Checks[i].Guard = slices.Contains(basics, check.ID) || check.ID == kit.RaceID
	}
	return kit.Spec{
		Title: "Capstone: a webhook delivery system", Lesson: "platform", Files: files,
		Suite: suite, StarterBreaks: basics,
	}
}

func checks() []checker.Check {
	oneEvent := func(replicas int, reply sim.Reply) func(*checker.Script) {
		return platform.Scenario(func(s platform.Script) {
			s.Replicas = replicas
			s.Stall = kit.LongestStall
			s.Register(reply)
			s.Register()
			s.Do(sim.Arm{})
			s.Publish()
		})
	}
	ok := platform.Answer(http.StatusOK)
	arrives := []checker.Rule{platform.Arrives}
	once := []checker.Rule{platform.SendsOnce, platform.Arrives}
	return []checker.Check{{
		ID:     "outbox/crash",
		Rule:   "An accepted event reaches every endpoint within 15 minutes, wherever the process is killed.",
		Why:    "Once you have said yes, the application forgets the event. Between sending and recording, a crash must repeat a delivery and never lose one.",
		Lesson: "platform#outbox-and-queue",
		Generated: append(platform.Generate(arrives, backlogAtARestart, downForDays),
			checker.Generator{Write: platform.Scenario(oneDelivery), Search: []checker.Variation{checker.CrashLoop(sim.Customer, 3)}, Also: arrives},
			checker.Generator{Write: platform.Scenario(killedInTheLastAttempt), Also: []checker.Rule{platform.ArrivesOrIsListed}}),
		Scenario: oneEvent(1, ok),
		Search:   []checker.Variation{checker.AtEveryStep(sim.CrashBefore, sim.CrashAfter)},
		Also:     arrives,
	}, {
		ID:     "outbox/failure",
		Rule:   "An accepted event reaches every endpoint within 15 minutes, whichever database call fails.",
		Why:    "An event that is stored without its deliveries looks fine in every table, and goes nowhere.",
		Lesson: "platform#outbox-and-queue",
		Generated: []checker.Generator{
			{Write: platform.Scenario(longOutage), Also: arrives},
			{Write: platform.Scenario(steadyTrade), Search: []checker.Variation{checker.AgainAndAgain(slotsToLose)}, Also: arrives},
		},
		Scenario: oneEvent(1, ok),
		Search:   []checker.Variation{checker.AtEveryStep(sim.Fail)},
		Also:     arrives,
	}, {
		ID:        "manage/failure",
		Rule:      "A change to an endpoint that gets a 2xx has been made, whichever database call fails.",
		Why:       "A customer who is told that an endpoint is gone will give its address up. If the write had failed, you go on sending their data there.",
		Lesson:    "platform#the-endpoint-api",
		Generated: []checker.Generator{{Write: platform.Scenario(createAndRotate), Search: []checker.Variation{checker.AtEveryStep(sim.Fail)}, Also: arrives}},
		Scenario: platform.Scenario(func(s platform.Script) {
			moving := s.Register()
			leaving := s.Register()
			s.Do(sim.Arm{})
			s.Move(moving, s.NewURL(), platform.Any2xx)
			s.Delete(leaving)
			s.Wait(time.Minute)
			s.Publish()
		}),
		Search: []checker.Variation{checker.AtEveryStep(sim.Fail)},
	}, {
		ID:     "outbox/two-replicas",
		Rule:   "With two replicas and nothing failing, each endpoint gets an event once.",
		Why:    "Receivers put up with the odd duplicate. Two workers that take the same rows double all your traffic.",
		Lesson: "platform#outbox-and-queue",
		Generated: append(platform.Generate(once, lateReplica, sharedBacklog, changesOnTheOtherReplica),
			checker.Generator{Write: platform.Scenario(joinsDuringAStall), Search: []checker.Variation{checker.AtEveryStep(sim.Stall)}, Also: once},
			platform.Walks("", 2, platform.RetryMoves(), platform.EndpointMoves())),
		Scenario: oneEvent(2, sim.Reply{Status: http.StatusOK, After: 9 * time.Second}),
		Search:   []checker.Variation{checker.AtEveryStep(sim.Stall)},
		Also:     once,
	}, {
		ID:        "fair/hanging-customer",
		Rule:      "While one endpoint hangs with a backlog of 40 events, the others get each within 10 seconds, and it has at most 8 requests in flight.",
		Why:       "In one shared pool, a customer who never answers ends up holding every worker. Their outage becomes everyone's.",
		Lesson:    "platform#slow-customers",
		Generated: platform.Generate(nil, hangingAtARestart, hangingOnASharedHost, movedWhileHanging),
		Scenario: platform.Scenario(func(s platform.Script) {
			s.Register(platform.Silence(), ok)
			s.Register()
			s.Register()
			for range 40 {
				s.PublishWith(500*time.Millisecond, `"total":5`)
			}
		}),
		Always: []checker.Rule{platform.SparesEndpoints},
	}, {
		ID:        "mix/random",
		Rule:      "Every accepted event arrives in the end, in random mixes of failing customers, restarts and faults.",
		Why:       "The bugs that are left live where a retry, a lease and a restart meet.",
		Lesson:    "platform#outbox-and-queue",
		Scenario:  platform.Scenario(mix),
		Samples:   6,
		Generated: []checker.Generator{{Write: platform.Scenario(changesInTrouble), Samples: 4, Search: []checker.Variation{checker.AtRandom, checker.AtRandom}, Also: arrives}},
		Search:    []checker.Variation{checker.AtRandom, checker.AtRandom, checker.AtRandom},
		Also:      arrives,
	}}
}

func mix(s platform.Script) {
	s.Replicas = 1 + s.Rand.IntN(2)
	s.Grace = platform.WholeSchedule
	troubles := []sim.Reply{platform.Answer(http.StatusBadGateway), platform.Answer(http.StatusNotFound), platform.Silence(), {Refuse: true}}
	for range 2 {
		var replies []sim.Reply
		for range s.Rand.IntN(3) {
			replies = append(replies, troubles[s.Rand.IntN(len(troubles))])
		}
		s.Register(append(replies, platform.Answer(http.StatusOK))...)
	}
	s.Do(sim.Arm{})
	for range 3 {
		s.PublishWith(s.Between(0, 8*time.Second), `"total":5`)
		switch s.Rand.IntN(4) {
		case 0:
			s.Do(sim.Restart{Abrupt: true})
		case 1:
			s.Outage(sim.Database, 10*time.Second)
		}
	}
}
