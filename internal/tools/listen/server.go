// Package listen takes requests on a local port, and shows, verifies and saves them.
package listen

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"math"
	"net"
	"net/http"
	"strconv"
	"time"

	"hookdojo/internal/tools/capture"
)

// OnLoopback opens a port that only this machine can reach. Port 0 picks a free one.
func OnLoopback(port int) (net.Listener, error) {
	if port < 0 || port > math.MaxUint16 {
		return nil, errors.New("--port must be from 0 to 65535")
	}
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(port)))
	if err != nil {
		return nil, fmt.Errorf("cannot listen on port %d (%w). Choose another with --port, or a free one with --port 0", port, errors.Unwrap(err))
	}
	return listener, nil
}

// An Answerer answers a request that has been read whole.
type Answerer func(http.ResponseWriter, *http.Request, capture.Request)

// Receive passes each request to answer, until ctx ends. It tells note of those that it refuses itself.
func Receive(ctx context.Context, listener net.Listener, note func(string), answer Answerer) error {
	const mostAtOnce = 32 // bounds the memory that bodies take
	slots := make(chan struct{}, mostAtOnce)
	server := &http.Server{
		ReadTimeout: 30 * time.Second, ErrorLog: log.New(io.Discard, "", 0),
		MaxHeaderBytes: capture.MaxHead / 2, // so that whatever is saved can be read again
		Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			slots <- struct{}{}
			defer func() { <-slots }()
			if request, ok := readRequest(w, r, note); ok {
				answer(w, r, request)
			}
		}),
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	// A request that is being saved gets a moment to finish.
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
	defer cancel()
	if server.Shutdown(grace) != nil {
		_ = server.Close() // nothing is left to do about a connection that will not close
	}
	return nil
}

func readRequest(w http.ResponseWriter, r *http.Request, note func(string)) (request capture.Request, ok bool) {
	var body []byte
	var err error
	if r.ContentLength <= capture.MaxBody {
		body, err = io.ReadAll(http.MaxBytesReader(w, r.Body, capture.MaxBody))
	}
	if _, over := errors.AsType[*http.MaxBytesError](err); over || r.ContentLength > capture.MaxBody {
		note(fmt.Sprintf("answered 413 to a body of over %d MiB.", capture.MaxBody>>20))
		w.WriteHeader(http.StatusRequestEntityTooLarge)
		return request, false
	}
	if err != nil {
		note(fmt.Sprintf("answered 400 to a request whose body broke off after %d bytes.", len(body)))
		w.WriteHeader(http.StatusBadRequest)
		return request, false
	}
	request = capture.Request{Method: r.Method, Target: r.RequestURI, Header: r.Header.Clone(), Body: body}
	request.Header.Set("Host", r.Host)
	return request, true
}
