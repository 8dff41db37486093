package retry

import (
	"net/http"
	"slices"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/shared/platform"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

func slowDown(wait string) sim.Reply {
	return sim.Reply{Status: http.StatusTooManyRequests, Header: http.Header{"Retry-After": {wait}}}
}

// restartsBetweenAttempts restarts at times when, with any jitter, no attempt is under way.
func restartsBetweenAttempts(s platform.Script) {
	broken := platform.Answer(http.StatusBadGateway)
	s.Register(broken, broken, broken, platform.Answer(http.StatusOK))
	s.Publish()
	for _, wait := range []time.Duration{time.Minute, 10 * time.Minute} {
		s.Wait(wait)
		s.Restart()
	}
	s.Wait(45 * time.Minute)
	s.Restart() // after the delivery, which must stay done
	s.Wait(time.Minute)
}

func manyFailTogether(s platform.Script) {
	s.Register(platform.Answer(http.StatusInternalServerError))
	for range platform.JitterSample {
		s.PublishWith(200*time.Millisecond, `"total":5`)
	}
	s.WaitOutSchedule()
}

// everyStatus has each endpoint give one of them first. A dozen at a time leaves any sender room to keep the schedule.
func everyStatus(s platform.Script) {
	statuses := checker.Shuffled(s.Script, []int{
		201, 203, 206, 299, 402, 403, 405, 406, 408, 409, 411, 413, 415, 418, 422, 451, 499, 501, 502, 503, 504, 505, 599,
	})
	var endpoints []platform.Endpoint
	for range 12 {
		endpoints = append(endpoints, s.Register())
	}
	for round := range slices.Chunk(statuses, len(endpoints)) {
		for i, status := range round {
			s.Behave(endpoints[i], platform.Answer(status), platform.Answer(http.StatusOK))
		}
		s.Publish()
		s.Wait(time.Minute)
	}
}

func everyRedirect(s platform.Script) {
	ok := platform.Answer(http.StatusOK)
	for _, status := range []int{300, 301, 303, 304, 308} {
		s.Register(sim.Reply{Status: status, Header: http.Header{"Location": {s.NewURL()}}}, ok)
	}
	s.Register(sim.Reply{Status: http.StatusTemporaryRedirect, Header: http.Header{"Location": {"/hooks/"}}}, ok)
	s.Publish()
}

func everyRetryAfter(s platform.Script) {
	ok := platform.Answer(http.StatusOK)
	for _, seconds := range []string{"0", "45", "86400"} {
		s.Register(slowDown(seconds), ok)
	}
	// What one answer asks for says nothing about the gap after the next.
	s.Register(slowDown("3600"), platform.Answer(http.StatusInternalServerError), ok)
	s.Publish()
	s.Wait(20 * time.Minute)
	s.Restart()
	s.Wait(38 * time.Hour)
}

// goneForGood has the 410 come on a retry, and the endpoint mend itself afterwards.
func goneForGood(s platform.Script) {
	leaving := s.Register(platform.Answer(http.StatusBadGateway), platform.Answer(http.StatusGone))
	s.Register(platform.Answer(http.StatusBadGateway), platform.Answer(http.StatusBadGateway), platform.Answer(http.StatusOK))
	event := s.Publish()
	s.Wait(time.Minute)
	s.Behave(leaving, platform.Answer(http.StatusOK))
	s.Restart()
	s.Get("/dead-letters", nil)
	s.Get("/events/{event}/attempts", event)
	s.Wait(48 * time.Hour)
	s.Publish()
}

func goneAtTheLast(s platform.Script) {
	const attempts = 8
	s.Register(append(slices.Repeat([]sim.Reply{platform.Answer(http.StatusBadGateway)}, attempts-1), platform.Answer(http.StatusGone))...)
	s.Publish()
	s.WaitOutSchedule()
	s.Publish()
}

// manyGone makes a list of dead letters that is longer than a page would be.
func manyGone(s platform.Script) {
	var event *sim.Resource
	for range 10 {
		for range 11 {
			s.Register(platform.Answer(http.StatusGone))
		}
		event = s.Publish()
		s.Wait(time.Minute)
	}
	s.Get("/dead-letters", nil)
	s.Get("/events/{event}/attempts", event)
}

// severalDeadLetters runs out of attempts in every way, and replays just one delivery of many.
func severalDeadLetters(s platform.Script) {
	down := s.Register(platform.Answer(http.StatusServiceUnavailable))
	first := s.Publish()
	limited := s.Register(slowDown("1"))
	second := s.Publish()
	s.WaitOutSchedule()
	s.Restart()
	s.Get("/dead-letters", nil)
	s.Behave(down, platform.Answer(http.StatusOK))
	s.Behave(limited, platform.Answer(http.StatusOK))
	s.Replay(second, down, platform.Any2xx)
	s.Wait(time.Minute)
	s.Get("/dead-letters", nil)
	s.Get("/events/{event}/attempts", first)
	s.Get("/events/{event}/attempts", second)
}

func retryAfterDate() checker.Check {
	const asked = 2 * time.Hour
	return checker.Check{
		ID:     "status/retry-after-date",
		Rule:   "A Retry-After that is an HTTP date is honoured too.",
		Why:    "HTTP allows both forms, and some servers send the date. http.ParseTime reads it.",
		Lesson: "sending#which-answers-to-retry",
		Scenario: platform.Scenario(func(s platform.Script) {
			s.Register(slowDown(s.Epoch.Add(asked).Format(http.TimeFormat)), platform.Answer(http.StatusOK))
			s.Publish()
		}),
		Also: []checker.Rule{func(h *sim.History) *checker.Violation {
			if len(h.Outbound) < 2 || h.Outbound[1].Start > asked-time.Minute {
				return nil
			}
			return checker.Violated("A 429 asked for no attempt before a date %s ahead, and the next came %s later.", words.Span(asked), words.Span(h.Outbound[1].Start-h.Outbound[0].End)).At(h.Outbound[1].Entry)
		}},
	}
}
