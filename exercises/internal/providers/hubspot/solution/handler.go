// Package solution receives HubSpot's deal events.
package solution

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"database/sql"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"net/http"
	"strconv"
	"strings"
	"time"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// The origin is configuration. Host is the proxy's choice, and X-Forwarded-Host the caller's.
const origin = "https://shop.example"

// HubSpot decodes only these. url.QueryUnescape would also undo %20, %26 and +.
var escapes = strings.NewReplacer(
	"%3A", ":", "%2F", "/", "%3F", "?", "%40", "@", "%21", "!", "%24", "$",
	"%27", "'", "%28", "(", "%29", ")", "%2A", "*", "%2C", ",", "%3B", ";",
)

type event struct {
	EventID    int64  `json:"eventId"`
	ObjectID   int64  `json:"objectId"`
	OccurredAt int64  `json:"occurredAt"`
	Type       string `json:"subscriptionType"`
	Property   string `json:"propertyName"`
	Value      string `json:"propertyValue"`
}

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	if env.Secret == "" {
		return nil, errors.New("no client secret is configured")
	}
	if err := given.CreateSeen(env.DB); err != nil {
		return nil, err
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, ok := given.ReadBody(w, r)
		if !ok {
			return
		}
		if !genuine(env.Secret, r, body) {
			http.Error(w, "bad signature", http.StatusUnauthorized)
			return
		}
		var events []event
		if err := json.Unmarshal(body, &events); err != nil {
			http.Error(w, "the body is not a list of events", http.StatusBadRequest)
			return
		}
		for _, e := range events {
			// One answer covers the batch. Its retry skips the events that are done.
			if err := apply(r.Context(), env.DB, e); err != nil {
				log.Printf("event %d: %v", e.EventID, err)
				http.Error(w, "try again later", http.StatusInternalServerError)
				return
			}
		}
	}), nil
}

func genuine(secret string, r *http.Request, body []byte) bool {
	stamp := r.Header.Get("X-HubSpot-Request-Timestamp")
	// Read as seconds, every stamp would lie far in the future, and never grow old.
	millis, err := strconv.ParseInt(stamp, 10, 64)
	if err != nil || time.Since(time.UnixMilli(millis)) > 5*time.Minute {
		return false
	}
	mac := hmac.New(sha256.New, []byte(secret))
	mac.Write([]byte(r.Method + origin + escapes.Replace(r.RequestURI)))
	mac.Write(body)
	mac.Write([]byte(stamp))
	want := base64.StdEncoding.EncodeToString(mac.Sum(nil))
	return hmac.Equal([]byte(r.Header.Get("X-HubSpot-Signature-v3")), []byte(want))
}

func apply(ctx context.Context, db *sql.DB, e event) error {
	cents, err := strconv.ParseInt(e.Value, 10, 64)
	if earns := e.Type == "deal.propertyChange" && e.Property == "store_credit_cents" && err == nil; !earns {
		return nil // a cleared property ends here too
	}
	// eventId can repeat, and a hash of the event would change with attemptNumber.
	// Only one property gets this far, so the key need not name it.
	key := fmt.Sprintf("%d/%d/%d", e.EventID, e.ObjectID, e.OccurredAt)
	return given.DoOnce(ctx, db, key, func(tx *sql.Tx) error {
		return shop.Credit(ctx, tx, strconv.FormatInt(e.ObjectID, 10), cents)
	})
}
