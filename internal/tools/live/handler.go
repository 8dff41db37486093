// Package live runs an exercise's handler in a world that someone drives by
// hand, as the lab and serve do. It judges nothing.
package live

import (
	"context"
	"errors"
	"io/fs"
	"testing/fstest"

	"hookdojo/checker"
	"hookdojo/exercises"
	"hookdojo/internal/engine/sandbox"
)

// A Handler is an exercise's code, built and ready for any number of worlds.
type Handler struct {
	Suite   checker.Suite
	program *sandbox.Program
}

// Build compiles the exercise's folder in workspace, or its starter if workspace is nil.
// [Refusal] tells whether the code is to blame for an error.
func Build(ctx context.Context, exercise exercises.Exercise, workspace fs.FS) (*Handler, error) {
	if workspace == nil {
		workspace = fstest.MapFS{exercise.Dir() + "/handler.go": {Data: exercise.Starter()}}
	}
	source, err := sandbox.Load(workspace, exercise.Dir())
	if err != nil {
		return nil, err
	}
	suite := exercise.Suite()
	program, err := sandbox.Build(ctx, source, suite.Role)
	if err != nil {
		return nil, err
	}
	if err := program.Complete(ctx); err != nil {
		program.Close()
		return nil, err
	}
	return &Handler{suite, program}, nil
}

// Close frees the machine code. Every world on it must be closed first.
func (h *Handler) Close() { h.program.Close() }

// Refusal returns the compiler's complaints, if err from [Build] is the code's fault.
func Refusal(err error) (checker.Result, bool) {
	refusal, ok := errors.AsType[*sandbox.SourceError](err)
	if !ok {
		return checker.Result{}, false
	}
	result := checker.Result{Status: checker.Error, Message: refusal.Summary}
	for _, problem := range refusal.Problems {
		result.Problems = append(result.Problems, checker.Problem(problem))
	}
	return result, true
}
