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
			if v := d.keepsGap(i, failed, next, until); v != nil {
				return v
			}
		}
	}
	return nil
}

func (d delivery) keepsGap(i int, failed, next *sim.Outbound, until time.Duration) *checker.Violation {
	low := gaps()[i] / 2
	high := gaps()[i] * 3 / 2
	if seconds, err := strconv.Atoi(failed.Reply.Header.Get("Retry-After")); err == nil {
		asked := time.Duration(seconds) * time.Second
		low = max(low, asked)
		high = max(high, asked*3/2)
	}
	// The simulation's own timers may be 1% late, and times stored as whole seconds a second early.
	latest := failed.End + high + high/50 + pollingSlack
	switch {
	case next == nil && latest < until:
		return checker.Violated("Attempt %d at %s got %s, and no other followed. The next was due %s to %s later.", i+1, d, outcome(failed), words.Span(low), words.Span(high))
	case next == nil || next.Start > until:
	case next.Start < failed.Start+low-time.Second || next.Start > latest:
		return checker.Violated("Attempt %d at %s got %s, and the next came %s later. It should come after %s to %s.",
			i+1, d, outcome(failed), words.Span(next.Start-failed.End), words.Span(low), words.Span(high)).At(next.Entry)
	}
	return nil
}

// Jitters is the rule that deliveries which fail together wait for different
// times. It looks at the third gap, which is long beside any polling interval.
func Jitters(h *sim.History) *checker.Violation {
	// Twenty draws from ±10% of 30 minutes are this close together less than once in a billion runs.
	const enough, minSpread, bunch = 20, time.Minute, 5 * time.Second
	var waits []time.Duration
	for _, d := range deliveriesOf(h) {
		if len(d.attempts) > 3 {
			waits = append(waits, d.attempts[3].Start-d.attempts[2].End)
		}
	}
	if len(waits) < enough {
		return nil
	}
	slices.Sort(waits)
	if spread := waits[len(waits)-1] - waits[0]; spread < minSpread {
		return checker.Violated("%d deliveries failed together, and their 30-minute waits were all within %s of one another.", len(waits), words.Span(spread))
	}
	for i, most := 0, len(waits)*3/4; i+most < len(waits); i++ {
		if waits[i+most]-waits[i] < bunch {
			return checker.Violated("%d deliveries failed together, and more than %d of them then waited for the same %s.", len(waits), most, words.Span(waits[i]))
		}
	}
	return nil
}

// SparesEndpoints is the rule that one process never floods one endpoint.
func SparesEndpoints(h *sim.History) *checker.Violation {
	for i, out := range h.Outbound {
		inFlight := 1
		for _, earlier := range h.Outbound[:i] {
			if earlier.URL == out.URL && earlier.Replica == out.Replica && (earlier.Open || earlier.End > out.Start) {
				inFlight++
			}
		}
		if inFlight > maxInFlight {
			return checker.Violated("One process had %d requests in flight to %s. The limit is %d.", inFlight, hostOf(out.URL), maxInFlight).At(out.Entry)
		}
	}
	return nil
}

// JittersBothWays is the rule that waits reach well below and well above their
// nominal length. It looks at the third and fourth gaps, and needs 60 deliveries that have both.
func JittersBothWays(h *sim.History) *checker.Violation {
	// With timers 1% late, 120 draws from ±10% all stay on one side of 7% about three times in a million.
	const enough, reach = 120, 0.07
	var ratios []float64
	for _, d := range deliveriesOf(h) {
		for gap := 2; gap <= 3 && gap+1 < len(d.attempts); gap++ {
			ratios = append(ratios, float64(d.attempts[gap+1].Start-d.attempts[gap].End)/float64(gaps()[gap]))
		}
	}
	if len(ratios) < enough {
		return nil
	}
	if shortest, longest := slices.Min(ratios), slices.Max(ratios); shortest > 1-reach || longest < 1+reach {
		return checker.Violated("%d waits were all between %.0f%% and %.0f%% of their nominal length. The jitter must reach at least 90%% and 110%%.", len(ratios), 100*shortest, 100*longest)
	}
	return nil
}
