package given

import (
	"context"
	"database/sql"
	"net/http"

	"hookdojo/internal/engine/guest/shop"
)

// QueueReceipts returns a handler that credits each payment once, and adds a
// row to the table receipts in the same transaction.
func QueueReceipts(env shop.Env) (http.Handler, error) {
	if err := CreateSeen(env.DB); err != nil {
		return nil, err
	}
	return OnPayment(env.Secret, func(ctx context.Context, event PaymentEvent) error {
		return DoOnce(ctx, env.DB, event.ID, func(tx *sql.Tx) error {
			payment := event.Data.Object
			if err := shop.Credit(ctx, tx, payment.Metadata.OrderID, payment.Amount); err != nil {
				return err
			}
			_, err := tx.ExecContext(ctx, `INSERT INTO receipts (event_id, order_id, email) VALUES (?, ?, ?)`,
				event.ID, payment.Metadata.OrderID, payment.ReceiptEmail)
			return err
		})
	})
}
