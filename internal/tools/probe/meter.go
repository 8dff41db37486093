package probe

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

// A Counter returns how many side effects there have been: of the event with this id, or of all events.
type Counter func(ctx context.Context, eventID string) (int, error)

const (
	pollGap  = 25 * time.Millisecond
	minQuiet = 250 * time.Millisecond
)

// A meter is what a run has learnt about its counter.
type meter struct {
	count  Counter
	settle time.Duration
	blind  string // why effects cannot be judged, if they cannot

	total bool          // the count ignores the id
	unit  int           // what one event adds
	lag   time.Duration // the longest that an effect took to show
}

// A watch follows the count across some deliveries.
type watch struct {
	*trial
	events []*event // the first is the one that calls for an effect
	before []int
}

// watch must be called before any of the events is sent.
func (t *trial) watch(genuine *event, others ...*event) *watch {
	w := &watch{trial: t, events: []*event{genuine}}
	if !t.meter.total {
		w.events = append(w.events, others...)
	}
	w.before = w.read()
	return w
}

func (w *watch) read() []int {
	counts := make([]int, len(w.events))
	for i, e := range w.events {
		if w.err == nil && w.meter.blind == "" {
			counts[i], w.err = w.meter.count(w.ctx, e.ID)
		}
	}
	return counts
}

// settled returns how far each count rose. It waits for the first to rise by
// want, and then for all to stand still for twice as long as any effect has
// lagged: a second effect is as late as the first, and only time shows that none is coming.
func (w *watch) settled(want int) (rises []int, entry int) {
	m := &w.meter
	start := time.Now()
	counts := w.read()
	changed := start
	arrived := false
	for w.err == nil && time.Since(start) < 2*m.settle {
		if !arrived && counts[0]-w.before[0] >= want {
			arrived = true
			m.lag = max(m.lag, changed.Sub(start))
		}
		if arrived && time.Since(changed) >= min(max(minQuiet, 2*m.lag), m.settle) || !arrived && time.Since(start) >= m.settle {
			break
		}
		w.err = pause(w.ctx, max(pollGap, time.Since(changed)/4))
		if next := w.read(); !slices.Equal(next, counts) {
			counts = next
			changed = time.Now()
		}
	}
	for i, count := range counts {
		if count < w.before[i] {
			w.err = cmp.Or(w.err, fmt.Errorf("the count from --effects fell from %d to %d. It must count something that only grows", w.before[i], count))
		}
		rises = append(rises, count-w.before[i])
	}
	return rises, w.record(sim.Entry{Kind: sim.NoteEntry, Text: "counted " + words.Count(sum(rises), "new effect")})
}

func sum(counts []int) (total int) {
	for _, count := range counts {
		total += count
	}
	return total
}
