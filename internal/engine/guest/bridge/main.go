//go:build wasip1

package bridge

import (
	"context"
	"database/sql"
	"net/http"
	"runtime"

	"hookdojo/internal/engine/guest/shop"
	"hookdojo/internal/engine/guest/watch"
	"hookdojo/internal/engine/guest/wire"
)

// ServeReceiver runs a receiver until the simulation kills the process.
func ServeReceiver(newHandler func(shop.Env) (http.Handler, error)) {
	serve(func(l *link, secret string) (http.Handler, error) {
		return newHandler(shop.Env{Secret: secret, DB: sql.OpenDB(connector{l}), Mail: mailer{l}, Provider: provider{l}})
	})
}

func serve(start func(l *link, secret string) (http.Handler, error)) {
	l := newLink()
	watch.Connect(watch.Link{Send: send, Hold: func(site string) { _, _ = l.call(context.Background(), wire.Hold, site) }}) // it cannot fail
	var handler http.Handler
	hangUps := make(map[int64]context.CancelFunc)
	for {
		m, err := l.receive()
		if err != nil {
			panic(err)
		}
		switch m.Op {
		case wire.Start:
			// New may make calls, and this loop must be free to pass on their replies.
			go func() {
				started := wire.New(wire.Started, 0)
				h, err := start(l, m.Text(0))
				if err != nil {
					started.Err = "New returned an error: " + err.Error()
				} else if h == nil {
					started.Err = "New returned a nil http.Handler and no error"
				}
				handler = h
				send(started)
			}()
		case wire.Request:
			ctx, cancel := context.WithCancel(context.Background())
			hangUps[m.ID] = cancel
			go serveRequest(m.ID, ctx, handler, m)
		case wire.HangUp:
			if cancel, ok := hangUps[m.ID]; ok {
				delete(hangUps, m.ID)
				cancel()
			}
		case wire.Reply:
			l.resolve(m)
		case wire.Watch:
			watch.Begin(m)
		case wire.Inspect:
			stacks := make([]byte, 256<<10)
			send(wire.New(wire.Stacks, 0, string(stacks[:runtime.Stack(stacks, true)])))
		}
	}
}
