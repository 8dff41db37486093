// Package solution receives GitHub's sponsorship events.
package solution

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"database/sql"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io"
	"log"
	"net/http"
	"net/url"
	"strings"
	"time"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

type sponsorship struct {
	NodeID  string `json:"node_id"`
	Sponsor struct {
		Login string `json:"login"`
	} `json:"sponsor"`
	Tier struct {
		Cents int64 `json:"monthly_price_in_cents"`
	} `json:"tier"`
}

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	if env.Secret == "" {
		return nil, errors.New("no signing secret is configured")
	}
	if err := given.CreateSeen(env.DB); err != nil {
		return nil, err
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, 25<<20))
		if err != nil {
			http.Error(w, "the body cannot be read", http.StatusBadRequest)
			return
		}
		// A form is signed as it came, so it is decoded only afterwards.
		if !hmac.Equal([]byte(r.Header.Get("X-Hub-Signature-256")), []byte(sign(env.Secret, body))) {
			http.Error(w, "bad signature", http.StatusUnauthorized)
			return
		}
		var event struct {
			Action      string       `json:"action"`
			Sponsorship *sponsorship `json:"sponsorship"`
		}
		if err := json.Unmarshal(payload(r, body), &event); err != nil {
			http.Error(w, "the body is not an event", http.StatusBadRequest)
			return
		}
		// X-GitHub-Event is not signed, so the body must say what this is. A ping ends here.
		if event.Action != "created" || event.Sponsorship == nil {
			return
		}
		if err := credit(r.Context(), env.DB, event.Sponsorship); err != nil {
			log.Printf("sponsorship %s needs redelivering: %v", event.Sponsorship.NodeID, err)
			http.Error(w, "not stored", http.StatusInternalServerError)
		}
	}), nil
}

func sign(secret string, body []byte) string {
	mac := hmac.New(sha256.New, []byte(secret))
	mac.Write(body)
	return "sha256=" + hex.EncodeToString(mac.Sum(nil))
}

// payload returns the JSON in a body of either content type.
func payload(r *http.Request, body []byte) []byte {
	if !strings.HasPrefix(r.Header.Get("Content-Type"), "application/x-www-form-urlencoded") {
		return body
	}
	form, _ := url.ParseQuery(string(body)) // a broken form has no payload, which is not JSON
	return []byte(form.Get("payload"))
}

// credit does its own retrying, for most of the 10 seconds that GitHub waits.
func credit(ctx context.Context, db *sql.DB, s *sponsorship) error {
	ctx, cancel := context.WithTimeout(ctx, 8*time.Second)
	defer cancel()
	for {
		// The key comes from the signed body. Whoever replays it can change X-GitHub-Delivery.
		err := given.DoOnce(ctx, db, s.NodeID, func(tx *sql.Tx) error {
			return shop.Credit(ctx, tx, s.Sponsor.Login, s.Tier.Cents)
		})
		if err == nil || ctx.Err() != nil {
			return err
		}
		time.Sleep(500 * time.Millisecond)
	}
}
