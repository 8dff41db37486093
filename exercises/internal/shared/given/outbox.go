package given

import (
	"context"
	"database/sql"
	"errors"
	"log/slog"
	"time"

	"hookdojo/internal/engine/guest/shop"
)

// An Outbox is a pool of workers that mail what is in the table receipts. They
// sleep until a channel wakes them, and keep short leases alive with a heartbeat.
type Outbox struct {
	env  shop.Env
	wake chan struct{}
}

// StartOutbox makes the table and starts the pool.
func StartOutbox(env shop.Env) (*Outbox, error) {
	if _, err := env.DB.Exec(`CREATE TABLE IF NOT EXISTS receipts (event_id TEXT PRIMARY KEY, order_id TEXT, email TEXT,
		state TEXT DEFAULT 'open', failures INTEGER DEFAULT 0, not_before DATETIME DEFAULT CURRENT_TIMESTAMP)`); err != nil {
		return nil, err
	}
	o := &Outbox{env, make(chan struct{}, 8)}
	sweep := time.Tick(10 * time.Second)
	for range cap(o.wake) {
		go func() {
			for {
				select {
				case <-o.wake:
				case <-sweep:
				}
				err := o.sendOne()
				for err == nil {
					err = o.sendOne()
				}
				if !errors.Is(err, sql.ErrNoRows) {
					slog.Error("outbox", "err", err)
				}
			}
		}()
	}
	return o, nil
}

// Wake tells a worker that there is a new row.
func (o *Outbox) Wake() {
	select {
	case o.wake <- struct{}{}:
	default:
	}
}

func (o *Outbox) sendOne() error {
	const extend = `UPDATE receipts SET not_before = datetime('now', '+15 seconds') WHERE event_id = `
	var r shop.Receipt
	var failures int
	if err := o.env.DB.QueryRow(extend+`(SELECT event_id FROM receipts WHERE state = 'open' AND not_before <= datetime())
		RETURNING event_id, order_id, email, failures`).Scan(&r.IdempotencyKey, &r.OrderID, &r.To, &failures); err != nil {
		return err
	}
	sent := make(chan error)
	go func() { sent <- o.env.Mail.Send(context.Background(), r) }()
	for heartbeat := time.Tick(3 * time.Second); ; {
		select {
		case <-heartbeat:
			if _, err := o.env.DB.Exec(extend+`?`, r.IdempotencyKey); err != nil {
				slog.Warn("heartbeat", "err", err)
			}
		case err := <-sent:
			return o.record(r.IdempotencyKey, failures, err)
		}
	}
}

func (o *Outbox) record(eventID string, failures int, sendErr error) error {
	state := "sent"
	if sendErr != nil {
		if state = "open"; failures >= 14 {
			state = "dead"
			if err := shop.DeadLetter(context.Background(), o.env.DB, eventID, sendErr.Error()); err != nil {
				return err
			}
		}
	}
	_, err := o.env.DB.Exec(`UPDATE receipts SET state = ?, failures = failures + 1, not_before = datetime('now', '+1 minute') WHERE event_id = ?`, state, eventID)
	return err
}
