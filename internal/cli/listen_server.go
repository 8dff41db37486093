package cli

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

	"github.com/spf13/cobra"

	"hookdojo/internal/tools/capture"
)

func addPortFlag(cmd *cobra.Command, port *int) {
	cmd.Flags().IntVar(port, "port", defaultPort, "listen on this loopback `PORT`; 0 picks a free one")
}

func listenOnLoopback(port int) (net.Listener, error) {
	if port < 0 || port > math.MaxUint16 {
		return nil, errors.New("--port must be from 0 to 65535")
	}
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(port)))
	if err != nil {
		return nil, fmt.Errorf("cannot listen on port %d (%w). Choose another with --port, or a free one with --port 0", port, errors.Unwrap(err))
	}
	return listener, nil
}

// receive passes each whole request to answer, until ctx ends.
func (a *app) receive(ctx context.Context, listener net.Listener, answer func(http.ResponseWriter, *http.Request, capture.Request)) error {
	const mostAtOnce = 32 // bounds the memory that bodies take
	slots := make(chan struct{}, mostAtOnce)
	server := &http.Server{
		ReadTimeout: 30 * time.Second, ErrorLog: log.New(io.Discard, "", 0),
		MaxHeaderBytes: capture.MaxHead / 2, // so that whatever is saved can be read again
		Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			slots <- struct{}{}
			defer func() { <-slots }()
			if request, ok := a.readRequest(w, r); ok {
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

func (a *app) readRequest(w http.ResponseWriter, r *http.Request) (request capture.Request, ok bool) {
	var body []byte
	var err error
	if r.ContentLength <= maxToolBody {
		body, err = io.ReadAll(http.MaxBytesReader(w, r.Body, maxToolBody))
	}
	if _, over := errors.AsType[*http.MaxBytesError](err); over || r.ContentLength > maxToolBody {
		a.note(fmt.Sprintf("answered 413 to a body of over %d MiB.", maxToolBody>>20))
		w.WriteHeader(http.StatusRequestEntityTooLarge)
		return request, false
	}
	if err != nil {
		a.note(fmt.Sprintf("answered 400 to a request whose body broke off after %d bytes.", len(body)))
		w.WriteHeader(http.StatusBadRequest)
		return request, false
	}
	request = capture.Request{Method: r.Method, Target: r.RequestURI, Header: r.Header.Clone(), Body: body}
	request.Header.Set("Host", r.Host)
	return request, true
}
