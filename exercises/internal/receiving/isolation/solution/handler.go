// Package solution receives the provider's payment events, and numbers their invoices.
package solution

import (
	"context"
	"database/sql"
	"net/http"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

const schema = `
	CREATE TABLE IF NOT EXISTS invoices (event_id TEXT PRIMARY KEY, number INTEGER);
	CREATE TABLE IF NOT EXISTS counter (id INTEGER PRIMARY KEY, last INTEGER NOT NULL)`

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	if _, err := env.DB.Exec(schema); err != nil {
		return nil, err
	}
	return given.OnInvoice(env.Secret, func(ctx context.Context, event given.PaymentEvent) (int64, error) {
		tx, err := env.DB.BeginTx(ctx, nil)
		if err != nil {
			return 0, err
		}
		defer tx.Rollback()
		number, err := invoice(ctx, tx, event)
		if err != nil {
			return 0, err
		}
		return number, tx.Commit()
	})
}

// invoice credits a payment and numbers it, unless that has been done. It returns the number.
func invoice(ctx context.Context, tx *sql.Tx, event given.PaymentEvent) (number int64, err error) {
	// The key decides. A second copy waits here for the first to commit, and then changes nothing.
	mark, err := tx.ExecContext(ctx, `INSERT INTO invoices (event_id) VALUES (?) ON CONFLICT DO NOTHING`, event.ID)
	if err != nil {
		return 0, err
	}
	if inserted, err := mark.RowsAffected(); err != nil {
		return 0, err
	} else if inserted == 0 {
		err := tx.QueryRowContext(ctx, `SELECT number FROM invoices WHERE event_id = ?`, event.ID).Scan(&number)
		return number, err
	}

	// One statement reads and writes the counter, and keeps its row locked until the commit.
	// As an upsert, it is safe for the very first payment too.
	if err := tx.QueryRowContext(ctx, `INSERT INTO counter (id, last) VALUES (1, 1)
		ON CONFLICT (id) DO UPDATE SET last = counter.last + 1 RETURNING last`).Scan(&number); err != nil {
		return 0, err
	}
	if _, err := tx.ExecContext(ctx, `UPDATE invoices SET number = ? WHERE event_id = ?`, number, event.ID); err != nil {
		return 0, err
	}
	payment := event.Data.Object
	return number, shop.Credit(ctx, tx, payment.Metadata.OrderID, payment.Amount)
}
