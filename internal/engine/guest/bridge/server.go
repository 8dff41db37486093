//go:build wasip1

package bridge

import (
	"context"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"time"

	"hookdojo/internal/engine/guest/wire"
)

var withServer = func(ctx context.Context) context.Context { return ctx }

// OfferServer puts an http.Server in each request's context, as net/http does.
// That type brings all of TLS into a program, so only one that could look for it calls this.
func OfferServer() {
	withServer = func(ctx context.Context) context.Context {
		return context.WithValue(ctx, http.ServerContextKey, &http.Server{})
	}
}

// serveRequest takes the id first, so that a stack trace shows which request a goroutine serves.
//
//go:noinline
func serveRequest(id int64, ctx context.Context, handler http.Handler, m wire.Message) {
	target, err := url.Parse(m.Text(1))
	if err != nil {
		panic(err)
	}
	ctx = withServer(ctx)
	ctx = context.WithValue(ctx, http.LocalAddrContextKey, &net.TCPAddr{IP: net.IPv4(192, 0, 2, 2), Port: 8080})
	ctx, cancel := context.WithCancel(ctx)
	endless := m.Int(2) == wire.Endless || m.Int(2) > int64(len(m.Bytes(3)))
	body := &requestBody{id: id, rest: m.Bytes(3), endless: endless, hungUp: ctx.Done(), hangUp: cancel}
	r := &http.Request{
		Method: m.Text(0), Host: target.Host, RequestURI: target.RequestURI(),
		Proto: "HTTP/1.1", ProtoMajor: 1, ProtoMinor: 1, RemoteAddr: "192.0.2.1:49152",
		ContentLength: m.Int(2), Body: body, Header: m.Header(4),
	}
	target.Scheme = ""
	target.Host = "" // a server sees only the path and query
	r.URL = target
	if r.ContentLength == 0 {
		r.Body = http.NoBody
	}
	if r.ContentLength < 0 {
		r.ContentLength = -1
		r.TransferEncoding = []string{"chunked"}
	}

	w := &responseWriter{id: id, header: make(http.Header), request: body, head: r.Method == http.MethodHead}
	returned := false
	defer func() {
		cancel()
		body.Close()
		if returned {
			w.Flush()
		} else {
			w.abort(recover())
		}
	}()
	handler.ServeHTTP(w, r.WithContext(ctx))
	returned = true
}

// A requestBody arrives in pieces, as one from a socket does, and is gone once
// the handler has answered.
type requestBody struct {
	id                   int64
	rest                 []byte
	endless              bool
	begun, ended, closed bool

	hungUp   <-chan struct{}
	hangUp   func() // ends the request's context, as a failed read from the socket does
	deadline *time.Timer
	late     bool // the deadline has passed
}

func (b *requestBody) Read(p []byte) (int, error) {
	const packet = 1400
	if b.ended {
		send(wire.New(wire.BodyUsedUp, b.id))
	}
	switch {
	case b.closed:
		return 0, http.ErrBodyReadAfterClose
	case b.late && b.begun && !b.ended: // the first packet came with the header
		b.hangUp()
		return 0, os.ErrDeadlineExceeded
	case len(b.rest) == 0 && b.endless:
		return 0, b.awaitEnd()
	}
	n := copy(p, b.rest[:min(packet, len(b.rest))])
	b.rest = b.rest[n:]
	b.begun = true
	if len(b.rest) > 0 || b.endless {
		return n, nil
	}
	if !b.ended && b.deadline != nil {
		b.deadline.Stop() // net/http clears it at the end of the body
	}
	b.ended = true
	return n, io.EOF
}

func (b *requestBody) awaitEnd() error {
	<-b.hungUp
	if b.late {
		return os.ErrDeadlineExceeded
	}
	return io.ErrUnexpectedEOF
}

func (b *requestBody) setDeadline(at time.Time) {
	if b.deadline != nil {
		b.deadline.Stop()
	}
	b.late = false
	expire := func() {
		b.late = true
		if waiting := b.ended || b.endless && len(b.rest) == 0; waiting {
			b.hangUp()
		}
	}
	switch left := time.Until(at); {
	case at.IsZero():
	case left <= 0:
		expire()
	default:
		b.deadline = time.AfterFunc(left, expire)
	}
}

func (b *requestBody) Close() error {
	b.closed = true
	return nil
}
