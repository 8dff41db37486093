//go:build wasip1

package bridge

import (
	"fmt"
	"net/http"
	"runtime/debug"
	"strconv"
	"time"

	"hookdojo/internal/engine/guest/wire"
)

// maxReplyBody is as much of a response as the simulation's clients read.
const maxReplyBody = 1 << 20

// A responseWriter holds the answer back until a flush or the handler's return.
type responseWriter struct {
	id         int64
	header     http.Header
	status     int
	sentHeader http.Header // the header as it stood when the status was written
	body       []byte
	written    int64
	sent       bool

	request          *requestBody
	head, fullDuplex bool
	deadline         time.Time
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
		w.status = status
		w.sentHeader = w.header.Clone()
	}
}

func (w *responseWriter) Write(p []byte) (int, error) {
	w.WriteHeader(http.StatusOK)
	if len(p) > 0 && (w.status == http.StatusNoContent || w.status == http.StatusNotModified) {
		return 0, http.ErrBodyNotAllowed
	}
	w.written += int64(len(p))
	if promised := w.sentHeader["Content-Length"]; len(promised) > 0 {
		if length, err := strconv.ParseInt(promised[0], 10, 64); err == nil && length >= 0 && w.written > length {
			return 0, http.ErrContentLength
		}
	}
	w.body = append(w.body, p[:min(len(p), maxReplyBody-len(w.body))]...)
	return len(p), nil
}

func (w *responseWriter) Flush() {
	w.WriteHeader(http.StatusOK)
	if w.sent {
		return
	}
	w.sent = true
	if !w.fullDuplex && !w.request.ended {
		w.request.Close() // net/http discards what is left before it answers
	}
	if !w.deadline.IsZero() && time.Now().After(w.deadline) {
		send(wire.Message{Op: wire.Response, ID: w.id, Err: wire.Canceled})
		return
	}
	if _, typed := w.sentHeader["Content-Type"]; !typed && len(w.body) > 0 {
		w.sentHeader["Content-Type"] = []string{http.DetectContentType(w.body)}
	}
	if w.head {
		w.body = nil
	}
	send(wire.New(wire.Response, w.id, int64(w.status), w.body).WithHeader(w.sentHeader))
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

// These three are for http.ResponseController.

func (w *responseWriter) EnableFullDuplex() error {
	w.fullDuplex = true
	return nil
}

func (w *responseWriter) SetReadDeadline(at time.Time) error {
	w.request.setDeadline(at)
	return nil
}

func (w *responseWriter) SetWriteDeadline(at time.Time) error {
	w.deadline = at
	return nil
}
