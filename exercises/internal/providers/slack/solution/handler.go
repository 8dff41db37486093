// Package solution receives Slack's events.
package solution

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"database/sql"
	"encoding/hex"
	"errors"
	"fmt"
	"log"
	"net/http"
	"time"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	if env.Secret == "" {
		return nil, errors.New("no signing secret is configured")
	}
	if err := given.CreateSeen(env.DB); err != nil {
		return nil, err
	}
	if _, err := env.DB.Exec(`CREATE TABLE IF NOT EXISTS receipts (event_id TEXT, order_id TEXT, email TEXT)`); err != nil {
		return nil, err
	}
	go given.KeepWorking(env, sendNext)

	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, ok := given.ReadBody(w, r)
		if !ok {
			return
		}
		stamp := r.Header.Get("X-Slack-Request-Timestamp")
		if !given.InWindow(stamp) || !hmac.Equal([]byte(r.Header.Get("X-Slack-Signature")), []byte(sign(env.Secret, stamp, body))) {
			http.Error(w, "bad signature", http.StatusUnauthorized)
			return
		}
		envelope, err := given.DecodeSlack(body)
		if err != nil {
			http.Error(w, "the body is not an event", http.StatusBadRequest)
			return
		}
		// The challenge is signed too, so it is answered only after the check.
		if envelope.Type == "url_verification" {
			w.Header().Set("Content-Type", "text/plain")
			fmt.Fprint(w, envelope.Challenge)
			return
		}
		if !envelope.ApprovesCredit() {
			return
		}
		if err := accept(r.Context(), env.DB, envelope); err != nil {
			log.Printf("event %s: %v", envelope.EventID, err)
			http.Error(w, "try again later", http.StatusInternalServerError)
		}
	}), nil
}

func sign(secret, stamp string, body []byte) string {
	mac := hmac.New(sha256.New, []byte(secret))
	mac.Write([]byte("v0:" + stamp + ":"))
	mac.Write(body)
	return "v0=" + hex.EncodeToString(mac.Sum(nil))
}

// accept stores all that must not be lost, and leaves the slow mail for later.
// Only the signed event_id says whether an event is new; the retry headers do not.
func accept(ctx context.Context, db *sql.DB, envelope given.SlackEnvelope) error {
	approval := envelope.Event.Metadata.Payload
	return given.DoOnce(ctx, db, envelope.EventID, func(tx *sql.Tx) error {
		if err := shop.Credit(ctx, tx, approval.OrderID, approval.Cents); err != nil {
			return err
		}
		_, err := tx.ExecContext(ctx, `INSERT INTO receipts VALUES (?, ?, ?)`, envelope.EventID, approval.OrderID, approval.Email)
		return err
	})
}

func sendNext(ctx context.Context, env shop.Env) error {
	var receipt shop.Receipt
	err := env.DB.QueryRowContext(ctx, `SELECT event_id, order_id, email FROM receipts ORDER BY rowid LIMIT 1`).
		Scan(&receipt.IdempotencyKey, &receipt.OrderID, &receipt.To)
	if err != nil {
		return err
	}
	if err := env.Mail.Send(ctx, receipt); err != nil {
		time.Sleep(10 * time.Second) // the row stays, for as long as the outage lasts
		return err
	}
	_, err = env.DB.ExecContext(ctx, `DELETE FROM receipts WHERE event_id = ?`, receipt.IdempotencyKey)
	return err
}
