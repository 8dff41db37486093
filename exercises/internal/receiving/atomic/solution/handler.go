// Package solution receives the provider's payment events.
package solution

import (
	"context"
	"net/http"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	if _, err := env.DB.Exec(`CREATE TABLE IF NOT EXISTS seen (event_id TEXT PRIMARY KEY)`); err != nil {
		return nil, err
	}
	return given.OnPayment(env.Secret, func(ctx context.Context, event given.PaymentEvent) error {
		// The mark and the credit commit together. Whatever goes wrong before
		// that, neither exists, and the provider's retry starts afresh.
		tx, err := env.DB.BeginTx(ctx, nil)
		if err != nil {
			return err
		}
		defer tx.Rollback() // does nothing after a commit

		// A duplicate waits for the first transaction to end, so the mark that
		// it finds is always a committed one.
		_, err = tx.ExecContext(ctx, `INSERT INTO seen (event_id) VALUES (?)`, event.ID)
		if shop.IsUniqueViolation(err) {
			return nil
		} else if err != nil {
			return err
		}
		payment := event.Data.Object
		if err := shop.Credit(ctx, tx, payment.Metadata.OrderID, payment.Amount); err != nil {
			return err
		}
		// The commit can fail too, and then the answer must not be a 2xx.
		return tx.Commit()
	})
}
