package probe

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptrace"
	"strings"
	"sync/atomic"

	"hookdojo/internal/engine/sim"
)

// roundTrip sends x's request and fills in its answer. Connected tells whether
// the endpoint was reached, TLS included.
func (p *prober) roundTrip(ctx context.Context, x *sim.Exchange, beforeLastByte func()) (connected bool, err error) {
	var gotConn atomic.Bool
	ctx = httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{GotConn: func(httptrace.GotConnInfo) { gotConn.Store(true) }})
	r := x.Request
	target := *p.target
	if added := strings.TrimPrefix(r.URL, p.public.String()); added != "" { // the body's hash, for Twilio
		target.RawQuery = strings.TrimPrefix(target.RawQuery+"&"+added[1:], "&")
	}
	request, err := http.NewRequestWithContext(ctx, r.Method, target.String(), nil)
	if err != nil {
		return false, err
	}
	request.Header = r.Header.Clone()
	request.Host = r.Header.Get("Host")
	if last := len(r.Body) - 1; last >= 0 {
		request.ContentLength = int64(len(r.Body))
		request.Body = io.NopCloser(io.MultiReader(bytes.NewReader(r.Body[:last]), gate(beforeLastByte), bytes.NewReader(r.Body[last:])))
	}
	response, err := p.client.Do(request)
	if err != nil {
		return gotConn.Load(), err
	}
	defer response.Body.Close()
	x.Status = response.StatusCode
	x.Header = response.Header
	x.Body, _ = io.ReadAll(io.LimitReader(response.Body, maxResponse)) // the status stands, even if the body breaks off
	return true, nil
}

// A gate is an empty reader that takes as long as its function does.
type gate func()

func (g gate) Read([]byte) (int, error) {
	g()
	return 0, io.EOF
}

func noAnswer(err error, connected bool) sim.NoAnswer {
	if failure, ok := errors.AsType[net.Error](err); ok && failure.Timeout() {
		return sim.TimedOut
	}
	if connected {
		return sim.Dropped
	}
	return sim.Refused
}
