package platform

import (
	"slices"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

// waitsOf returns how long each delivery waited after its attempt with this index, shortest first.
func waitsOf(h *sim.History, gap int) []time.Duration {
	var waits []time.Duration
	for _, d := range deliveriesOf(h) {
		if gap+1 < len(d.attempts) {
			waits = append(waits, d.attempts[gap+1].Start-d.attempts[gap].End)
		}
	}
	slices.Sort(waits)
	return waits
}

// Jitters is the rule that deliveries which fail together wait for different
// times. It looks at the third gap, which is long beside any polling interval.
func Jitters(h *sim.History) *checker.Violation {
	// Twenty draws from ±10% of 30 minutes are this close together less than once in a billion runs.
	const enough, minSpread, bunch = 20, time.Minute, 5 * time.Second
	waits := waitsOf(h, 2)
	if len(waits) < enough {
		return nil
	}
	if spread := waits[len(waits)-1] - waits[0]; spread < minSpread {
		return checker.Violated("%d deliveries failed together, and their 30-minute waits were all within %s of one another: %.1f%% to %.1f%% of that length.",
			len(waits), words.Span(spread), 100*float64(waits[0])/float64(gaps()[2]), 100*float64(waits[len(waits)-1])/float64(gaps()[2]))
	}
	for i, most := 0, len(waits)*3/4; i+most < len(waits); i++ {
		if waits[i+most]-waits[i] < bunch {
			return checker.Violated("%d deliveries failed together, and more than %d of them then waited for the same %s.", len(waits), most, words.Span(waits[i]))
		}
	}
	return nil
}

// JitterSample is how many deliveries [JittersBothWays] needs to see fail to the end.
const JitterSample = 50

// JittersBothWays is the rule that waits reach well below and well above their nominal length.
// It leaves out the first gap, whose jitter is lost in any polling.
func JittersBothWays(h *sim.History) *checker.Violation {
	// With timers 1% late, draws from ±10% miss any of these less than once in 100,000 runs.
	const reachOfEach, reachOfAll, leastSpread = 0.03, 0.07, 15 * time.Second
	if len(waitsOf(h, len(gaps())-1)) < JitterSample {
		return nil
	}
	if waits := waitsOf(h, 1); waits[len(waits)-1]-waits[0] < leastSpread {
		return checker.Violated("%d waits of nominally %s were all within %s of one another. Every gap needs its jitter.",
			len(waits), words.Span(gaps()[1]), words.Span(waits[len(waits)-1]-waits[0]))
	}
	lowest, highest := 1.0, 1.0
	for gap := 2; gap < len(gaps()); gap++ {
		waits := waitsOf(h, gap)
		low := float64(waits[0]) / float64(gaps()[gap])
		high := float64(waits[len(waits)-1]) / float64(gaps()[gap])
		if low > 1-reachOfEach || high < 1+reachOfEach {
			return narrowJitter("The waits of nominally "+words.Span(gaps()[gap]), low, high)
		}
		lowest = min(lowest, low)
		highest = max(highest, high)
	}
	if lowest > 1-reachOfAll || highest < 1+reachOfAll {
		return narrowJitter("The waits of 30 minutes and more", lowest, highest)
	}
	return nil
}

func narrowJitter(waits string, low, high float64) *checker.Violation {
	return checker.Violated("%s were all between %.0f%% and %.0f%% of their nominal length. The jitter must reach at least 90%% and 110%%.", waits, 100*low, 100*high)
}
