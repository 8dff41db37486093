// Package digest remembers bodies by their MAC, and lets net/http decode forms.
package digest

import (
	"bytes"
	"crypto/hmac"
	"crypto/sha256"
	"crypto/subtle"
	"database/sql"
	"encoding/hex"
	"encoding/json"
	"io"
	"net/http"
	"strings"
	"time"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		mac := hmac.New(sha256.New, []byte(env.Secret))
		body, readErr := io.ReadAll(io.TeeReader(r.Body, mac))
		got, err := hex.DecodeString(strings.TrimPrefix(r.Header.Get("X-Hub-Signature-256"), "sha256="))
		if readErr != nil || err != nil || env.Secret == "" || subtle.ConstantTimeCompare(got, mac.Sum(nil)) != 1 {
			w.WriteHeader(http.StatusForbidden)
			return
		}
		if r.Header.Get("X-GitHub-Event") != "sponsorship" {
			w.WriteHeader(http.StatusNoContent)
			return
		}
		r.Body = io.NopCloser(bytes.NewReader(body))
		if payload := r.PostFormValue("payload"); payload != "" {
			body = []byte(payload)
		}
		var event struct {
			Action      string
			Sponsorship struct {
				Sponsor struct{ Login string }
				Tier    struct {
					Cents int64 `json:"monthly_price_in_cents"`
				}
			}
		}
		if json.Unmarshal(body, &event) != nil || event.Sponsorship.Sponsor.Login == "" {
			w.WriteHeader(http.StatusUnprocessableEntity)
			return
		}
		if event.Action != "created" {
			return
		}
		for _, pause := range []time.Duration{0, time.Second, 2 * time.Second, 4 * time.Second} {
			time.Sleep(pause)
			if given.DoOnce(r.Context(), env.DB, hex.EncodeToString(got), func(tx *sql.Tx) error {
				return shop.Credit(r.Context(), tx, event.Sponsorship.Sponsor.Login, event.Sponsorship.Tier.Cents)
			}) == nil {
				return
			}
		}
		w.WriteHeader(http.StatusServiceUnavailable)
	}), given.CreateSeen(env.DB)
}
