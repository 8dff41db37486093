package tui

import (
	"context"
	"sync/atomic"
)

// warming fills Go's build cache while the learner reads, and gives way to any check.
type warming struct {
	cancel context.CancelFunc
	over   atomic.Bool
}

func (w *warming) pause() {
	if w != nil && w.cancel != nil {
		w.cancel()
		w.cancel = nil
	}
}

func (s *session) resumeWarming() {
	w := s.warming
	if w == nil || w.cancel != nil || w.over.Load() {
		return
	}
	ctx, cancel := context.WithCancel(s.ctx)
	w.cancel = cancel
	warm := s.Warm
	s.work.Go(func() {
		_ = warm(ctx) // whatever stops it also stops the first check, which reports it
		if ctx.Err() == nil {
			w.over.Store(true)
		}
	})
}
