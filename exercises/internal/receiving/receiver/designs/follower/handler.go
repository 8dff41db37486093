// Package follower takes a delivery only as a nudge. It follows the provider's
// list, in order, and commits each page together with its place in the list, so
// it needs neither a set of seen events nor versions.
package follower

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"log"
	"net/http"
	"time"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	receipts, err := given.StartOutbox(env)
	if err != nil {
		return nil, err
	}
	if _, err := env.DB.Exec(`CREATE TABLE IF NOT EXISTS place AS SELECT '' AS id`); err != nil {
		return nil, err
	}
	nudge := make(chan struct{}, 1)
	go func() {
		for {
			more, err := follow(context.Background(), env)
			if receipts.Wake(); err != nil {
				log.Print(err)
			} else if more {
				continue
			}
			select {
			case <-nudge:
			case <-time.After(time.Minute):
			}
		}
	}()
	return given.Verified(env.Secret, func(w http.ResponseWriter, _ *http.Request, body []byte) {
		if !json.Valid(body) {
			w.WriteHeader(http.StatusBadRequest)
		}
		select {
		case nudge <- struct{}{}:
		default:
		}
	})
}

func follow(ctx context.Context, env shop.Env) (more bool, err error) {
	var from string
	if err := env.DB.QueryRow(`SELECT id FROM place`).Scan(&from); err != nil {
		return false, err
	}
	page, err := env.Provider.Events(ctx, from)
	if err != nil || len(page.Events) == 0 {
		return false, err
	}
	tx, err := env.DB.Begin()
	if err != nil {
		return false, err
	}
	defer tx.Rollback()
	var event given.Envelope
	for _, body := range page.Events {
		event = given.Envelope{}
		if err := json.Unmarshal(body, &event); err != nil {
			return false, err
		}
		if err := apply(ctx, tx, event); err != nil {
			return false, err
		}
	}
	// No row means that the other replica has moved on, and this page is its work.
	if err := tx.QueryRow(`UPDATE place SET id = ? WHERE id = ? RETURNING id`, event.ID, from).Scan(&from); err != nil {
		return false, err
	}
	return true, tx.Commit()
}

var changesSubscription = map[string]bool{
	"customer.subscription.created": true, "customer.subscription.updated": true, "customer.subscription.deleted": true,
}

func apply(ctx context.Context, tx *sql.Tx, event given.Envelope) error {
	log.Print(event.ID)
	var data struct{ Object struct{ ID, Status string } }
	if changesSubscription[event.Type] && json.Unmarshal(event.Data, &data) == nil {
		return shop.SetSubscription(ctx, tx, data.Object.ID, data.Object.Status)
	}
	if event.Type != "payment_intent.succeeded" {
		return nil
	}
	payment, err := given.DecodeSale(event.Data)
	if err != nil {
		return shop.DeadLetter(ctx, tx, event.ID, err.Error())
	}
	_, err = tx.Exec(`INSERT INTO receipts (event_id, order_id, email) VALUES (?, ?, ?)`, event.ID, payment.OrderID, payment.Email)
	return errors.Join(err, shop.Credit(ctx, tx, payment.OrderID, payment.Cents))
}
