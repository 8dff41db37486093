// Package goroutines has no worker and no polling. Each stored receipt gets a
// goroutine, and so does each unsent one at start-up.
package goroutines

import (
	"context"
	"database/sql"
	"log"
	"net/http"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	if err := given.CreateSeen(env.DB); err != nil {
		return nil, err
	}
	if _, err := env.DB.Exec(`CREATE TABLE IF NOT EXISTS unsent (id TEXT, order_id TEXT, email TEXT)`); err != nil {
		return nil, err
	}
	if err := resume(env); err != nil {
		return nil, err
	}
	return given.OnPayment(env.Secret, func(ctx context.Context, event given.PaymentEvent) error {
		payment, first := event.Data.Object, false
		receipt := shop.Receipt{OrderID: payment.Metadata.OrderID, To: payment.ReceiptEmail}
		err := given.DoOnce(ctx, env.DB, event.ID, func(tx *sql.Tx) error {
			first = true
			if _, err := tx.Exec(`INSERT INTO unsent VALUES (?, ?, ?)`, event.ID, receipt.OrderID, receipt.To); err != nil {
				return err
			}
			return shop.Credit(ctx, tx, receipt.OrderID, payment.Amount)
		})
		if err == nil && first {
			go send(context.WithoutCancel(ctx), env, event.ID, receipt)
		}
		return err
	})
}

func resume(env shop.Env) error {
	rows, err := env.DB.Query(`SELECT id, order_id, email FROM unsent`)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		var id string
		var receipt shop.Receipt
		if err := rows.Scan(&id, &receipt.OrderID, &receipt.To); err != nil {
			return err
		}
		go send(context.Background(), env, id, receipt)
	}
	return rows.Err()
}

func send(ctx context.Context, env shop.Env, id string, receipt shop.Receipt) {
	err := env.Mail.Send(ctx, receipt)
	if err == nil {
		_, err = env.DB.Exec(`DELETE FROM unsent WHERE id = ?`, id)
	}
	if err != nil {
		log.Printf("receipt %s: %v", id, err)
	}
}
