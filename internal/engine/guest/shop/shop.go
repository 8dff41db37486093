// Package shop is the business that your handlers work for: its database, its
// mail service and its payment provider.
//
// This copy is for you and your editor to read. The grader always uses its own.
package shop

import (
	"context"
	"database/sql"
	"strings"
)

// Env is what a receiver is given each time its process starts.
type Env struct {
	// Secret is the endpoint's signing secret.
	Secret string
	// DB is SQLite. It survives crashes, and all replicas share it. Create any
	// tables you need. A transaction takes the write lock when it begins, and a
	// call that waits 5 seconds for that lock fails with "database is locked".
	// Where a check says that transactions overlap, they do so as on Postgres.
	// SELECT ... FOR UPDATE and the levels of sql.TxOptions are accepted.
	DB *sql.DB
	// Mail is slow, and sometimes fails.
	Mail Mailer
	// Provider is the provider's API.
	Provider Provider
}

// An Execer is a *sql.DB, a *sql.Tx or a *sql.Conn.
type Execer interface {
	ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error)
}

// Credit adds a row to the ledger. It is not idempotent: two calls pay twice.
func Credit(ctx context.Context, db Execer, orderID string, cents int64) error {
	_, err := db.ExecContext(ctx, `INSERT INTO ledger (order_id, cents) VALUES (?, ?)`, orderID, cents)
	return err
}

// SetSubscription records a subscription's status, replacing whatever was there.
func SetSubscription(ctx context.Context, db Execer, id, status string) error {
	_, err := db.ExecContext(ctx, `INSERT INTO subscriptions (id, status) VALUES (?, ?)
		ON CONFLICT (id) DO UPDATE SET status = excluded.status`, id, status)
	return err
}

// DeadLetter hands an event that your code has given up on to a person.
// A second call for the same event changes nothing.
func DeadLetter(ctx context.Context, db Execer, eventID, reason string) error {
	_, err := db.ExecContext(ctx, `INSERT INTO dead_letters (event_id, reason) VALUES (?, ?)
		ON CONFLICT (event_id) DO NOTHING`, eventID, reason)
	return err
}

// IsUniqueViolation reports whether a statement failed because a PRIMARY KEY or
// UNIQUE column already held the value.
func IsUniqueViolation(err error) bool {
	return err != nil && strings.Contains(err.Error(), "UNIQUE constraint failed")
}

// A Mailer sends receipts.
type Mailer interface {
	// Send returns once the mail has gone out. Ending ctx abandons the call.
	// After an error, the mail may or may not have gone out.
	Send(ctx context.Context, receipt Receipt) error
}

// A Receipt is a mail that thanks a customer for one payment.
type Receipt struct {
	OrderID string
	To      string
	// IdempotencyKey is optional. Of all calls with one key, only one sends a
	// mail; the others report success.
	IdempotencyKey string
}

// A Provider answers questions that webhooks leave open. Its calls can fail.
type Provider interface {
	// Subscription returns a subscription as it was when the provider got the
	// call. A deleted one has the status "canceled".
	Subscription(ctx context.Context, id string) (Subscription, error)
	// Events lists past events, oldest first, starting after the one whose id
	// is after. An empty after starts at the beginning.
	Events(ctx context.Context, after string) (EventPage, error)
}

// A Subscription is the provider's view of one subscription.
type Subscription struct {
	ID      string
	Status  string
	Version int64 // rises with every change
}

// An EventPage is part of the provider's list of events.
type EventPage struct {
	Events  [][]byte // each is the JSON that a delivery of the event would carry
	HasMore bool     // whether newer events follow this page
}
