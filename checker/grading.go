package checker

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"hookdojo/internal/engine/sandbox"
	"hookdojo/internal/engine/sim"
)

// maxParallel bounds the memory of a grading, in which each process may take 64 MiB.
const maxParallel = 4

// A grading is a suite being run on one program.
type grading struct {
	suite   Suite   // narrowed to what was asked for
	hosts   []Check // all of the suite's, whose histories the Always rules are judged on
	opts    Options
	source  *sandbox.Source
	program *sandbox.Program

	mu       sync.Mutex
	outcomes []Outcome
	warnings []Outcome            // one for each piece of advice
	suspects map[string][]suspect // of this seed, by the id of the check that they were met in
	slips    map[string]slip      // by the id of a check that has failed
	done     int
	// onlyDetails are the ids of the checks that fail by nothing but a [Detail].
	onlyDetails map[string]bool
	// runawayAt is the first check in which the code went past a limit that
	// later checks would only spend as long on meeting again. They are not run.
	runawayAt      int
	stoppedByClock atomic.Bool // a limit on CPU time struck, which a quicker machine might not have met
}

func (s Suite) run(ctx context.Context, source *sandbox.Source, program *sandbox.Program, opts Options) (result Result, repeatable bool, err error) {
	narrowed, err := s.narrowedTo(opts.Only)
	if err != nil {
		return Result{}, false, err
	}
	checks := narrowed.Checks
	g := &grading{
		suite: narrowed, hosts: s.Checks, opts: opts, source: source, program: program,
		outcomes: narrowed.Outcomes(), warnings: Suite{Checks: narrowed.Advice}.Outcomes(), runawayAt: len(checks), slips: map[string]slip{}, onlyDetails: map[string]bool{},
	}
	for i := 0; i < g.runs() && g.runawayAt == len(checks); i++ {
		if err := g.runSeed(ctx, opts.Seed+uint64(i)); err != nil {
			return Result{}, false, err
		}
	}
	for i := g.runawayAt + 1; i < len(checks); i++ {
		g.outcomes[i].Status = Failed
		g.outcomes[i].Failure = nil
		g.outcomes[i].Message = "Not run, because the code had to be stopped in " + checks[g.runawayAt].ID + "."
	}
	fold(g.outcomes, g.slips)
	result = score(s.Name, g.outcomes)
	if result.Status == Passed {
		result.Checks = append(result.Checks, only(g.warnings, func(o Outcome) bool { return o.Status == Warning })...)
	} else if opts.Only == "" {
		err = g.award(ctx, &result)
	}
	return result, !g.stoppedByClock.Load(), err
}

func (g *grading) runs() int { return max(g.opts.Runs, 1) }

// runSeed runs the checks side by side. Each is a function of the seed alone,
// so the order in which they finish changes nothing.
func (g *grading) runSeed(ctx context.Context, seed uint64) error {
	g.suspects = map[string][]suspect{}
	order := startingOrder(g.suite.Checks, g.opts.First)
	// The first runs alone, so that code that always eats all its memory does so only once.
	for _, batch := range [][]int{order[:min(1, len(order))], order[min(1, len(order)):]} {
		if err := sideBySide(ctx, batch, func(ctx context.Context, i int) error { return g.runCheck(ctx, i, seed) }); err != nil {
			return err
		}
	}
	watchers := slices.DeleteFunc(order, func(i int) bool { return len(g.suite.Checks[i].Always) == 0 })
	if err := sideBySide(ctx, watchers, func(ctx context.Context, i int) error { return g.finishWatching(ctx, i, seed) }); err != nil {
		return err
	}
	if slices.ContainsFunc(g.outcomes, func(o Outcome) bool { return o.Status != Passed }) {
		return nil
	}
	return sideBySide(ctx, startingOrder(g.suite.Advice, nil), func(ctx context.Context, i int) error { return g.advise(ctx, i, seed) })
}

// startingOrder puts plain checks first, since they find most failures at once. Searches
// follow from the last, which tends to be longest, so that no core ends up alone with it.
// Only the suite's first check comes before those that are asked for first.
func startingOrder(checks []Check, first []string) []int {
	var early, plain, searches []int
	for i, check := range checks {
		switch {
		case i == 0 || slices.Contains(first, check.ID):
			early = append(early, i)
		case len(check.Search) == 0:
			plain = append(plain, i)
		default:
			searches = slices.Insert(searches, 0, i)
		}
	}
	return slices.Concat(early, plain, searches)
}

func sideBySide(ctx context.Context, indexes []int, do func(context.Context, int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(min(runtime.GOMAXPROCS(0), maxParallel))
	for _, i := range indexes {
		group.Go(func() (err error) {
			defer func() { // a panic in this goroutine would leave the caller's terminal raw
				if fault := recover(); fault != nil {
					err = fmt.Errorf("a bug in hookdojo stopped a check: %v\n%s", fault, debug.Stack())
				}
			}()
			return do(ctx, i)
		})
	}
	return group.Wait()
}

func (g *grading) runCheck(ctx context.Context, i int, seed uint64) error {
	check := g.suite.Checks[i]
	g.mu.Lock()
	outcome := g.outcomes[i]
	skipped := i > g.runawayAt
	g.mu.Unlock()
	if skipped {
		return nil
	}
	if outcome.Status != Failed { // on an earlier seed
		failed, err := g.try(ctx, check, seed)
		if failed != nil && err == nil && g.opts.Only == "" {
			err = g.weigh(ctx, i, failed, seed)
		}
		if err != nil {
			return err
		}
		outcome = g.conclude(outcome, check, failed, seed)
	}

	g.mu.Lock()
	defer g.mu.Unlock()
	g.outcomes[i] = outcome
	if len(check.Always) == 0 {
		g.announce(outcome)
	}
	return nil
}

// weigh finds out how far a check's failure reaches: whether it is only a detail, or would stop every check.
func (g *grading) weigh(ctx context.Context, i int, failed *run, seed uint64) (err error) {
	check := g.suite.Checks[i]
	var onlyDetails, stopsAll bool
	switch v := failed.violation; {
	case (v.detail || v.narrow) && !check.Guard:
		var breach *Violation
		breach, err = g.breachOfSubstance(ctx, check, seed)
		onlyDetails = breach == nil
	case v.runaway && failed.history.Halt.ByClock:
		stopsAll = true
	case v.runaway && i == 0:
		var h *sim.History
		h, err = g.playOrdinary(ctx, seed)
		stopsAll = err == nil && h.Halt != nil && h.Halt.Runaway
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	g.onlyDetails[check.ID] = onlyDetails
	if stopsAll {
		g.runawayAt = min(g.runawayAt, i)
	}
	return err
}

// finishWatching gives a check with Always rules its verdict, now that the others have run.
func (g *grading) finishWatching(ctx context.Context, i int, seed uint64) error {
	check := g.suite.Checks[i]
	if g.outcomes[i].Status == Passed && i <= g.runawayAt {
		failed, err := g.trySuspects(ctx, check, seed)
		if err != nil {
			return err
		}
		g.outcomes[i] = g.conclude(g.outcomes[i], check, failed, seed)
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	g.announce(g.outcomes[i])
	return nil
}

func (g *grading) advise(ctx context.Context, i int, seed uint64) error {
	advice := g.suite.Advice[i]
	if g.warnings[i].Status == Warning {
		return nil
	}
	failed, err := g.try(ctx, advice, seed)
	if failed == nil && err == nil {
		failed, err = g.trySuspects(ctx, advice, seed)
	}
	if failed != nil {
		g.warnings[i] = g.conclude(g.warnings[i], advice, failed, seed)
		g.warnings[i].Status = Warning
	}
	return err
}

// announce needs g.mu.
func (g *grading) announce(outcome Outcome) {
	g.done++
	if g.opts.Progress != nil {
		g.opts.Progress(Progress{Done: g.done, Total: g.runs() * len(g.suite.Checks), Outcome: outcome})
	}
}

// try returns a run that fails the check, or nil.
func (g *grading) try(ctx context.Context, check Check, seed uint64) (*run, error) {
	t := &trial{ctx: ctx, program: g.program, byClock: &g.stoppedByClock, unshrunk: g.opts.Unshrunk, watchers: slices.Concat(g.suite.Checks, g.suite.Advice)}
	if check.Races != NoRaceSearch {
		raced := t.findRace(g.suite, check, g.hosts, seed)
		return raced, t.err
	}
	failed := t.tryAll(g.suite, check, seed)
	g.mu.Lock()
	g.suspects[check.ID] = t.suspects
	g.mu.Unlock()
	if failed != nil || t.err != nil {
		return failed, t.err
	}
	if check.Source != nil {
		if violation := check.Source(g.source.Parse()); violation != nil {
			return &run{history: &sim.History{}, violation: violation}, nil
		}
	}
	return nil, nil
}

// trySuspects returns the first run of any check that breaks one of watcher's Always rules, or nil.
func (g *grading) trySuspects(ctx context.Context, watcher Check, seed uint64) (*run, error) {
	if len(watcher.Always) == 0 {
		return nil, nil
	}
	for _, host := range g.hostsThatRan() {
		if g.opts.Only != "" && host.ID != watcher.ID && host.Races == NoRaceSearch { // then it has yet to run
			if _, err := g.try(ctx, host, seed); err != nil {
				return nil, err
			}
		}
		g.mu.Lock()
		suspects := only(g.suspects[host.ID], func(s suspect) bool { return s.watcher == watcher.ID })
		g.mu.Unlock()
		for _, s := range suspects {
			t := &trial{ctx: ctx, program: g.program, byClock: &g.stoppedByClock, judge: func(h *sim.History) *Violation { return firstBroken(h, watcher.Always) }}
			if failed := t.search(s.plan, nil); failed != nil || t.err != nil {
				return failed, t.err
			}
		}
	}
	return nil, nil
}

// hostsThatRan leaves out the checks after a runaway, of which only chance decides whether they had begun.
func (g *grading) hostsThatRan() []Check {
	if g.runawayAt < len(g.suite.Checks) {
		return g.suite.Checks[:g.runawayAt+1]
	}
	return g.hosts
}

func (g *grading) conclude(outcome Outcome, check Check, failed *run, seed uint64) Outcome {
	if failed == nil {
		outcome.Status = Passed
		return outcome
	}
	outcome, mistake := g.explain(outcome, check, failed, seed)
	g.mu.Lock()
	defer g.mu.Unlock()
	g.slips[check.ID] = mistake
	return outcome
}
