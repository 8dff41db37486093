// Package solution receives the provider's payment events, and fetches those that never come.
package solution

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	if err := errors.Join(given.CreateSeen(env.DB), given.CreateCursor(env)); err != nil {
		return nil, err
	}
	// In a goroutine, so that the API being down cannot keep the endpoint down.
	// Both paths end in handle, so it does not matter which meets an event first.
	go given.Reconcile(env, func(ctx context.Context, body []byte) error {
		var event given.PaymentEvent
		if err := json.Unmarshal(body, &event); err != nil {
			return err
		}
		return given.Handle(ctx, env, event)
	})
	return given.OnPayment(env.Secret, func(ctx context.Context, event given.PaymentEvent) error {
		return given.Handle(ctx, env, event)
	})
}
