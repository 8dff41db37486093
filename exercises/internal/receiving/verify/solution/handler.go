// Package solution receives the provider's payment events.
package solution

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"net/http"
	"strings"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	// Anyone can sign with the empty key, so running without a secret is worse than not running.
	if env.Secret == "" {
		return nil, errors.New("no signing secret is configured")
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, ok := given.ReadBody(w, r)
		if !ok {
			return
		}
		// Verify the bytes as they came, before anything parses them.
		if !genuine(env.Secret, r.Header.Get("Stripe-Signature"), body) {
			http.Error(w, "bad signature", http.StatusBadRequest)
			return
		}
		given.HandleEvent(env, w, r, body)
	}), nil
}

// genuine reports whether header holds the signature of body.
func genuine(secret, header string, body []byte) bool {
	fields := map[string]string{}
	for part := range strings.SplitSeq(header, ",") {
		name, value, _ := strings.Cut(part, "=")
		fields[name] = value
	}
	// hmac.Equal takes the same time wherever the difference is. It is false for
	// different lengths, which covers missing, short and malformed values too.
	return hmac.Equal([]byte(fields["v1"]), []byte(sign(secret, fields["t"], body)))
}

func sign(secret, stamp string, body []byte) string {
	mac := hmac.New(sha256.New, []byte(secret))
	mac.Write([]byte(stamp + "."))
	mac.Write(body)
	return hex.EncodeToString(mac.Sum(nil))
}
