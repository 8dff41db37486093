package checker

import (
	"slices"

	"hookdojo/internal/engine/sim"
)

// These bound the time that one failure may take to explain: by runs, and by the sum of their plans' sizes.
const maxShrinkRuns, maxShrinkSize = 120, 2500

// shrink drops faults, steps and the events of bulky steps from a failed run, for as long as it fails in the same way.
func (t *trial) shrink(best run) run {
	if best.violation.runaway {
		return best
	}
	s := shrinking{trial: t, best: best}
	for size := -1; size != s.size(); {
		size = s.size()
		s.thinSteps()
		s.dropFaults()
		s.dropSteps()
	}
	return s.best
}

type shrinking struct {
	trial        *trial
	best         run
	runs, played int
}

func (s *shrinking) size() int { return s.best.plan.Size() + len(s.best.plan.Faults) }

// adoptFirst makes the first plan that still fails the best.
func (s *shrinking) adoptFirst(plans ...sim.Plan) {
	for _, plan := range plans {
		if s.runs >= maxShrinkRuns || s.played+plan.Size() > maxShrinkSize {
			return
		}
		s.runs++
		s.played += plan.Size()
		if r := s.trial.play(plan); r.violation != nil && !r.violation.runaway && r.violation.kind == s.best.violation.kind {
			s.best = r
			return
		}
	}
}

func (s *shrinking) thinSteps() {
	for i, step := range s.best.plan.Steps {
		var plans []sim.Plan
		for _, smaller := range sim.Smaller(step) {
			plan := s.best.plan
			plan.Steps = slices.Clone(plan.Steps)
			plan.Steps[i] = smaller
			plans = append(plans, plan)
		}
		s.adoptFirst(plans...)
	}
}

func (s *shrinking) dropFaults() {
	for i := len(s.best.plan.Faults) - 1; i >= 0; i-- {
		plan := s.best.plan
		plan.Faults = without(plan.Faults, i, i+1)
		s.adoptFirst(plan)
	}
}

func (s *shrinking) dropSteps() {
	for chunk := (len(s.best.plan.Steps) + 1) / 2; chunk > 0; chunk /= 2 {
		for end := len(s.best.plan.Steps); end > 0; end -= chunk {
			s.adoptFirst(withoutSteps(s.best.plan, max(end-chunk, 0), end)...)
		}
	}
}

func without[T any](items []T, from, to int) []T { return slices.Concat(items[:from], items[to:]) }

// withoutSteps returns the ways to leave some steps out. Faults are found by
// counting calls, so with fewer steps they may have to strike sooner.
func withoutSteps(plan sim.Plan, from, to int) []sim.Plan {
	kept := only(plan.Steps[from:to], sim.Essential)
	if to-from == len(plan.Steps) || len(kept) == to-from {
		return nil
	}
	plan.Steps = slices.Concat(plan.Steps[:from], kept, plan.Steps[to:])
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
