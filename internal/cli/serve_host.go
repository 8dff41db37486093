package cli

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"time"

	"hookdojo/internal/base/words"
	"hookdojo/internal/course/lab"
	"hookdojo/internal/course/workspace"
	"hookdojo/internal/engine/scheme"
	"hookdojo/internal/engine/sim"
	"hookdojo/internal/tools/capture"
)

// liveTick is how often the handler's clock catches up with the real one.
const liveTick = 10 * time.Millisecond

// A liveHost runs a handler in real time. Only its run goroutine touches the world.
type liveHost struct {
	*serving
	handler  *lab.Handler
	requests chan liveRequest

	world *lab.Realtime // nil once the handler has had to be stopped
	open  map[chan sim.Exchange]bool
	ended []func() // answers, held back until what led to them has been shown
}

type liveRequest struct {
	message scheme.Message
	name    string
	header  http.Header
	answer  chan sim.Exchange
}

func (h *liveHost) forward(ctx context.Context) func(http.ResponseWriter, *http.Request, capture.Request) {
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

func (h *liveHost) run(ctx context.Context, saved func() bool) {
	rebuilt := make(chan *lab.Handler)
	go h.rebuild(ctx, saved, rebuilt)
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
			fmt.Fprintln(h.stdout, "Reloaded, with an empty database.")
		case request := <-h.requests:
			h.begin(ctx, request)
		case <-ticker.C:
			h.catchUp(ctx)
		}
	}
}

// rebuild sends a handler for each save that compiles.
func (h *liveHost) rebuild(ctx context.Context, saved func() bool, rebuilt chan<- *lab.Handler) {
	defer close(rebuilt)
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(workspace.PollInterval):
		}
		if !saved() {
			continue
		}
		switch handler, err := h.build(ctx); {
		case err == nil:
			rebuilt <- handler
		case errors.Is(err, errFailed):
			fmt.Fprintln(h.stdout, "The last code that built is still being served.")
		case ctx.Err() == nil:
			h.note(err.Error())
		}
	}
}

func (h *liveHost) start(ctx context.Context) {
	var err error
	h.open = map[chan sim.Exchange]bool{}
	if h.world, err = lab.OpenRealtime(ctx, h.handler, h.secret, time.Now()); err != nil && ctx.Err() == nil {
		h.note(h.hide(err.Error()))
	}
}

func (h *liveHost) begin(ctx context.Context, request liveRequest) {
	if h.world == nil {
		h.start(ctx)
	}
	if h.catchUp(ctx); h.world == nil {
		close(request.answer)
		return
	}
	h.open[request.answer] = true
	h.world.Begin(request.message, request.name, request.header, func(x *sim.Exchange) {
		delete(h.open, request.answer)
		h.ended = append(h.ended, func() { request.answer <- *x })
	})
}

func (h *liveHost) catchUp(ctx context.Context) {
	if h.world == nil {
		return
	}
	news, err := h.world.CatchUp(time.Now())
	for _, item := range news {
		fmt.Fprint(h.stdout, h.line(item))
	}
	if err == nil {
		h.answer()
		return
	}
	if ctx.Err() == nil {
		fmt.Fprintf(h.stdout, "✗ %s\nThe next request or save starts it again, with an empty database.\n", h.inert(err.Error()))
	}
	h.stop()
}

func (h *liveHost) answer() {
	for _, answer := range h.ended {
		answer()
	}
	h.ended = nil
}

func (h *liveHost) line(item lab.News) string {
	now, styles, text := time.Now().Format(time.TimeOnly), h.stdout.text().Styles, h.inert(words.Clip(h.hide(item.Text), 300))
	switch item.Kind {
	case lab.Arrived:
		return now + " → " + text + "\n"
	case lab.Answered:
		return now + " ← " + text + "\n"
	case lab.Printed:
		return h.quoted([]byte(item.Text))
	case lab.Effect:
		return now + " " + styles.Good.Render("★ "+text) + "\n"
	}
	return now + " " + styles.Faint.Render("· "+text) + "\n"
}

// stop ends the world, and with it every open request.
func (h *liveHost) stop() {
	if h.world != nil {
		h.world.Close()
	}
	h.answer()
	for answer := range h.open {
		close(answer)
	}
	h.world, h.open = nil, nil
}

func (h *liveHost) close() {
	h.stop()
	h.handler.Close()
}
