//go:build wasip1

package bridge

import (
	"bytes"
	"context"
	"database/sql"
	"fmt"
	"io"
	"net/http"
	"net/netip"

	"hookdojo/internal/engine/guest/shop"
	"hookdojo/internal/engine/guest/wire"
)

// ServeSender runs a sender until the simulation kills the process.
func ServeSender(newHandler func(shop.SenderEnv) (http.Handler, error)) {
	serve(func(l *link, _ string) (http.Handler, error) {
		network := transport{l}
		http.DefaultTransport = network // so that a client of the learner's own works too
		return newHandler(shop.SenderEnv{DB: sql.OpenDB(connector{l}), Client: &http.Client{Transport: network}, LookupHost: network.lookupHost})
	})
}

type transport struct{ *link }

func (t transport) RoundTrip(r *http.Request) (*http.Response, error) {
	var body []byte
	if r.Body != nil {
		defer r.Body.Close()
		var err error
		if body, err = io.ReadAll(r.Body); err != nil {
			return nil, err
		}
	}
	if r.ContentLength > 0 && r.ContentLength != int64(len(body)) {
		if len(body) == 0 {
			send(wire.New(wire.BodyUsedUp, -1))
		}
		return nil, fmt.Errorf("http: ContentLength=%d with Body length %d", r.ContentLength, len(body))
	}
	reply, err := t.call(r.Context(), wire.Fetch, wire.New(wire.Fetch, 0, r.Method, r.URL.String(), body).WithHeader(r.Header).Values...)
	if err != nil {
		return nil, err
	}
	status := int(reply.Int(0))
	return &http.Response{
		StatusCode: status, Status: fmt.Sprint(status, " ", http.StatusText(status)),
		Proto: "HTTP/1.1", ProtoMajor: 1, ProtoMinor: 1, Request: r, Header: reply.Header(3),
		ContentLength: int64(len(reply.Bytes(1))) + reply.Int(2),
		Body:          &responseBody{id: reply.ID, rest: io.MultiReader(bytes.NewReader(reply.Bytes(1)), io.LimitReader(zeros{}, reply.Int(2)))},
	}, nil
}

type zeros struct{}

func (zeros) Read(p []byte) (int, error) {
	clear(p)
	return len(p), nil
}

// A responseBody holds its connection until it is closed or read to its end.
type responseBody struct {
	id       int64
	rest     io.Reader
	released bool
}

func (b *responseBody) Read(p []byte) (int, error) {
	n, err := b.rest.Read(p)
	if err != nil {
		b.Close()
	}
	return n, err
}

func (b *responseBody) Close() error {
	if !b.released {
		b.released = true
		b.rest = http.NoBody
		send(wire.New(wire.BodyClosed, b.id))
	}
	return nil
}

func (t transport) lookupHost(ctx context.Context, host string) ([]netip.Addr, error) {
	reply, err := t.call(ctx, wire.Lookup, host)
	var addresses []netip.Addr
	for i := range reply.Values {
		addresses = append(addresses, netip.MustParseAddr(reply.Text(i)))
	}
	return addresses, err
}
