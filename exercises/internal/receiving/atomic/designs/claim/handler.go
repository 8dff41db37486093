// Package claim takes a lease on the event, tells duplicates to come back while
// it lasts, and commits the credit together with the end of the lease.
package claim

import (
	"context"
	"crypto/rand"
	"errors"
	"net/http"
	"time"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

const lease = 10 * time.Minute

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	if _, err := env.DB.Exec(`CREATE TABLE IF NOT EXISTS claims (id TEXT PRIMARY KEY, owner TEXT, until TIMESTAMP, done INTEGER DEFAULT 0)`); err != nil {
		return nil, err
	}
	return given.OnPayment(env.Secret, func(ctx context.Context, event given.PaymentEvent) error {
		me, now := rand.Text(), time.Now()
		if _, err := env.DB.ExecContext(ctx, `INSERT INTO claims (id, owner, until) VALUES (?1, ?2, ?3)
			ON CONFLICT DO UPDATE SET owner = ?2, until = ?3 WHERE until < ?4`, event.ID, me, now.Add(lease), now); err != nil {
			return err
		}
		tx, err := env.DB.BeginTx(ctx, nil)
		if err != nil {
			return err
		}
		defer tx.Rollback()
		var owner string
		var until time.Time
		var done bool
		if err := tx.QueryRow(`SELECT owner, until, done FROM claims WHERE id = ?`, event.ID).Scan(&owner, &until, &done); err != nil || done {
			return err
		}
		if owner != me {
			return errors.New("in progress until " + until.Format(time.Kitchen))
		}
		if err := shop.Credit(ctx, tx, event.Data.Object.Metadata.OrderID, event.Data.Object.Amount); err != nil {
			return err
		}
		if _, err := tx.Exec(`UPDATE claims SET done = 1 WHERE id = ?`, event.ID); err != nil {
			return err
		}
		return tx.Commit()
	})
}
