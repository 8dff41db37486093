// Package solution receives the provider's payment events.
package solution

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
	if err := given.CreateSeen(env.DB); err != nil {
		return nil, err
	}
	if _, err := env.DB.Exec(`CREATE TABLE IF NOT EXISTS receipts (event_id TEXT PRIMARY KEY, order_id TEXT, email TEXT)`); err != nil {
		return nil, err
	}
	// The worker reads the table, so it also finds what the last process left undone.
	go work(env)

	return given.OnPayment(env.Secret, func(ctx context.Context, event given.PaymentEvent) error {
		return given.DoOnce(ctx, env.DB, event.ID, func(tx *sql.Tx) error {
			payment := event.Data.Object
			if err := shop.Credit(ctx, tx, payment.Metadata.OrderID, payment.Amount); err != nil {
				return err
			}
			// The job commits with the mark and the credit. Only then comes the 2xx.
			_, err := tx.ExecContext(ctx, `INSERT INTO receipts VALUES (?, ?, ?)`, event.ID, payment.Metadata.OrderID, payment.ReceiptEmail)
			return err
		})
	})
}

func work(env shop.Env) {
	for {
		// Not a request's context: that ends with the answer.
		if err := sendNext(context.Background(), env); err != nil {
			if !errors.Is(err, sql.ErrNoRows) {
				log.Printf("sending a receipt: %v", err)
			}
			time.Sleep(time.Second)
		}
	}
}

// sendNext holds no transaction while it waits for the mail, so deliveries can still write.
func sendNext(ctx context.Context, env shop.Env) error {
	var eventID string
	var receipt shop.Receipt
	err := env.DB.QueryRowContext(ctx, `SELECT event_id, order_id, email FROM receipts ORDER BY rowid LIMIT 1`).
		Scan(&eventID, &receipt.OrderID, &receipt.To)
	if err != nil {
		return err
	}
	if err := env.Mail.Send(ctx, receipt); err != nil {
		return err
	}
	// Deleting last means that a crash can repeat a receipt, but never lose one.
	_, err = env.DB.ExecContext(ctx, `DELETE FROM receipts WHERE event_id = ?`, eventID)
	return err
}
