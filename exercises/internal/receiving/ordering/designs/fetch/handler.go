// Package fetch ignores what an event says, and asks the provider while it
// holds the write lock. It never looks at a version.
package fetch

import (
	"context"
	"database/sql"
	"net/http"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	return given.OnSubscription(env, func(ctx context.Context, event given.SubscriptionEvent) error {
		return given.DoOnce(ctx, env.DB, event.ID, func(tx *sql.Tx) error {
			current, err := env.Provider.Subscription(ctx, event.Data.Object.ID)
			if err != nil {
				return err
			}
			return shop.SetSubscription(ctx, tx, current.ID, current.Status)
		})
	})
}
