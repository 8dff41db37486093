// Package mux routes with a ServeMux, and uses everything else that ordinary
// servers do: init, package state, a mutex held across calls, an endless
// ticker, signals, slog and Println.
package mux

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"os"
	"os/signal"
	"sync"
	"sync/atomic"
	"time"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

var (
	oneAtATime sync.Mutex
	served     atomic.Int64
)

func init() {
	go func() {
		for range time.Tick(time.Second) {
			fmt.Println("served so far:", served.Load())
		}
	}()
}

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	running, _ := signal.NotifyContext(context.Background(), os.Interrupt)
	mux := http.NewServeMux()
	mux.HandleFunc("POST /webhooks", func(w http.ResponseWriter, r *http.Request) {
		oneAtATime.Lock()
		defer oneAtATime.Unlock()
		served.Add(1)
		time.Sleep(300 * time.Millisecond)

		var event given.PaymentEvent
		if body, err := io.ReadAll(r.Body); err != nil || json.Unmarshal(body, &event) != nil {
			w.WriteHeader(http.StatusUnprocessableEntity)
			return
		}
		slog.Info("received", "id", event.ID, "type", event.Type)
		ctx, cancel := context.WithTimeout(running, 2*time.Second)
		defer cancel()
		if payment := event.Data.Object; event.Type == "payment_intent.succeeded" &&
			shop.Credit(ctx, env.DB, payment.Metadata.OrderID, payment.Amount) != nil {
			w.WriteHeader(http.StatusServiceUnavailable)
			return
		}
		w.WriteHeader(http.StatusNoContent)
	})
	return mux, nil
}
