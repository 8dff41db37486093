// Package solution receives the provider's payment events.
package solution

import (
	"context"
	"log"
	"math/rand/v2"
	"net/http"
	"time"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

const (
	mailTimeout = 30 * time.Second
	lease       = 2 * mailTimeout // no job outlives its claim
	firstDelay  = 5 * time.Second
	maxAttempts = 10 // with doubling delays, about three quarters of an hour
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	if _, err := env.DB.Exec(`CREATE TABLE IF NOT EXISTS receipts (
		event_id TEXT PRIMARY KEY,
		order_id TEXT NOT NULL,
		email    TEXT NOT NULL,
		attempts INTEGER NOT NULL DEFAULT 0,
		due_at   INTEGER NOT NULL DEFAULT 0 -- Unix seconds: the end of a lease or of a backoff
	)`); err != nil {
		return nil, err
	}
	// The number of workers is the cap on calls in flight. One is enough here.
	go given.KeepWorking(env, sendNext)
	return given.QueueReceipts(env)
}

func sendNext(ctx context.Context, env shop.Env) error {
	// Finding and claiming are one statement, so two workers cannot take the same
	// row. If this process dies, the lease runs out and the row is due again.
	var eventID string
	var receipt shop.Receipt
	var attempts int
	err := env.DB.QueryRowContext(ctx, `UPDATE receipts SET due_at = ?, attempts = attempts + 1
		WHERE rowid = (SELECT rowid FROM receipts WHERE due_at <= ? ORDER BY due_at LIMIT 1)
		RETURNING event_id, order_id, email, attempts`, time.Now().Add(lease).Unix(), time.Now().Unix()).
		Scan(&eventID, &receipt.OrderID, &receipt.To, &attempts)
	if err != nil {
		return err
	}

	// The same key on every attempt lets the mail service drop a repeat.
	receipt.IdempotencyKey = eventID
	mailCtx, cancel := context.WithTimeout(ctx, mailTimeout)
	defer cancel()
	if sendErr := env.Mail.Send(mailCtx, receipt); sendErr != nil {
		log.Printf("event %s, attempt %d: %v", eventID, attempts, sendErr)
		if attempts < maxAttempts {
			// Jitter keeps jobs that failed together from coming back together.
			delay := firstDelay << (attempts - 1)
			dueAt := time.Now().Add(delay + rand.N(delay/4))
			_, err := env.DB.ExecContext(ctx, `UPDATE receipts SET due_at = ? WHERE event_id = ?`, dueAt.Unix(), eventID)
			return err
		}
		if err := shop.DeadLetter(ctx, env.DB, eventID, sendErr.Error()); err != nil {
			return err
		}
	}
	_, err = env.DB.ExecContext(ctx, `DELETE FROM receipts WHERE event_id = ?`, eventID)
	return err
}
