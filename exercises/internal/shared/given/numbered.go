package given

import (
	"context"
	"encoding/json"
	"log"
	"net/http"
	"strconv"
)

// OnInvoice returns a handler that calls invoice for each genuine payment, and
// answers with the number that it returns, or with 500. It ignores other events.
func OnInvoice(secret string, invoice func(context.Context, PaymentEvent) (int64, error)) (http.Handler, error) {
	return Verified(secret, func(w http.ResponseWriter, r *http.Request, body []byte) {
		var event PaymentEvent
		if err := json.Unmarshal(body, &event); err != nil {
			http.Error(w, "the body is not an event", http.StatusBadRequest)
		} else if event.Type == "payment_intent.succeeded" {
			number, err := invoice(r.Context(), event)
			if err != nil {
				log.Printf("event %s: %v", event.ID, err)
				http.Error(w, "try again later", http.StatusInternalServerError)
				return
			}
			w.Header().Set("Invoice-Number", strconv.FormatInt(number, 10))
		}
	})
}
