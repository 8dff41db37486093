package checker

import (
	"slices"

	"hookdojo/internal/engine/sim"
)

// maxShrinkRuns bounds the time that one failure may take to explain.
const maxShrinkRuns = 120

// shrink drops faults and steps from a failed run for as long as it fails in the same way.
func (t *trial) shrink(best run) run {
	if best.violation.runaway {
		return best
	}
	runs := 0
	stillFails := func(plan sim.Plan) bool {
		runs++
		if runs > maxShrinkRuns {
			return false
		}
		r := t.play(plan)
		if r.violation == nil || r.violation.runaway || r.violation.kind != best.violation.kind {
			return false
		}
		best = r
		return true
	}
	for size := -1; size != len(best.plan.Steps)+len(best.plan.Faults); {
		size = len(best.plan.Steps) + len(best.plan.Faults)
		for i := len(best.plan.Faults) - 1; i >= 0; i-- {
			plan := best.plan
			plan.Faults = without(plan.Faults, i, i+1)
			stillFails(plan)
		}
		for chunk := (len(best.plan.Steps) + 1) / 2; chunk > 0; chunk /= 2 {
			for end := len(best.plan.Steps); end > 0; end -= chunk {
				for _, plan := range withoutSteps(best.plan, max(end-chunk, 0), end) {
					if stillFails(plan) {
						break
					}
				}
			}
		}
	}
	return best
}

func without[T any](items []T, from, to int) []T { return slices.Concat(items[:from], items[to:]) }

// withoutSteps returns the ways to leave some steps out. Faults are found by
// counting calls, so with fewer steps they may have to strike sooner.
func withoutSteps(plan sim.Plan, from, to int) []sim.Plan {
	if to-from == len(plan.Steps) || slices.ContainsFunc(plan.Steps[from:to], sim.Essential) {
		return nil
	}
	plan.Steps = without(plan.Steps, from, to)
	plans := []sim.Plan{plan}
	for _, sooner := range []int{1, 2, 1 << 30} {
		moved := plan
		moved.Faults = slices.Clone(plan.Faults)
		for i := range moved.Faults {
			moved.Faults[i].Skip = max(moved.Faults[i].Skip-sooner, 0)
		}
		if !slices.Equal(moved.Faults, plans[len(plans)-1].Faults) {
			plans = append(plans, moved)
		}
	}
	return plans
}
