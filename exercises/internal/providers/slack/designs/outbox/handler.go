// Package outbox answers the challenge in JSON, and mails from a pool of workers.
package outbox

import (
	"crypto/hmac"
	"crypto/sha256"
	"database/sql"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	pool, err := given.StartOutbox(env)
	if err != nil {
		return nil, err
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, ok := given.ReadBody(w, r)
		if !ok {
			return
		}
		stamp := r.Header.Get("X-Slack-Request-Timestamp")
		mac := hmac.New(sha256.New, []byte(env.Secret))
		fmt.Fprintf(mac, "v0:%s:%s", stamp, body)
		got, _ := hex.DecodeString(strings.TrimPrefix(r.Header.Get("X-Slack-Signature"), "v0="))
		var envelope given.SlackEnvelope
		switch {
		case env.Secret == "" || !given.InWindow(stamp) || !hmac.Equal(got, mac.Sum(nil)) || json.Unmarshal(body, &envelope) != nil:
			w.Header().Set("X-Slack-No-Retry", "1")
			w.WriteHeader(http.StatusBadRequest)
		case envelope.Type == "url_verification":
			w.Header().Set("Content-Type", "application/json")
			_ = json.NewEncoder(w).Encode(map[string]string{"challenge": envelope.Challenge})
		case envelope.ApprovesCredit():
			approval := envelope.Event.Metadata.Payload
			if given.DoOnce(r.Context(), env.DB, envelope.EventID, func(tx *sql.Tx) error {
				if _, err := tx.Exec(`INSERT INTO receipts (event_id, order_id, email) VALUES (?, ?, ?)`, envelope.EventID, approval.OrderID, approval.Email); err != nil {
					return err
				}
				return shop.Credit(r.Context(), tx, approval.OrderID, approval.Cents)
			}) != nil {
				w.WriteHeader(http.StatusServiceUnavailable)
			}
			pool.Wake()
		}
	}), given.CreateSeen(env.DB)
}
