package checker

import (
	"context"
	"slices"
	"strconv"
	"sync/atomic"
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
	judge   Rule
	byClock *atomic.Bool // if given, it is set when a limit on CPU time strikes
	// lenient overlooks details and narrow misses, and wants only to know whether something else fails.
	lenient  bool
	unshrunk bool // see [Options.Unshrunk]

	watchers []Check // whose Always rules are judged on each history
	suspects []suspect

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

// A suspect is a plan whose history broke an Always rule. It is confirmed and shrunk only if it comes to be reported.
type suspect struct {
	watcher string // the id of the check that has the rule
	plan    sim.Plan
}

// tryAll returns the first run of the check's scenario, or else of its generators, that fails.
func (t *trial) tryAll(suite Suite, check Check, seed uint64) *run {
	everywhere := suite.rules()
	if t.lenient {
		everywhere = suite.substance()
	}
	own := Generator{Write: check.Scenario, Samples: check.Samples, Search: check.Search, Also: check.Also}
	for i, generator := range append([]Generator{own}, check.Generated...) {
		if generator.Write == nil || generator.OnlyIn != "" && generator.OnlyIn != suite.Name {
			continue
		}
		stream := check.ID
		if i > 0 {
			stream += "#" + strconv.Itoa(i)
		}
		rules := slices.Concat(everywhere, generator.Also)
		t.judge = func(h *sim.History) *Violation { return judge(h, rules) }
		for sample := range max(generator.Samples, 1) {
			script := suite.NewScript(seed, stream, sample)
			generator.Write(script)
			if t.lenient {
				forgive(script)
			}
			script.Satisfied = func(h *sim.History) bool { return judge(h, rules) == nil }
			if failed := t.search(script.Plan(), generator.Search); failed != nil || t.err != nil {
				return failed
			}
		}
	}
	return nil
}

func (t *trial) watch(r run) {
	const maxSuspects = 3 // for each watcher, in case the first was only due to late timers
	for _, watcher := range t.watchers {
		if len(watcher.Always) == 0 || r.history.Halt != nil || t.err != nil {
			continue
		}
		known := only(t.suspects, func(s suspect) bool { return s.watcher == watcher.ID })
		if len(known) < maxSuspects && firstBroken(r.history, watcher.Always) != nil {
			t.suspects = append(t.suspects, suspect{watcher.ID, r.plan})
		}
	}
}

func (t *trial) play(plan sim.Plan) run {
	if t.err != nil {
		return run{plan: plan, history: &sim.History{}}
	}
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
	if h.Halt != nil && h.Halt.ByClock && t.byClock != nil {
		t.byClock.Store(true)
	}
	return run{plan, h, t.judge(h)}
}

// confirm plays a failed run again with its timers nearly on time, if any fired late.
func (t *trial) confirm(r run) run {
	if r.violation == nil || r.violation.runaway || !r.history.Skipped {
		return r
	}
	r.plan.Careful = true
	// Timers would stay late for as long as a fault is awaited.
	r.plan.Faults = only(r.plan.Faults, func(f sim.Fault) bool { return !slices.Contains(r.history.Spared, f) })
	return t.play(r.plan)
}

// withTrueTimers plays a failed run again, if it would show the learner a time that a late timer has changed.
func (t *trial) withTrueTimers(r run) run {
	if r.violation.runaway || onTime(r.history, r.violation.entry) {
		return r
	}
	plan := r.plan
	plan.TrueTimers = true
	if again := t.play(plan); again.violation != nil && again.violation.kind == r.violation.kind {
		return again
	}
	return r
}

// search returns the smallest form of the first variation of plan that fails, or nil.
func (t *trial) search(plan sim.Plan, stages []Variation) *run {
	first := t.play(plan)
	t.watch(first)
	// The verdict rests on the plan as the check wrote it. Shrinking only chooses what to show.
	if failed := t.confirm(first); failed.violation != nil && (t.lenient || t.unshrunk) {
		return &failed
	} else if failed.violation != nil {
		if small := t.shrink(first); small.history != first.history {
			small = t.confirm(small)
			if small.violation != nil && small.violation.kind == failed.violation.kind {
				failed = small
			}
		}
		failed = t.withTrueTimers(failed)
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
