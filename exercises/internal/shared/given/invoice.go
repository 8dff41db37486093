package given

import (
	"database/sql"
	"encoding/json"
	"log"
	"net/http"

	"hookdojo/internal/engine/guest/shop"
)

// CreditInvoice acts on the event in body, once for each key, and answers the request.
func CreditInvoice(env shop.Env, w http.ResponseWriter, r *http.Request, key string, body []byte) {
	var event struct {
		Type string `json:"type"`
		Data struct {
			OrderID string `json:"order_id"`
			Amount  int64  `json:"amount"`
		} `json:"data"`
	}
	err := json.Unmarshal(body, &event)
	if event.Type != "" && event.Type != "invoice.paid" {
		return // whether or not its data fits an invoice's
	}
	if err != nil || event.Type == "" {
		http.Error(w, "the body is not an event", http.StatusBadRequest)
		return
	}
	err = DoOnce(r.Context(), env.DB, key, func(tx *sql.Tx) error {
		return shop.Credit(r.Context(), tx, event.Data.OrderID, event.Data.Amount)
	})
	if err != nil {
		log.Printf("event %s: %v", key, err)
		http.Error(w, "try again later", http.StatusInternalServerError)
	}
}
