package given

import (
	"context"
	"database/sql"
	"encoding/json"
	"log"
	"net/http"

	"hookdojo/internal/engine/guest/shop"
)

// A SubscriptionEvent holds the parts of an event that a subscription needs.
type SubscriptionEvent struct {
	ID      string `json:"id"`
	Created int64  `json:"created"` // Unix seconds
	Data    struct {
		Object struct {
			ID      string `json:"id"`
			Status  string `json:"status"`
			Version int64  `json:"version"`
		} `json:"object"`
	} `json:"data"`
}

// OnSubscription returns a handler that credits payments, and calls handle for
// each genuine event about a subscription. It answers 500 if that fails.
func OnSubscription(env shop.Env, handle func(context.Context, SubscriptionEvent) error) (http.Handler, error) {
	if err := CreateSeen(env.DB); err != nil {
		return nil, err
	}
	return Verified(env.Secret, func(w http.ResponseWriter, r *http.Request, body []byte) {
		var event PaymentEvent
		var change SubscriptionEvent
		if json.Unmarshal(body, &event) != nil || json.Unmarshal(body, &change) != nil {
			http.Error(w, "the body is not an event", http.StatusBadRequest)
			return
		}
		var err error
		switch event.Type {
		case "customer.subscription.created", "customer.subscription.updated", "customer.subscription.deleted":
			err = handle(r.Context(), change)
		case "payment_intent.succeeded":
			err = DoOnce(r.Context(), env.DB, event.ID, func(tx *sql.Tx) error {
				return shop.Credit(r.Context(), tx, event.Data.Object.Metadata.OrderID, event.Data.Object.Amount)
			})
		}
		if err != nil {
			log.Printf("event %s: %v", event.ID, err)
			http.Error(w, "try again later", http.StatusInternalServerError)
		}
	})
}
