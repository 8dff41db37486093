// Package solution is a whole receiver, built around an inbox. Deliveries and
// the catch-up only store events there; a worker acts on them.
package solution

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"log"
	"math/rand/v2"
	"net/http"
	"time"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

const schema = `
	CREATE TABLE IF NOT EXISTS inbox (
		id       TEXT PRIMARY KEY, -- rows are kept, to turn duplicates away
		body     BLOB NOT NULL,
		attempts INTEGER NOT NULL DEFAULT 0,
		due_at   INTEGER DEFAULT 0 -- the end of a lease or of a backoff; NULL once finished
	);
	CREATE TABLE IF NOT EXISTS versions (id TEXT PRIMARY KEY, version INTEGER NOT NULL)`

const (
	jobTimeout  = 40 * time.Second
	lease       = time.Minute // longer than any job
	firstDelay  = 5 * time.Second
	maxAttempts = 10
)

// errUnusable marks an event that no retry can help.
var errUnusable = errors.New("unusable event")

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	_, err := env.DB.Exec(schema)
	if err := errors.Join(err, given.CreateSeen(env.DB), given.CreateCursor(env)); err != nil {
		return nil, err
	}
	wake := make(chan struct{}, 1)
	go work(env, wake)
	go given.Reconcile(env, func(ctx context.Context, body []byte) error { return store(ctx, env, wake, body) })

	return given.Verified(env.Secret, func(w http.ResponseWriter, r *http.Request, body []byte) {
		if err := store(r.Context(), env, wake, body); errors.Is(err, errUnusable) {
			http.Error(w, "the body is not an event", http.StatusBadRequest)
		} else if err != nil {
			log.Printf("storing an event: %v", err)
			http.Error(w, "try again later", http.StatusInternalServerError)
		}
	})
}

// store is the only write before the answer: it marks the event and queues it at once.
func store(ctx context.Context, env shop.Env, wake chan<- struct{}, body []byte) error {
	var event given.Envelope
	if json.Unmarshal(body, &event) != nil || event.ID == "" {
		return errUnusable
	}
	log.Printf("event %s: %s", event.ID, event.Type)
	_, err := env.DB.ExecContext(ctx, `INSERT INTO inbox (id, body) VALUES (?, ?) ON CONFLICT DO NOTHING`, event.ID, body)
	select {
	case wake <- struct{}{}:
	default: // the worker has been told already
	}
	return err
}

// work empties the inbox whenever it is woken. The channel only saves time: the
// poll is what finds retries, expired leases and whatever another replica left.
func work(env shop.Env, wake <-chan struct{}) {
	for poll := time.Tick(20 * time.Second); ; {
		err := workOnNext(context.Background(), env)
		if err == nil {
			continue
		} else if !errors.Is(err, sql.ErrNoRows) {
			log.Printf("worker: %v", err)
		}
		select {
		case <-wake:
		case <-poll:
		}
	}
}

// workOnNext leases one event, acts on it, and records how that went.
func workOnNext(ctx context.Context, env shop.Env) error {
	var id string
	var body []byte
	var attempts int
	err := env.DB.QueryRowContext(ctx, `UPDATE inbox SET due_at = ?, attempts = attempts + 1
		WHERE rowid = (SELECT rowid FROM inbox WHERE due_at <= ? ORDER BY due_at LIMIT 1)
		RETURNING id, body, attempts`, time.Now().Add(lease).Unix(), time.Now().Unix()).Scan(&id, &body, &attempts)
	if err != nil {
		return err
	}

	var dueAt sql.NullInt64
	if failure := act(ctx, env, body); failure != nil {
		log.Printf("event %s, attempt %d: %v", id, attempts, failure)
		if attempts < maxAttempts && !errors.Is(failure, errUnusable) {
			delay := firstDelay << (attempts - 1)
			dueAt = sql.NullInt64{Int64: time.Now().Add(delay + rand.N(delay/4)).Unix(), Valid: true}
		} else if err := shop.DeadLetter(ctx, env.DB, id, failure.Error()); err != nil {
			return err
		}
	}
	_, err = env.DB.ExecContext(ctx, `UPDATE inbox SET due_at = ? WHERE id = ?`, dueAt, id)
	return err
}

// act can be repeated from any point, since each effect has its own guard.
func act(ctx context.Context, env shop.Env, body []byte) error {
	ctx, cancel := context.WithTimeout(ctx, jobTimeout)
	defer cancel()
	var event given.Envelope
	if err := json.Unmarshal(body, &event); err != nil {
		return errors.Join(errUnusable, err)
	}
	switch event.Type {
	case "payment_intent.succeeded":
		return pay(ctx, env, event)
	case "customer.subscription.created", "customer.subscription.updated", "customer.subscription.deleted":
		return changeSubscription(ctx, env, event)
	}
	return nil
}

func pay(ctx context.Context, env shop.Env, event given.Envelope) error {
	payment, err := given.DecodeSale(event.Data)
	if err != nil {
		return errors.Join(errUnusable, err)
	}
	// The credit is guarded by a mark in its own transaction, and the mail by its key.
	err = given.DoOnce(ctx, env.DB, event.ID, func(tx *sql.Tx) error {
		return shop.Credit(ctx, tx, payment.OrderID, payment.Cents)
	})
	if err != nil {
		return err
	}
	return env.Mail.Send(ctx, shop.Receipt{OrderID: payment.OrderID, To: payment.Email, IdempotencyKey: event.ID})
}

func changeSubscription(ctx context.Context, env shop.Env, event given.Envelope) error {
	var data struct {
		Object struct {
			ID      string `json:"id"`
			Status  string `json:"status"`
			Version int64  `json:"version"`
		} `json:"object"`
	}
	if err := json.Unmarshal(event.Data, &data); err != nil {
		return errors.Join(errUnusable, err)
	}
	sub := data.Object
	return given.DoOnce(ctx, env.DB, event.ID, func(tx *sql.Tx) error {
		err := tx.QueryRowContext(ctx, `INSERT INTO versions (id, version) VALUES (?, ?)
			ON CONFLICT (id) DO UPDATE SET version = excluded.version WHERE excluded.version > versions.version
			RETURNING version`, sub.ID, sub.Version).Scan(&sub.Version)
		if errors.Is(err, sql.ErrNoRows) {
			return nil // a later change is already on record
		} else if err != nil {
			return err
		}
		return shop.SetSubscription(ctx, tx, sub.ID, sub.Status)
	})
}
