package checker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sandbox"
	"hookdojo/internal/engine/sim"
)

// Grade builds the package in dir and runs the suite's checks on it. Whatever
// is wrong with the code is in the result; an error means that grading could not be done.
func (s Suite) Grade(ctx context.Context, fsys fs.FS, dir string, opts Options) (Result, error) {
	s, err := s.only(opts.Only)
	if err != nil {
		return Result{}, err
	}
	source, err := sandbox.Load(fsys, dir)
	if err != nil {
		return s.refused(err)
	}
	result, err := s.remembered(ctx, source, opts)
	result.Message = strings.TrimSpace(result.Message + " " + source.Notes())
	return result, err
}

// buildAndRun also tells whether the result would be the same on any machine.
// A failed build may not be, as when a module is missing.
func (s Suite) buildAndRun(ctx context.Context, source *sandbox.Source, opts Options) (result Result, repeatable bool, err error) {
	program, err := sandbox.Build(ctx, source, s.Role)
	if err != nil {
		result, err = s.refused(err)
		return result, false, err
	}
	defer program.Close()
	return s.run(ctx, source, program, opts)
}

// refused turns err into a result, if the code is to blame for it.
func (s Suite) refused(err error) (Result, error) {
	refusal, ok := errors.AsType[*sandbox.SourceError](err)
	if !ok {
		return Result{}, err
	}
	result := s.Unbuilt(refusal.Summary)
	for _, problem := range refusal.Problems {
		result.Problems = append(result.Problems, Problem(problem))
	}
	return result, nil
}

// only narrows the suite to one check, unless id is empty.
func (s Suite) only(id string) (Suite, error) {
	if id == "" {
		return s, nil
	}
	i := slices.IndexFunc(s.Checks, func(c Check) bool { return strings.EqualFold(c.ID, id) })
	if i < 0 {
		return s, fmt.Errorf("%s has no check %q; `hookdojo check %s --format json` lists them all", s.Name, id, s.Name)
	}
	s.Checks = s.Checks[i : i+1]
	return s, nil
}

// Run is the second half of [Suite.Grade], for a program that is already built.
func (s Suite) Run(ctx context.Context, source *sandbox.Source, program *sandbox.Program, opts Options) (Result, error) {
	s, err := s.only(opts.Only)
	if err != nil {
		return Result{}, err
	}
	result, _, err := s.run(ctx, source, program, opts)
	return result, err
}

func (s Suite) run(ctx context.Context, source *sandbox.Source, program *sandbox.Program, opts Options) (result Result, repeatable bool, err error) {
	g := grading{Suite: s, opts: opts, source: source, program: program, outcomes: s.Outcomes(), runawayAt: len(s.Checks)}
	for i := 0; i < g.runs() && g.runawayAt == len(s.Checks); i++ {
		if err := g.runSeed(ctx, opts.Seed+uint64(i)); err != nil {
			return Result{}, false, err
		}
	}
	for i := g.runawayAt + 1; i < len(s.Checks); i++ {
		g.outcomes[i].Status = Failed
		g.outcomes[i].Failure = nil
		g.outcomes[i].Message = "Not run, because the code had to be stopped in " + s.Checks[g.runawayAt].ID + "."
	}
	return score(s.Name, g.outcomes), !g.stoppedByClock, nil
}

// Unbuilt returns the result for work that could not be run at all.
func (s Suite) Unbuilt(why string) Result {
	outcomes := s.Outcomes()
	for i := range outcomes {
		outcomes[i].Status = Failed
		outcomes[i].Message = "Not run, because the code could not be built."
	}
	result := score(s.Name, outcomes)
	result.Status = Error
	result.Message = why
	return result
}

func score(name string, outcomes []Outcome) Result {
	result := Result{Name: name, Status: Passed, Checks: outcomes}
	brokenGuard := ""
	for _, outcome := range outcomes {
		passed := outcome.Status == Passed
		if !passed {
			result.Status = Failed
		}
		switch {
		case !outcome.Guard && passed:
			result.Score++
			result.MaxScore++
		case !outcome.Guard:
			result.MaxScore++
		case !passed && brokenGuard == "":
			brokenGuard = outcome.ID
		}
	}
	if brokenGuard != "" && result.Score > 0 {
		result.Message = fmt.Sprintf("%s earned, but none counts until the guard %s passes.", words.Count(result.Score, "point"), brokenGuard)
		result.Score = 0
	}
	return result
}

// A grading is a suite being run on one program.
type grading struct {
	Suite
	opts    Options
	source  *sandbox.Source
	program *sandbox.Program

	mu       sync.Mutex
	outcomes []Outcome
	done     int
	// runawayAt is the first check in which the code went past a limit. Later
	// checks would each take as long to find the same, so they are not run.
	runawayAt      int
	stoppedByClock bool // a limit on CPU time struck, which a quicker machine might not have met
}

func (g *grading) runs() int { return max(g.opts.Runs, 1) }

// maxParallel bounds the memory of a grading, in which each process may take 64 MiB.
const maxParallel = 4

// runSeed runs the checks side by side. Each is a function of the seed alone,
// so the order in which they finish changes nothing.
func (g *grading) runSeed(ctx context.Context, seed uint64) error {
	// The first runs alone, so that code that always eats all its memory does so only once.
	if err := g.runCheck(ctx, 0, seed); err != nil {
		return err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(min(runtime.GOMAXPROCS(0), maxParallel))
	// Plain checks go first, since they find most failures at once. Searches
	// follow from the last, which tends to be longest, so that no core ends up alone with it.
	var plain, searches []int
	for i := 1; i < len(g.Checks); i++ {
		if len(g.Checks[i].Search) == 0 {
			plain = append(plain, i)
		} else {
			searches = slices.Insert(searches, 0, i)
		}
	}
	for _, i := range append(plain, searches...) {
		group.Go(func() error { return g.runCheck(ctx, i, seed) })
	}
	return group.Wait()
}

func (g *grading) runCheck(ctx context.Context, i int, seed uint64) (err error) {
	defer func() { // a panic in this goroutine would leave the caller's terminal raw
		if fault := recover(); fault != nil {
			err = fmt.Errorf("a bug in hookdojo stopped the check %s on seed %d: %v\n%s", g.Checks[i].ID, seed, fault, debug.Stack())
		}
	}()
	g.mu.Lock()
	outcome := g.outcomes[i]
	skipped := i > g.runawayAt
	g.mu.Unlock()
	if skipped {
		return nil
	}
	var halt sim.Halt
	if outcome.Status != Failed { // on an earlier seed
		failed, err := g.try(ctx, g.Checks[i], seed)
		if err != nil {
			return err
		}
		outcome.Status = Passed
		if failed != nil {
			outcome.Status = Failed
			outcome.Message = failed.violation.message
			outcome.Failure = g.explain(g.Checks[i], failed, seed)
			if failed.history.Halt != nil {
				halt = *failed.history.Halt
			}
		}
	}

	g.mu.Lock()
	defer g.mu.Unlock()
	g.outcomes[i] = outcome
	g.stoppedByClock = g.stoppedByClock || halt.ByClock
	if halt.Runaway {
		g.runawayAt = min(g.runawayAt, i)
	}
	g.done++
	if g.opts.Progress != nil {
		g.opts.Progress(Progress{Done: g.done, Total: g.runs() * len(g.Checks), Outcome: outcome})
	}
	return nil
}

// try returns a run that fails the check, or nil.
func (g *grading) try(ctx context.Context, check Check, seed uint64) (*run, error) {
	check.Also = slices.Concat(g.Rules, check.Also)
	t := &trial{ctx: ctx, program: g.program, check: check}
	for sample := range max(check.Samples, 1) {
		script := NewScript(seed, check.ID, sample)
		if g.Prepare != nil {
			g.Prepare(script)
		}
		check.Scenario(script)
		if failed := t.search(script.Plan(), check.Search); failed != nil || t.err != nil {
			return failed, t.err
		}
	}
	if check.Source != nil {
		if violation := check.Source(g.source.Parse()); violation != nil {
			return &run{history: &sim.History{}, violation: violation}, nil
		}
	}
	return nil, nil
}

func (g *grading) explain(check Check, failed *run, seed uint64) *Failure {
	v := failed.violation
	return &Failure{
		Why: cmp.Or(v.why, check.Why), Lesson: cmp.Or(v.lesson, check.Lesson), File: v.place.File, Line: v.place.Line, Lanes: g.Lanes,
		Timeline:  timeline(failed.history, v.entry),
		Output:    printed(failed.history, v.entry),
		Reproduce: fmt.Sprintf("hookdojo check %s --only %s --seed %d", g.Name, check.ID, seed),
	}
}
