package tui

import (
	"context"
	"errors"
	"slices"
	"sync"

	"hookdojo/internal/course/workspace"
)

// A saver writes changes of progress in order and in the background, so that
// neither a slow disk nor another copy's lock holds up a key.
type saver struct {
	news chan struct{} // signals that there is something to collect

	mu      sync.Mutex
	queue   []func(*workspace.Progress) // not empty while drain runs
	stored  *workspace.Progress         // as last written, with other copies' changes
	problem error                       // of the last attempt
}

// progressSaved says that the saver has something to collect.
type progressSaved struct{}

// add reports whether the caller must start drain.
func (s *saver) add(change func(*workspace.Progress)) (idle bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.queue = append(s.queue, change)
	s.stored = nil
	return len(s.queue) == 1
}

// drain saves until the queue is empty. It waits out a busy lock for as long as ctx lasts.
func (s *saver) drain(ctx context.Context, w *workspace.Workspace) {
	for more := true; more; {
		s.mu.Lock()
		batch := slices.Clone(s.queue)
		s.mu.Unlock()

		stored, err := w.Update(func(p *workspace.Progress) {
			for _, change := range batch {
				change(p)
			}
		})

		s.mu.Lock()
		if !errors.Is(err, workspace.ErrBusy) || ctx.Err() != nil {
			s.queue = s.queue[len(batch):]
		}
		more = len(s.queue) > 0
		s.problem = err
		if !more && err == nil {
			s.stored = &stored
		}
		s.mu.Unlock()
		select {
		case s.news <- struct{}{}:
		default:
		}
	}
}

// collect returns the stored progress, unless changes are still on their way to it.
func (s *saver) collect() (stored *workspace.Progress, problem error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	stored = s.stored
	problem = s.problem
	s.stored = nil
	s.problem = nil
	return stored, problem
}
