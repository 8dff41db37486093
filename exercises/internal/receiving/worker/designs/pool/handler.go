// Package pool wakes one of eight workers after each delivery.
package pool

import (
	"net/http"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	receipts, err := given.StartOutbox(env)
	if err != nil {
		return nil, err
	}
	intake, err := given.QueueReceipts(env)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		intake.ServeHTTP(w, r)
		receipts.Wake()
	}), err
}
