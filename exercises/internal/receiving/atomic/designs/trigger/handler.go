// Package trigger needs no transaction of its own: one statement records the
// event, and a trigger writes the ledger row as part of it.
package trigger

import (
	"context"
	"database/sql"
	"net/http"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

const schema = `
	PRAGMA journal_mode = WAL;
	PRAGMA busy_timeout = 5000;
	CREATE TABLE IF NOT EXISTS payments (event_id TEXT UNIQUE, order_id TEXT, cents INTEGER);
	CREATE TRIGGER IF NOT EXISTS pay AFTER INSERT ON payments BEGIN
		INSERT INTO ledger (order_id, cents) VALUES (new.order_id, new.cents);
	END;`

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	env.DB.SetMaxOpenConns(1)
	if _, err := env.DB.Exec(schema); err != nil {
		return nil, err
	}
	record, err := env.DB.Prepare(`INSERT OR IGNORE INTO payments VALUES (:event, :order, :cents)`)
	if err != nil {
		return nil, err
	}
	return given.OnPayment(env.Secret, func(ctx context.Context, event given.PaymentEvent) error {
		payment := event.Data.Object
		_, err := record.ExecContext(ctx, sql.Named("cents", payment.Amount), sql.Named("order", payment.Metadata.OrderID), sql.Named("event", event.ID))
		return err
	})
}
