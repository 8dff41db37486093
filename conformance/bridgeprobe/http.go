package bridgeprobe

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"time"
)

// Handlers returns a question for each path. Each writes what it finds to out.
func Handlers(out io.Writer) map[string]http.HandlerFunc {
	past := time.Unix(1, 0)
	readAll := func(r *http.Request) {
		_, err := io.ReadAll(r.Body)
		fmt.Fprintf(out, "read: failed %t, late %t, closed %t\n", err != nil, errors.Is(err, os.ErrDeadlineExceeded), errors.Is(err, http.ErrBodyReadAfterClose))
	}
	return map[string]http.HandlerFunc{
		"/request": func(_ http.ResponseWriter, r *http.Request) {
			_, server := r.Context().Value(http.ServerContextKey).(*http.Server)
			fmt.Fprintln(out, r.Method, r.URL, r.RequestURI, r.Proto, r.ContentLength, r.Body == http.NoBody, server, r.Context().Value(http.LocalAddrContextKey) != nil)
		},
		"/read-deadline": func(w http.ResponseWriter, r *http.Request) {
			fmt.Fprintln(out, http.NewResponseController(w).SetReadDeadline(past))
			readAll(r)
		},
		"/read-deadline-cleared": func(w http.ResponseWriter, r *http.Request) {
			controller := http.NewResponseController(w)
			fmt.Fprintln(out, controller.SetReadDeadline(time.Now().Add(time.Hour)), controller.SetReadDeadline(time.Time{}))
			readAll(r)
		},
		"/write-deadline": func(w http.ResponseWriter, r *http.Request) {
			readAll(r)
			fmt.Fprintln(out, http.NewResponseController(w).SetWriteDeadline(past))
		},
		"/read-after-flush": func(w http.ResponseWriter, r *http.Request) {
			fmt.Fprintln(out, http.NewResponseController(w).Flush())
			readAll(r)
		},
		"/full-duplex": func(w http.ResponseWriter, r *http.Request) {
			controller := http.NewResponseController(w)
			fmt.Fprintln(out, controller.EnableFullDuplex(), controller.Flush())
			readAll(r)
		},
		"/overlong": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Length", "2")
			for _, text := range []string{"ok", "more"} {
				n, err := io.WriteString(w, text)
				fmt.Fprintln(out, n, err)
			}
		},
		"/no-content": func(w http.ResponseWriter, _ *http.Request) {
			w.WriteHeader(http.StatusNoContent)
			n, err := io.WriteString(w, "text")
			fmt.Fprintln(out, n, err)
		},
		"/sniffed": func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "<html>") },
		"/limited": func(w http.ResponseWriter, r *http.Request) {
			r.Body = http.MaxBytesReader(w, r.Body, 10)
			readAll(r)
		},
	}
}
