// Package solution receives the provider's payment events.
package solution

import (
	"context"
	"errors"
	"net/http"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	// In the database, the ids outlive the process. They are small, so none is ever deleted.
	if _, err := env.DB.Exec(`CREATE TABLE IF NOT EXISTS seen (event_id TEXT PRIMARY KEY)`); err != nil {
		return nil, err
	}
	return given.OnPayment(env.Secret, func(ctx context.Context, event given.PaymentEvent) error {
		// Asking and recording are one statement, so only one copy can win.
		mark, err := env.DB.ExecContext(ctx, `INSERT INTO seen (event_id) VALUES (?) ON CONFLICT DO NOTHING`, event.ID)
		if err != nil {
			return err
		}
		if inserted, err := mark.RowsAffected(); err != nil || inserted == 0 {
			return err // nil for a duplicate, which gets a 2xx
		}

		// Do not ship this yet: a crash right here leaves the event marked but
		// unpaid. The exercise "atomic" closes that gap.
		payment := event.Data.Object
		if err := shop.Credit(ctx, env.DB, payment.Metadata.OrderID, payment.Amount); err != nil {
			_, unmarkErr := env.DB.Exec(`DELETE FROM seen WHERE event_id = ?`, event.ID)
			return errors.Join(err, unmarkErr)
		}
		return nil
	})
}
