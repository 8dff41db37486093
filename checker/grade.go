package checker

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"hookdojo/internal/engine/sandbox"
)

// Grade builds the package in dir and runs the suite's checks on it. Whatever
// is wrong with the code is in the result; an error means that grading could not be done.
func (s Suite) Grade(ctx context.Context, fsys fs.FS, dir string, opts Options) (Result, error) {
	if _, err := s.narrowedTo(opts.Only); err != nil {
		return Result{}, err
	}
	source, err := sandbox.Load(fsys, dir)
	if err == nil && opts.Modules != nil {
		err = source.Confine(opts.Modules.Versions, opts.Modules.Sums)
	}
	if err != nil {
		return s.refused(err, opts)
	}
	result, err := s.remembered(ctx, source, opts)
	result.Message = strings.TrimSpace(result.Message + " " + source.Notes())
	return result, err
}

// buildAndRun also tells whether the result would be the same on any machine.
// A failed build may not be, as when a module is missing.
func (s Suite) buildAndRun(ctx context.Context, source *sandbox.Source, opts Options) (result Result, repeatable bool, err error) {
	source.OnLibrary = opts.OnLibrary
	program, err := sandbox.Build(ctx, source, s.Role)
	if err != nil {
		result, err = s.refused(err, opts)
		return result, false, err
	}
	defer program.Close()
	result, repeatable, err = s.run(ctx, source, program, opts)
	if source.Unmarked {
		result.Message = strings.TrimSpace(result.Message + " Data races were not looked for, since the code did not compile with the grader's marks in it. They need a go line of 1.18 or later.")
	}
	return result, repeatable, err
}

// refused turns err into a result, if the code is to blame for it.
func (s Suite) refused(err error, opts Options) (Result, error) {
	refusal, ok := errors.AsType[*sandbox.SourceError](err)
	if !ok {
		return Result{}, err
	}
	if s, err = s.narrowedTo(opts.Only); err != nil {
		return Result{}, err
	}
	result := s.Unbuilt(refusal.Summary)
	for _, problem := range refusal.Problems {
		result.Problems = append(result.Problems, Problem(problem))
	}
	return result, nil
}

// narrowedTo keeps one check or piece of advice, unless id is empty.
func (s Suite) narrowedTo(id string) (Suite, error) {
	if id == "" {
		return s, nil
	}
	others := func(c Check) bool { return !strings.EqualFold(c.ID, id) }
	s.Checks = slices.DeleteFunc(slices.Clone(s.Checks), others)
	s.Advice = slices.DeleteFunc(slices.Clone(s.Advice), others)
	if len(s.Checks)+len(s.Advice) == 0 {
		return s, fmt.Errorf("%s has no check %q; `hookdojo check %s --format json` lists them all", s.Name, id, s.Name)
	}
	return s, nil
}

// Run is the second half of [Suite.Grade], for a program that is already built.
func (s Suite) Run(ctx context.Context, source *sandbox.Source, program *sandbox.Program, opts Options) (Result, error) {
	result, _, err := s.run(ctx, source, program, opts)
	return result, err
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

// score counts a point for each check that passes.
func score(name string, outcomes []Outcome) Result {
	result := Result{Name: name, Status: Passed, Checks: outcomes}
	for _, outcome := range outcomes {
		if outcome.Status != Passed {
			result.Status = Failed
		}
		if outcome.Guard {
			continue
		}
		result.MaxScore++
		if outcome.Status == Passed {
			result.Score++
		}
	}
	return result
}
