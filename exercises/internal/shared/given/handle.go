package given

import (
	"context"
	"database/sql"

	"hookdojo/internal/engine/guest/shop"
)

// Handle credits a payment, once, however often it is called. It ignores other events.
func Handle(ctx context.Context, env shop.Env, event PaymentEvent) error {
	if event.Type != "payment_intent.succeeded" {
		return nil
	}
	return DoOnce(ctx, env.DB, event.ID, func(tx *sql.Tx) error {
		return shop.Credit(ctx, tx, event.Data.Object.Metadata.OrderID, event.Data.Object.Amount)
	})
}
