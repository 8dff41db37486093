// Package middleware verifies in a wrapper that hashes the body as it streams
// in, compares decoded bytes through a helper, and fails closed without a secret.
package middleware

import (
	"bytes"
	"crypto/hmac"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/hex"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"time"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

var (
	stampPattern     = regexp.MustCompile(`^t=(\d{1,12}),`)
	signaturePattern = regexp.MustCompile(`,v1=([0-9a-f]{64})\b`)
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	return authenticate([]byte(env.Secret), func(w http.ResponseWriter, r *http.Request) {
		if body, ok := given.ReadBody(w, r); ok {
			given.HandleEvent(env, w, r, body)
		}
	}), nil
}

func authenticate(key []byte, next http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if len(key) == 0 {
			w.WriteHeader(http.StatusServiceUnavailable)
			return
		}
		header := r.Header.Get("Stripe-Signature")
		stamp := stampPattern.FindStringSubmatch(header)
		if stamp == nil || !fresh(stamp[1]) {
			w.WriteHeader(http.StatusUnauthorized)
			return
		}
		var body bytes.Buffer
		mac := hmac.New(sha256.New, key)
		fmt.Fprintf(mac, "%s.", stamp[1])
		if _, err := io.Copy(io.MultiWriter(mac, &body), r.Body); err != nil {
			w.WriteHeader(http.StatusBadRequest)
			return
		}
		matches := 0
		for _, candidate := range signaturePattern.FindAllStringSubmatch(header, -1) {
			decoded, _ := hex.DecodeString(candidate[1])
			matches |= same(decoded, mac.Sum(nil))
		}
		if matches == 0 {
			w.WriteHeader(http.StatusForbidden)
			return
		}
		r.Body = io.NopCloser(&body)
		next(w, r)
	}
}

func fresh(stamp string) bool {
	var seconds int64
	_, err := fmt.Sscan(stamp, &seconds)
	now := time.Now().Unix()
	return err == nil && now-300 <= seconds && seconds <= now+300
}

func same(a, b []byte) int {
	if len(a) != len(b) {
		return 0
	}
	return subtle.ConstantTimeCompare(a, b)
}
