package tui

import (
	"context"
	"io/fs"

	tea "charm.land/bubbletea/v2"

	"hookdojo/exercises"
	"hookdojo/internal/course/lab"
	"hookdojo/internal/tools/live"
)

// A labRun is one build of the code, being played in the background. The screen
// and the run each keep only the other's latest word, so neither ever waits.
type labRun struct {
	ctx    context.Context
	cancel context.CancelFunc
	orders chan labOrder
	news   chan labPlayed
}

// A labOrder is every key pressed since the lab was last restarted.
type labOrder struct {
	restarts int
	keys     []string
}

// labPlayed is how things stand after the first keys of an order, or why nothing could be played.
type labPlayed struct {
	run            *labRun
	restarts, keys int
	state          lab.State
	err            error
}

func startLabRun(s *session, exercise exercises.Exercise, files fs.FS, seed uint64, order labOrder) *labRun {
	ctx, cancel := context.WithCancel(s.ctx)
	r := &labRun{ctx: ctx, cancel: cancel, orders: make(chan labOrder, 1), news: make(chan labPlayed, 1)}
	s.work.Go(func() {
		handler, err := live.Build(ctx, exercise, files)
		if err == nil {
			defer handler.Close()
		}
		for err == nil {
			order, err = r.play(handler, seed, order)
		}
		replaceWith(r.news, labPlayed{run: r, err: err})
	})
	return r
}

// play follows the orders in one lab, and returns the first that is for another.
func (r *labRun) play(handler *live.Handler, seed uint64, order labOrder) (labOrder, error) {
	l, err := lab.Open(r.ctx, handler, seed)
	if err != nil {
		return order, err
	}
	defer l.Close()
	for restarts, played := order.restarts, 0; order.restarts == restarts && r.ctx.Err() == nil; {
		replaceWith(r.news, labPlayed{run: r, restarts: restarts, keys: played, state: l.State()})
		if played < len(order.keys) && len(r.orders) == 0 {
			l.Press(order.keys[played])
			played++
			continue
		}
		select {
		case order = <-r.orders:
		case <-r.ctx.Done():
		}
	}
	return order, r.ctx.Err()
}

// next is a command that waits for the run's next message.
func (r *labRun) next() tea.Msg {
	select {
	case played := <-r.news:
		return played
	case <-r.ctx.Done():
		return nil
	}
}

// replaceWith puts value in a channel that has room for one and no other sender.
func replaceWith[T any](slot chan T, value T) {
	select {
	case <-slot:
	default:
	}
	slot <- value
}
