//go:build wasip1

package bridge

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"runtime/debug"
	"time"

	"hookdojo/internal/engine/guest/wire"
)

// maxReplyBody is as much of a response as the simulation's clients read.
const maxReplyBody = 1 << 20

// serveRequest takes the id first, so that a stack trace shows which request a goroutine serves.
//
//go:noinline
func serveRequest(id int64, ctx context.Context, handler http.Handler, m wire.Message) {
	target, err := url.Parse(m.Text(1))
	if err != nil {
		panic(err)
	}
	ctx, cancel := context.WithCancel(ctx)
	body := &requestBody{rest: m.Bytes(3)}
	r := &http.Request{
		Method: m.Text(0), Host: target.Host, RequestURI: target.RequestURI(),
		Proto: "HTTP/1.1", ProtoMajor: 1, ProtoMinor: 1, RemoteAddr: "192.0.2.1:49152",
		ContentLength: m.Int(2), Body: body, Header: m.Header(4),
	}
	target.Scheme = ""
	target.Host = "" // a server sees only the path and query
	r.URL = target
	if r.ContentLength == wire.Endless {
		body.hungUp = ctx.Done()
	}
	if r.ContentLength < 0 {
		r.ContentLength = -1
		r.TransferEncoding = []string{"chunked"}
	}

	w := &responseWriter{id: id, header: make(http.Header)}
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
// the handler has returned.
type requestBody struct {
	rest   []byte
	closed bool
	hungUp <-chan struct{} // set if the body has no end
}

func (b *requestBody) Read(p []byte) (int, error) {
	const packet = 1400
	if b.closed {
		return 0, http.ErrBodyReadAfterClose
	}
	if len(b.rest) == 0 && b.hungUp != nil {
		<-b.hungUp
		return 0, io.ErrUnexpectedEOF
	}
	n := copy(p, b.rest[:min(packet, len(b.rest))])
	b.rest = b.rest[n:]
	if len(b.rest) == 0 && b.hungUp == nil {
		return n, io.EOF
	}
	return n, nil
}

func (b *requestBody) Close() error {
	b.closed = true
	return nil
}

// A responseWriter holds the answer back until a flush or the handler's return.
type responseWriter struct {
	id         int64
	header     http.Header
	status     int
	sentHeader http.Header // the header as it stood when the status was written
	body       []byte
	sent       bool
}

func (w *responseWriter) Header() http.Header { return w.header }

func (w *responseWriter) WriteHeader(status int) {
	if w.status != 0 {
		return
	}
	if status < 100 || status > 999 {
		panic(fmt.Sprintf("invalid WriteHeader code %v", status))
	}
	if status >= http.StatusOK { // a 1xx is not the answer
		w.status, w.sentHeader = status, w.header.Clone()
	}
}

func (w *responseWriter) Write(p []byte) (int, error) {
	w.WriteHeader(http.StatusOK)
	if len(p) > 0 && (w.status == http.StatusNoContent || w.status == http.StatusNotModified) {
		return 0, http.ErrBodyNotAllowed
	}
	w.body = append(w.body, p[:min(len(p), maxReplyBody-len(w.body))]...)
	return len(p), nil
}

func (w *responseWriter) Flush() {
	w.WriteHeader(http.StatusOK)
	if !w.sent {
		w.sent = true
		send(wire.New(wire.Response, w.id, int64(w.status), w.body).WithHeader(w.sentHeader))
	}
}

// abort drops the connection after a panic, or after runtime.Goexit if reason is nil.
func (w *responseWriter) abort(reason any) {
	w.sent = true
	panicked := wire.New(wire.Response, w.id, string(debug.Stack()))
	panicked.Err = "runtime.Goexit was called"
	if reason != nil {
		panicked.Err = fmt.Sprintf("panic: %v", reason)
	}
	send(panicked)
}

// The deadlines exist for http.ResponseController. Nothing here waits on a socket.

func (w *responseWriter) SetReadDeadline(time.Time) error  { return nil }
func (w *responseWriter) SetWriteDeadline(time.Time) error { return nil }
