package tui

import (
	"context"
	"time"

	tea "charm.land/bubbletea/v2"

	"hookdojo/checker"
	"hookdojo/exercises"
)

// tickBacklog is far above any exercise's number of checks, so that the grader
// does not wait for the screen.
const tickBacklog = 1024

// A run is one grading of an exercise, in the background.
type run struct {
	cancel  context.CancelFunc
	started time.Time
	ticks   chan checker.Progress
	ended   chan runEnded
}

// Messages name their run, so that those of a cancelled run can be ignored.
type (
	runAdvanced struct {
		run *run
		checker.Progress
	}
	runEnded struct {
		run    *run
		result checker.Result
		err    error
	}
)

func startRun(s *session, exercise exercises.Exercise) *run {
	ctx, cancel := context.WithCancel(s.ctx)
	r := &run{cancel: cancel, started: time.Now(), ticks: make(chan checker.Progress, tickBacklog), ended: make(chan runEnded, 1)}
	grade := s.Grade
	files := s.Workspace.FS()
	s.work.Go(func() {
		defer cancel()
		tick := func(progress checker.Progress) {
			select {
			case r.ticks <- progress:
			case <-ctx.Done():
			}
		}
		result, err := grade(exercise, ctx, files, checker.Options{Seed: checker.DefaultSeed, Progress: tick})
		r.ended <- runEnded{r, result, err}
	})
	return r
}

// next is a command that waits for the run's next message.
func (r *run) next() tea.Msg {
	select {
	case progress := <-r.ticks:
		return runAdvanced{r, progress}
	case ended := <-r.ended:
		return ended
	}
}
