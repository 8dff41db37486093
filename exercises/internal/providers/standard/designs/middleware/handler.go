// Package middleware renames Svix's headers first, and compares decoded signatures.
package middleware

import (
	"crypto/hmac"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"net/http"
	"strings"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	_, encoded, _ := strings.Cut(env.Secret, "_")
	key, err := base64.StdEncoding.DecodeString(encoded)
	if err != nil {
		return nil, err
	}
	return renamed(func(w http.ResponseWriter, r *http.Request) {
		body, ok := given.ReadBody(w, r)
		if !ok {
			return
		}
		id, stamp := r.Header.Get("Webhook-Id"), r.Header.Get("Webhook-Timestamp")
		mac := hmac.New(sha256.New, key)
		fmt.Fprintf(mac, "%s.%s.%s", id, stamp, body)
		matches := 0
		for entry := range strings.SplitSeq(r.Header.Get("Webhook-Signature"), " ") {
			version, text, _ := strings.Cut(entry, ",")
			if got, err := base64.StdEncoding.DecodeString(text); err == nil && version == "v1" {
				matches += subtle.ConstantTimeCompare(got, mac.Sum(nil))
			}
		}
		if len(key) < 24 || matches == 0 || !given.InWindow(stamp) {
			w.WriteHeader(http.StatusBadRequest)
			return
		}
		given.CreditInvoice(env, w, r, id, body)
	}), given.CreateSeen(env.DB)
}

func renamed(next http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		for _, name := range []string{"Id", "Timestamp", "Signature"} {
			if value := r.Header.Get("Svix-" + name); value != "" {
				r.Header.Set("Webhook-"+name, value)
			}
		}
		next(w, r)
	}
}
