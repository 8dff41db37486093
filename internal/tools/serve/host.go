package serve

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"time"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/scheme"
	"hookdojo/internal/engine/sim"
	"hookdojo/internal/tools/capture"
	"hookdojo/internal/tools/listen"
	"hookdojo/internal/tools/live"
)

// liveTick is how often the handler's clock catches up with the real one.
const liveTick = 10 * time.Millisecond

// A host runs a handler in real time. Only its run goroutine touches the world.
type host struct {
	Server
	handler  *live.Handler
	requests chan liveRequest

	world *realtime // nil once the handler has had to be stopped
	open  map[chan sim.Exchange]bool
	ended []func() // answers, held back until what led to them has been shown
}

type liveRequest struct {
	message scheme.Message
	name    string
	header  http.Header
	answer  chan sim.Exchange
}

func (h *host) forward(ctx context.Context) listen.Answerer {
	return func(w http.ResponseWriter, r *http.Request, whole capture.Request) {
		request := liveRequest{
			scheme.Message{Method: r.Method, URL: "http://" + r.Host + r.URL.RequestURI(), Body: whole.Body},
			r.Method + " " + r.URL.RequestURI(), r.Header.Clone(), make(chan sim.Exchange, 1),
		}
		var x sim.Exchange
		select {
		case h.requests <- request:
			select {
			case x = <-request.answer:
			case <-ctx.Done():
			}
		case <-ctx.Done():
		}
		switch {
		case x.NoAnswer == sim.TimedOut:
			http.Error(w, "hookdojo: the handler did not answer before the provider's deadline", http.StatusGatewayTimeout)
		case x.Status < http.StatusOK:
			http.Error(w, "hookdojo: the handler gave no answer; see the terminal that serves it", http.StatusBadGateway)
		default:
			maps.Copy(w.Header(), x.Header)
			w.WriteHeader(x.Status)
			_, _ = w.Write(x.Body) // the caller may have gone
		}
	}
}

func (h *host) run(ctx context.Context) {
	rebuilt := make(chan *live.Handler)
	go h.rebuild(ctx, rebuilt)
	ticker := time.NewTicker(liveTick)
	defer ticker.Stop()
	h.start(ctx)
	for {
		select {
		case handler, more := <-rebuilt:
			if !more { // ctx has ended, and no build is under way
				return
			}
			h.close()
			h.handler = handler
			h.start(ctx)
			fmt.Fprintln(h.Console.Out, "Reloaded, with an empty database.")
		case request := <-h.requests:
			h.begin(ctx, request)
		case <-ticker.C:
			h.catchUp(ctx)
		}
	}
}

// rebuild sends a handler for each save that compiles.
func (h *host) rebuild(ctx context.Context, rebuilt chan<- *live.Handler) {
	defer close(rebuilt)
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(h.PollInterval):
		}
		if !h.Saved() {
			continue
		}
		handler, err := h.Build(ctx)
		switch {
		case err == nil:
			rebuilt <- handler
		case errors.Is(err, ErrNotBuilt):
			fmt.Fprintln(h.Console.Out, "The last code that built is still being served.")
		case ctx.Err() == nil:
			h.Console.Note(err.Error())
		}
	}
}

func (h *host) start(ctx context.Context) {
	var err error
	h.open = map[chan sim.Exchange]bool{}
	if h.world, err = openRealtime(ctx, h.handler, h.Secret, time.Now()); err != nil && ctx.Err() == nil {
		h.Console.Note(h.Console.Secrets.Hide(err.Error()))
	}
}

func (h *host) begin(ctx context.Context, request liveRequest) {
	if h.world == nil {
		h.start(ctx)
	}
	h.catchUp(ctx)
	if h.world == nil {
		close(request.answer)
		return
	}
	h.open[request.answer] = true
	h.world.Begin(request.message, request.name, request.header, func(x *sim.Exchange) {
		delete(h.open, request.answer)
		h.ended = append(h.ended, func() { request.answer <- *x })
	})
}

func (h *host) catchUp(ctx context.Context) {
	if h.world == nil {
		return
	}
	news, err := h.world.CatchUp(time.Now())
	for _, item := range news {
		fmt.Fprint(h.Console.Out, h.line(item))
	}
	if err == nil {
		h.answer()
		return
	}
	if ctx.Err() == nil {
		fmt.Fprintf(h.Console.Out, "✗ %s\nThe next request or save starts it again, with an empty database.\n", h.Console.Inert(err.Error()))
	}
	h.stop()
}

func (h *host) answer() {
	for _, answer := range h.ended {
		answer()
	}
	h.ended = nil
}

func (h *host) line(item News) string {
	const longest = 300
	now := time.Now().Format(time.TimeOnly)
	styles := h.Console.Text.Styles
	text := h.Console.Inert(words.Clip(h.Console.Secrets.Hide(item.Text), longest))
	switch item.Kind {
	case Arrived:
		return now + " → " + text + "\n"
	case Answered:
		return now + " ← " + text + "\n"
	case Printed:
		return h.Console.Quoted([]byte(item.Text))
	case Effect:
		return now + " " + styles.Good.Render("★ "+text) + "\n"
	}
	return now + " " + styles.Faint.Render("· "+text) + "\n"
}

// stop ends the world, and with it every open request.
func (h *host) stop() {
	if h.world != nil {
		h.world.Close()
	}
	h.answer()
	for answer := range h.open {
		close(answer)
	}
	h.world = nil
	h.open = nil
}

func (h *host) close() {
	h.stop()
	h.handler.Close()
}
