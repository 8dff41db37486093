// Package serve puts a learner's handler on a local port, in real time.
package serve

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"time"

	"hookdojo/exercises"
	"hookdojo/internal/engine/sim"
	"hookdojo/internal/tools/capture"
	"hookdojo/internal/tools/console"
	"hookdojo/internal/tools/listen"
	"hookdojo/internal/tools/live"
)

// ErrNotBuilt means that the compiler's complaints have been shown.
var ErrNotBuilt = errors.New("the code does not build")

// A Server says what to serve, and where to show what happens.
type Server struct {
	Console   console.Console
	Exercise  exercises.Exercise
	Workspace fs.FS // nil for the starter
	Secret    string
	// Saved reports each save once. It is asked at every PollInterval.
	Saved        func() bool
	PollInterval time.Duration
}

// Run serves handler, and then each later build, until ctx ends. It closes them all.
func (s Server) Run(ctx context.Context, listener net.Listener, handler *live.Handler) error {
	h := &host{Server: s, handler: handler, requests: make(chan liveRequest)}
	defer h.close()
	ctx, stop := context.WithCancel(ctx)
	received := make(chan error, 1)
	go func() {
		defer stop()
		received <- listen.Receive(ctx, listener, s.Console.Note, h.forward(ctx))
	}()
	h.run(ctx)
	return <-received
}

// Build compiles the code as it now is.
func (s Server) Build(ctx context.Context) (*live.Handler, error) {
	handler, err := live.Build(ctx, s.Exercise, s.Workspace)
	if refusal, ok := live.Refusal(err); ok {
		fmt.Fprintln(s.Console.Out, "✗ "+s.Exercise.Name+"\n"+s.Console.Secrets.Hide(s.Console.Text.Problems(refusal)))
		return nil, ErrNotBuilt
	}
	return handler, err
}

// Example returns an unsigned request that calls for an effect of a receiver.
func Example(ctx context.Context, handler *live.Handler, now time.Time) (capture.Request, error) {
	world, script, err := handler.Open(ctx, live.Options{Seed: uint64(now.UnixNano()), Epoch: now})
	if err != nil {
		return capture.Request{}, err
	}
	defer world.Close()
	world.Do(sim.Delivery{Event: live.Earning(handler.Suite, script), Timing: sim.AtOnce})
	attempts := world.History().Attempts
	if len(attempts) == 0 {
		return capture.Request{}, errors.Join(errors.New("the handler took no request"), world.Err())
	}
	made := attempts[0].Request
	made.Header.Del(script.Scheme.SignatureHeader)
	return capture.Request{Method: made.Method, Target: made.URL, Header: made.Header, Body: made.Body}, nil
}
