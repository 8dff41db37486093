package checker

import (
	"context"
	"time"

	"hookdojo/internal/engine/sandbox"
	"hookdojo/internal/engine/sim"
)

// maxCheckWork is the fuel that all the runs of one check may burn together.
const maxCheckWork = 20_000_000_000

// maxCheckSlowSQL is the CPU time that their slow statements may take together.
const maxCheckSlowSQL = time.Minute

// A trial is one check being tried on one program.
type trial struct {
	ctx     context.Context
	program *sandbox.Program
	check   Check
	work    int64
	slowSQL time.Duration
	err     error // of the tool; once set, every run finds nothing
}

// A run is a plan that has been played and judged.
type run struct {
	plan      sim.Plan
	history   *sim.History
	violation *Violation // nil if all was well
}

func (t *trial) play(plan sim.Plan) run {
	if t.err != nil {
		return run{plan: plan, history: &sim.History{}}
	}
	plan.Satisfied = func(h *sim.History) bool { return judge(h, t.check.Also) == nil }
	h, err := sim.Run(t.ctx, t.program, plan)
	if t.err = err; err != nil {
		return t.play(plan)
	}
	t.work += h.Work
	if t.work > maxCheckWork && h.Halt == nil {
		h.Halt = &sim.Halt{Runaway: true, Reason: "Your code computes far more than the task needs, and was stopped. Look for heavy work at each start or request."}
	}
	t.slowSQL += h.SlowSQL
	if t.slowSQL > maxCheckSlowSQL && h.Halt == nil {
		h.Halt = &sim.Halt{Runaway: true, ByClock: true, Reason: "Your code's SQL takes far more time than the task needs, and was stopped. Look for functions that work on huge values."}
	}
	return run{plan, h, judge(h, t.check.Also)}
}

// confirm plays a failed run again with its timers nearly on time, if any fired late.
func (t *trial) confirm(r run) run {
	if r.violation == nil || r.violation.runaway || !r.history.Skipped {
		return r
	}
	r.plan.Careful = true
	return t.play(r.plan)
}

// search returns the smallest form of the first variation of plan that fails, or nil.
func (t *trial) search(plan sim.Plan, stages []Variation) *run {
	first := t.play(plan)
	// The verdict rests on the plan as the check wrote it. Shrinking only chooses what to show.
	if failed := t.confirm(first); failed.violation != nil {
		if small := t.shrink(first); small.history != first.history {
			small = t.confirm(small)
			if small.violation != nil && small.violation.kind == failed.violation.kind {
				return &small
			}
		}
		return &failed
	}
	if len(stages) == 0 {
		return nil
	}
	for _, varied := range stages[0](plan, first.history) {
		if failed := t.search(varied, stages[1:]); failed != nil || t.err != nil {
			return failed
		}
	}
	return nil
}
