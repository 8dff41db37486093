// Package solution receives the billing service's invoice events.
package solution

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"net/http"
	"strings"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	// Unlike Stripe's, this secret is only a way to write the key down.
	key, err := base64.StdEncoding.DecodeString(strings.TrimPrefix(env.Secret, "whsec_"))
	if err != nil || len(key) == 0 {
		return nil, errors.New("the signing secret must be whsec_ and a key in base64")
	}
	if err := given.CreateSeen(env.DB); err != nil {
		return nil, err
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, ok := given.ReadBody(w, r)
		if !ok {
			return
		}
		// One prefix for all three headers, so that the id which is verified is the id which is used.
		prefix := "webhook-"
		if r.Header.Get("webhook-signature") == "" {
			prefix = "svix-"
		}
		id, stamp := r.Header.Get(prefix+"id"), r.Header.Get(prefix+"timestamp")
		if !given.InWindow(stamp) || !listed(sign(key, id, stamp, body), r.Header.Get(prefix+"signature")) {
			http.Error(w, "bad signature", http.StatusUnauthorized)
			return
		}
		given.CreditInvoice(env, w, r, id, body)
	}), nil
}

func sign(key []byte, id, stamp string, body []byte) string {
	mac := hmac.New(sha256.New, key)
	mac.Write([]byte(id + "." + stamp + "."))
	mac.Write(body)
	return "v1," + base64.StdEncoding.EncodeToString(mac.Sum(nil))
}

// listed compares whole entries, version included, so other versions simply never match.
func listed(want, header string) bool {
	for _, entry := range strings.Fields(header) {
		if hmac.Equal([]byte(entry), []byte(want)) {
			return true
		}
	}
	return false
}
