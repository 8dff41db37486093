// Package solution receives the provider's payment events.
package solution

import (
	"encoding/json"
	"io"
	"log"
	"net/http"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodPost {
			w.Header().Set("Allow", http.MethodPost)
			http.Error(w, "only POST", http.StatusMethodNotAllowed)
			return
		}
		var event given.PaymentEvent
		body, err := io.ReadAll(r.Body)
		if err != nil || json.Unmarshal(body, &event) != nil {
			// The request is at fault, not this server.
			http.Error(w, "the body is not an event", http.StatusBadRequest)
			return
		}
		if event.Type != "payment_intent.succeeded" {
			// Nothing to do is a success. An error would only bring it back.
			w.WriteHeader(http.StatusOK)
			return
		}

		payment := event.Data.Object
		if err := shop.Credit(r.Context(), env.DB, payment.Metadata.OrderID, payment.Amount); err != nil {
			// The provider's retry is the only other copy of this event.
			log.Printf("event %s: %v", event.ID, err)
			http.Error(w, "try again later", http.StatusInternalServerError)
			return
		}
		w.WriteHeader(http.StatusOK)
	}), nil
}
