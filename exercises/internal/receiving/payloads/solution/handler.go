// Package solution receives the provider's payment events.
package solution

import (
	"context"
	"database/sql"
	"encoding/json"
	"log/slog"
	"net/http"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	if err := given.CreateSeen(env.DB); err != nil {
		return nil, err
	}
	// The size limit is in readBody, below: it has to come before the signature check.
	return given.Verified(env.Secret, func(w http.ResponseWriter, r *http.Request, body []byte) {
		var event given.Envelope
		if err := json.Unmarshal(body, &event); err != nil {
			http.Error(w, "the body is not an event", http.StatusBadRequest)
			return
		}
		// The id and the type find this event in the provider's log. The body and the headers stay out of ours.
		log := slog.With("event", event.ID, "type", event.Type)
		if event.Type != "payment_intent.succeeded" {
			log.Info("ignored")
			return
		}
		if err := credit(r.Context(), env, log, event); err != nil {
			log.Error("not stored", "err", err)
			http.Error(w, "try again later", http.StatusInternalServerError)
		}
	})
}

func credit(ctx context.Context, env shop.Env, log *slog.Logger, event given.Envelope) error {
	payment, err := given.DecodeSale(event.Data)
	if err != nil {
		// It is genuine, so a retry would bring the same bytes. A person has to look.
		log.Warn("dead-lettered", "err", err)
		return shop.DeadLetter(ctx, env.DB, event.ID, err.Error())
	}
	log.Info("a sale", "country", payment.Country)
	return given.DoOnce(ctx, env.DB, event.ID, func(tx *sql.Tx) error {
		return shop.Credit(ctx, tx, payment.OrderID, payment.Cents)
	})
}
