package platform

import (
	"net/http"
	"slices"
	"strconv"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

// The numbers in the tasks.
const (
	minPatience, maxPatience = 10 * time.Second, 30 * time.Second
	pollingSlack             = 15 * time.Second
	maxInFlight              = 8
)

// gaps are the nominal waits between attempts.
func gaps() []time.Duration {
	return []time.Duration{5 * time.Second, 5 * time.Minute, 30 * time.Minute, 2 * time.Hour, 5 * time.Hour, 10 * time.Hour, 10 * time.Hour}
}

// WholeSchedule is long enough for every attempt, with the most jitter allowed.
const WholeSchedule = 43 * time.Hour

// scheduled returns the attempts that the retry schedule accounts for: those before any replay.
func (d delivery) scheduled(h *sim.History) (attempts []*sim.Outbound, until time.Duration) {
	until = min(h.Due, d.endpoint.closed)
	attempts = d.attempts
	for _, replay := range accepted(h, replayCall) {
		if d.isReplayedBy(replay) {
			until = min(until, replay.Sent)
			attempts = slices.DeleteFunc(slices.Clone(attempts), func(out *sim.Outbound) bool { return out.Start >= replay.Sent })
		}
	}
	return attempts, until
}

func (d delivery) isReplayedBy(replay *sim.Called) bool {
	return replay.Call.Event == d.event.Call.Creates && replay.Call.Endpoint == d.endpoint.Resource
}

func outcome(out *sim.Outbound) string {
	if out.Status == 0 {
		return "no answer"
	}
	return strconv.Itoa(out.Status)
}

// TimesOut is the rule that an attempt is abandoned neither too soon nor too late.
func TimesOut(h *sim.History) *checker.Violation {
	for _, out := range h.Outbound {
		switch took := out.End - out.Start; {
		case out.Status != 0 || out.Reply.Refuse || h.Disturbed:
		case out.Open && out.Start+maxPatience < h.Due:
			return checker.Violated("%s never answered, and your request to it never gave up. The limit is %s.", hostOf(out.URL), words.Span(maxPatience)).At(out.Entry)
		case !out.Open && (took < minPatience-time.Second/2 || took > maxPatience+time.Second):
			return checker.Violated("A request to %s was abandoned after %s. Wait at least %s, and at most %s.",
				hostOf(out.URL), words.Span(took), words.Span(minPatience), words.Span(maxPatience)).At(out.Entry)
		}
	}
	return nil
}

// KeepsSchedule is the rule on when a failed attempt is followed by another.
// Its scenario must be Timed, and must not restart a process during an attempt.
func KeepsSchedule(h *sim.History) *checker.Violation {
	for _, d := range deliveriesOf(h) {
		attempts, until := d.scheduled(h)
		for i, failed := range attempts {
			if succeeded(failed) || failed.Open || failed.Status == http.StatusGone {
				break
			}
			if i == len(gaps()) {
				if len(attempts) > i+1 {
					return checker.Violated("The %s was attempted a 9th time. After 8 it should be a dead letter.", d).At(attempts[i+1].Entry)
				}
				break
			}
			var next *sim.Outbound
			if i+1 < len(attempts) {
				next = attempts[i+1]
			}
			if v := d.keepsGap(h, i, failed, next, until); v != nil {
				return v
			}
		}
	}
	return nil
}

func (d delivery) keepsGap(h *sim.History, i int, failed, next *sim.Outbound, until time.Duration) *checker.Violation {
	low := gaps()[i] / 2
	high := gaps()[i] * 3 / 2
	if h.Setup.Forgiving { // jitter that is a little too wide strays in any check, by chance
		low, high = low*2/3, high*4/3
	}
	if seconds, err := strconv.Atoi(failed.Reply.Header.Get("Retry-After")); err == nil {
		asked := time.Duration(seconds) * time.Second
		low = max(low, asked)
		high = max(high, asked*3/2)
	}
	// The simulation's own timers may be 1% late, and times stored as whole seconds a second early.
	latest := failed.End + high + high/50 + allowed(h, pollingSlack)
	switch {
	case next == nil && latest < until:
		return checker.Violated("Attempt %d at %s got %s, and no other followed. The next was due %s to %s later.", i+1, d, outcome(failed), words.Span(low), words.Span(high))
	case next == nil || next.Start > until:
	case next.Start < failed.Start+low-time.Second || next.Start > latest:
		return checker.Violated("Attempt %d at %s got %s, and the next came %s later. It should come after %s to %s.",
			i+1, d, outcome(failed), words.Span(next.Start-failed.End), words.Span(low), words.Span(high)).At(next.Entry).MayBeNarrow()
	}
	return nil
}

// SparesEndpoints is the rule that one process never floods one endpoint.
func SparesEndpoints(h *sim.History) *checker.Violation {
	type lane struct {
		endpoint *endpoint
		replica  int
	}
	endpoints := endpointsOf(h)
	open := map[lane][]*sim.Outbound{}
	for _, out := range h.Outbound {
		in := lane{receiverOf(endpoints, out), out.Replica}
		earlier := slices.DeleteFunc(open[in], func(other *sim.Outbound) bool { return !other.Open && other.End <= out.Start })
		open[in] = append(earlier, out)
		if inFlight := len(open[in]); inFlight > maxInFlight {
			return checker.Violated("One process had %d requests in flight to %s. The limit is %d.", inFlight, hostOf(out.URL), maxInFlight).At(out.Entry)
		}
	}
	return nil
}
