package lab

import (
	"context"
	"errors"
	"io/fs"
	"path"

	"hookdojo/checker"
	"hookdojo/exercises"
	"hookdojo/internal/engine/sandbox"
)

// A Handler is an exercise's code, built and ready for any number of labs.
type Handler struct {
	suite   checker.Suite
	program *sandbox.Program
}

// Build compiles the exercise's folder in workspace, or its starter if workspace is nil.
// [Refusal] tells whether the code is to blame for an error.
func Build(ctx context.Context, exercise exercises.Exercise, workspace fs.FS) (*Handler, error) {
	if workspace == nil {
		return buildFile(ctx, exercise, exercise.Starter())
	}
	source, err := sandbox.Load(workspace, exercise.Dir())
	if err != nil {
		return nil, err
	}
	return build(ctx, exercise.Suite(), source)
}

func buildFile(ctx context.Context, exercise exercises.Exercise, code []byte) (*Handler, error) {
	return build(ctx, exercise.Suite(), &sandbox.Source{Dir: exercise.Dir(), Files: map[string][]byte{
		"go.mod": []byte(sandbox.GoMod), path.Join(exercise.Dir(), "handler.go"): code,
	}})
}

func build(ctx context.Context, suite checker.Suite, source *sandbox.Source) (*Handler, error) {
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

// Close frees the machine code. Every lab on it must be closed first.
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
