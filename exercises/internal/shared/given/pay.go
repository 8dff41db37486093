package given

import (
	"encoding/json"
	"log"
	"net/http"

	"hookdojo/internal/engine/guest/shop"
)

// HandleEvent acts on the event in body, and answers the request.
func HandleEvent(env shop.Env, w http.ResponseWriter, r *http.Request, body []byte) {
	var event PaymentEvent
	if err := json.Unmarshal(body, &event); err != nil {
		http.Error(w, "the body is not an event", http.StatusBadRequest)
		return
	}
	if event.Type != "payment_intent.succeeded" {
		return
	}
	payment := event.Data.Object
	if err := shop.Credit(r.Context(), env.DB, payment.Metadata.OrderID, payment.Amount); err != nil {
		log.Printf("event %s: %v", event.ID, err)
		http.Error(w, "try again later", http.StatusInternalServerError)
	}
}
