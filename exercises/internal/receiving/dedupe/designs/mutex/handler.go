// Package mutex looks the payment up and records it under one lock, which is
// enough for a single process. It forgets payments after 45 days.
package mutex

import (
	"context"
	"net/http"
	"sync"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	if _, err := env.DB.Exec(`CREATE TABLE IF NOT EXISTS paid (payment TEXT, at DATETIME DEFAULT CURRENT_TIMESTAMP)`); err != nil {
		return nil, err
	}
	var mu sync.Mutex
	return given.OnPayment(env.Secret, func(ctx context.Context, event given.PaymentEvent) error {
		mu.Lock()
		defer mu.Unlock()
		if _, err := env.DB.ExecContext(ctx, `DELETE FROM paid WHERE at < datetime('now', '-45 days')`); err != nil {
			return err
		}
		payment, paid := event.Data.Object, false
		if err := env.DB.QueryRowContext(ctx, `SELECT EXISTS (SELECT 1 FROM paid WHERE payment = $1)`, payment.ID).Scan(&paid); err != nil || paid {
			return err
		}
		if err := shop.Credit(ctx, env.DB, payment.Metadata.OrderID, payment.Amount); err != nil {
			return err
		}
		_, err := env.DB.ExecContext(ctx, `INSERT INTO paid (payment) VALUES ($1)`, payment.ID)
		return err
	})
}
