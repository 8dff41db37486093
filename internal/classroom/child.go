package classroom

import (
	"cmp"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"runtime/debug"
	"runtime/metrics"
	"strings"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/base/cache"
	"hookdojo/internal/base/cputime"
	"hookdojo/internal/classroom/submission"
	"hookdojo/internal/engine/sandbox"
)

// limits hold for one child, apart from its build. They stop what the
// simulation's own cannot, such as a single SQL function that runs for minutes.
type limits struct {
	CPU    time.Duration
	Memory uint64 // in bytes
}

func usualLimits() limits { return limits{CPU: 3 * time.Minute, Memory: 1 << 30} }

// tidyTime is how long work that has been told to stop may take to do so.
const tidyTime = 2 * time.Second

// Child does the one task on input, and answers on output. The process must
// exit when it returns, since work that cannot be interrupted may still be running.
func Child(ctx context.Context, input io.Reader, output io.Writer) error {
	var t task
	if err := gob.NewDecoder(input).Decode(&t); err != nil {
		return fmt.Errorf("%s is run by hookdojo grade, not by hand: %w", ChildCommand, err)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		_, _ = io.Copy(io.Discard, input)
		cancel()
	}()
	debug.SetMemoryLimit(int64(t.Limits.Memory / 2)) // so that garbage does not count against the limit

	answered := make(chan answer, 1)
	go func() { answered <- t.do(ctx) }()
	for tick := time.Tick(100 * time.Millisecond); ; {
		var a answer
		select {
		case a = <-answered:
			return gob.NewEncoder(output).Encode(a)
		case <-ctx.Done():
			a = t.fault(ctx.Err())
		case <-tick:
			why := t.Limits.exceeded()
			if why == "" {
				continue
			}
			a = t.stopped(why)
			if sandbox.OnlyInterprets() {
				a = t.fault(errors.New("this machine runs code in an interpreter, which is too slow and too large for the limits of grade. Use an amd64 or arm64 machine"))
			}
		}
		cancel()
		select {
		case <-answered:
		case <-time.After(tidyTime):
		}
		return gob.NewEncoder(output).Encode(a)
	}
}

func (t task) do(ctx context.Context) answer {
	shelf := submission.Shelf{Assigned: t.Names}
	defer shelf.Close()
	work, err := shelf.Open(t.Entry)
	if errors.Is(err, submission.ErrDenied) {
		return t.fault(err)
	} else if err != nil {
		a := t.unbuilt(err.Error())
		a.Message = err.Error()
		return a
	}
	defer work.Close()
	workspace, remark, err := work.Workspace(t.Exercise, len(t.Names) == 1)
	if errors.Is(err, submission.ErrDenied) {
		return t.fault(err)
	} else if err != nil {
		a := t.unbuilt(err.Error())
		a.Absent = submission.IsAbsence(err)
		return a
	}
	if t.Key.Unknown {
		return t.unbuilt(t.Key.Remark)
	}
	result, err := t.Exercise.Check(ctx, workspace, checker.Options{Seed: t.Seed, Modules: &t.Modules, CacheDir: cache.Dir()})
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return t.fault(err)
	}
	result.Message = strings.TrimSpace(strings.TrimSpace(t.Key.Remark+" "+remark) + " " + result.Message)
	handler, err := fs.ReadFile(workspace, t.Exercise.Dir()+"/handler.go")
	return answer{Result: result, Untouched: err == nil && result.Score == 0 && t.Exercise.Untouched(handler)}
}

// exceeded says which limit this process is past, if any.
func (l limits) exceeded() string {
	memory := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(memory)
	switch {
	case cputime.Used() > l.CPU:
		return fmt.Sprintf("Grading was stopped after %v of CPU time. Look for SQL that works on huge values, or heavy work in each request.", l.CPU)
	case memory[0].Value.Uint64()-memory[1].Value.Uint64() > l.Memory:
		return fmt.Sprintf("Grading was stopped at %d MiB of memory. Look for huge values in SQL, mail or answers.", l.Memory>>20)
	}
	return ""
}
