// Package direct does the database's work before it answers, fetches each
// subscription's current state, and leaves only the mail to a pool.
package direct

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"log/slog"
	"net/http"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

var errMalformed = errors.New("malformed")

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	receipts, err := given.StartOutbox(env)
	if err := errors.Join(err, given.CreateSeen(env.DB), given.CreateCursor(env)); err != nil {
		return nil, err
	}
	go given.Reconcile(env, func(ctx context.Context, body []byte) error {
		if err := apply(ctx, env, body); !errors.Is(err, errMalformed) {
			return err
		}
		return nil
	})
	return given.Verified(env.Secret, func(w http.ResponseWriter, r *http.Request, body []byte) {
		defer receipts.Wake()
		if err := apply(r.Context(), env, body); errors.Is(err, errMalformed) {
			w.WriteHeader(http.StatusBadRequest)
		} else if err != nil {
			w.WriteHeader(http.StatusServiceUnavailable)
		}
	})
}

var changesSubscription = map[string]bool{
	"customer.subscription.created": true, "customer.subscription.updated": true, "customer.subscription.deleted": true,
}

func apply(ctx context.Context, env shop.Env, body []byte) error {
	var event given.Envelope
	if json.Unmarshal(body, &event) != nil {
		return errMalformed
	}
	slog.Info("applying", "id", event.ID)
	if changesSubscription[event.Type] {
		var data struct{ Object struct{ ID string } }
		if json.Unmarshal(event.Data, &data) != nil {
			return errMalformed
		}
		return given.DoOnce(ctx, env.DB, event.ID, func(tx *sql.Tx) error {
			current, err := env.Provider.Subscription(ctx, data.Object.ID)
			if err != nil {
				return err
			}
			return shop.SetSubscription(ctx, tx, current.ID, current.Status)
		})
	}
	if event.Type != "payment_intent.succeeded" {
		return nil
	}
	payment, err := given.DecodeSale(event.Data)
	if err != nil {
		return errMalformed
	}
	return given.DoOnce(ctx, env.DB, event.ID, func(tx *sql.Tx) error {
		_, err := tx.Exec(`INSERT INTO receipts (event_id, order_id, email) VALUES (?, ?, ?)`, event.ID, payment.OrderID, payment.Email)
		return errors.Join(err, shop.Credit(ctx, tx, payment.OrderID, payment.Cents))
	})
}
