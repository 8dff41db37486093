package given

import (
	"context"
	"encoding/json"
	"log"
	"net/http"
)

// OnPayment returns a handler that calls handle for each genuine payment, and
// answers 200 if that succeeds and 500 if not. It ignores other events.
func OnPayment(secret string, handle func(context.Context, PaymentEvent) error) (http.Handler, error) {
	return Verified(secret, func(w http.ResponseWriter, r *http.Request, body []byte) {
		var event PaymentEvent
		if err := json.Unmarshal(body, &event); err != nil {
			http.Error(w, "the body is not an event", http.StatusBadRequest)
			return
		}
		if event.Type != "payment_intent.succeeded" {
			return
		}
		if err := handle(r.Context(), event); err != nil {
			log.Printf("event %s: %v", event.ID, err)
			http.Error(w, "try again later", http.StatusInternalServerError)
		}
	})
}
