// Package inbox stores each payment and answers. A worker that polls ten times
// a second credits it and marks it done in one transaction.
package inbox

import (
	"context"
	"database/sql"
	"errors"
	"log"
	"net/http"
	"time"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	if _, err := env.DB.Exec(`CREATE TABLE IF NOT EXISTS inbox (id TEXT PRIMARY KEY, order_id TEXT, cents INTEGER, done BOOLEAN DEFAULT FALSE)`); err != nil {
		return nil, err
	}
	go func() {
		for range time.Tick(100 * time.Millisecond) {
			if err := creditNext(env.DB); err != nil && !errors.Is(err, sql.ErrNoRows) {
				log.Print(err)
			}
		}
	}()
	return given.OnPayment(env.Secret, func(ctx context.Context, event given.PaymentEvent) error {
		payment := event.Data.Object
		_, err := env.DB.ExecContext(ctx, `INSERT OR IGNORE INTO inbox (id, order_id, cents) VALUES (?, ?, ?)`, event.ID, payment.Metadata.OrderID, payment.Amount)
		return err
	})
}

func creditNext(db *sql.DB) error {
	tx, err := db.Begin()
	if err != nil {
		return err
	}
	defer tx.Rollback()
	var id, order string
	var cents int64
	if err := tx.QueryRow(`SELECT id, order_id, cents FROM inbox WHERE NOT done LIMIT 1`).Scan(&id, &order, &cents); err != nil {
		return err
	}
	if err := shop.Credit(context.Background(), tx, order, cents); err != nil {
		return err
	}
	if _, err := tx.Exec(`UPDATE inbox SET done = ? WHERE id = ?`, true, id); err != nil {
		return err
	}
	return tx.Commit()
}
