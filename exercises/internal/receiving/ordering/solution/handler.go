// Package solution receives the provider's payment and subscription events.
package solution

import (
	"context"
	"database/sql"
	"net/http"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	// A row stays after its subscription is deleted: it is what turns late events away.
	if _, err := env.DB.Exec(`CREATE TABLE IF NOT EXISTS versions (id TEXT PRIMARY KEY, version INTEGER NOT NULL)`); err != nil {
		return nil, err
	}
	return given.OnSubscription(env, func(ctx context.Context, event given.SubscriptionEvent) error {
		// One transaction, so that neither a crash nor another replica can come
		// between the version and the status.
		return given.DoOnce(ctx, env.DB, event.ID, func(tx *sql.Tx) error {
			sub := event.Data.Object
			advance, err := tx.ExecContext(ctx, `INSERT INTO versions (id, version) VALUES (?, ?)
				ON CONFLICT (id) DO UPDATE SET version = excluded.version
				WHERE excluded.version > versions.version`, sub.ID, sub.Version)
			if err != nil {
				return err
			}
			if advanced, err := advance.RowsAffected(); err != nil || advanced == 0 {
				return err // nil for a stale event: it has arrived, and needs no retry
			}
			return shop.SetSubscription(ctx, tx, sub.ID, sub.Status)
		})
	})
}
