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
	ticks   chan runAdvanced
	ended   chan runEnded
}

// Messages name their run, so that those of a cancelled run can be ignored.
type (
	runAdvanced struct {
		run *run
		checker.Progress
		libraries int // that the build has had to compile, while no check has begun
	}
	runEnded struct {
		run    *run
		result checker.Result
		err    error
	}
)

// startRun begins with the checks that are named in first.
func startRun(s *session, exercise exercises.Exercise, first ...string) *run {
	s.warming.pause() // or both would compile the same libraries
	ctx, cancel := context.WithCancel(s.ctx)
	r := &run{cancel: cancel, started: time.Now(), ticks: make(chan runAdvanced, tickBacklog), ended: make(chan runEnded, 1)}
	grade := s.Grade
	files := s.Workspace.FS()
	s.work.Go(func() {
		defer cancel()
		tick := func(news runAdvanced) {
			select {
			case r.ticks <- news:
			case <-ctx.Done():
			}
		}
		result, err := grade(exercise, ctx, files, checker.Options{
			Seed: checker.DefaultSeed, First: first,
			Progress:  func(p checker.Progress) { tick(runAdvanced{run: r, Progress: p}) },
			OnLibrary: func(compiled int) { tick(runAdvanced{run: r, libraries: compiled}) },
		})
		r.ended <- runEnded{r, result, err}
	})
	return r
}

// next is a command that waits for the run's next message.
func (r *run) next() tea.Msg {
	select {
	case news := <-r.ticks:
		return news
	case ended := <-r.ended:
		return ended
	}
}
