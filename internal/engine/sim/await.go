package sim

import (
	"slices"
	"time"
)

// The steps in this file follow a sender's own timing, which a plan cannot know in advance.

// AwaitRequest is a step that ends as the sender begins its Nth request, or else after Within.
type AwaitRequest struct {
	Nth    int
	Within time.Duration
}

func (s AwaitRequest) run(w *World) {
	w.await(s.Within, func() bool { return len(w.history.Outbound) >= s.Nth })
}

// Lull is a step that ends when the sender has had time to record its last attempt, and is not preparing another.
type Lull struct{}

func (Lull) run(w *World) {
	const rest, rounds = 10 * time.Second, 30
	recent := func(out *Outbound) bool { return out.Open || w.now()-out.End < rest }
	for range rounds {
		w.Advance(rest)
		w.await(time.Second, func() bool {
			return !slices.ContainsFunc(w.replicas, func(r *replica) bool { return len(r.calls) > 0 })
		})
		if !slices.ContainsFunc(w.history.Outbound, recent) {
			return
		}
	}
}
