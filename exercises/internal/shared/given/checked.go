package given

import (
	"errors"
	"net/http"

	"hookdojo/internal/engine/guest/shop"
)

// CheckedBy returns a handler that acts on each delivery that verify lets through.
func CheckedBy(env shop.Env, verify func(secret, header string, body []byte) error) (http.Handler, error) {
	if env.Secret == "" {
		return nil, errors.New("no signing secret is configured")
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, ok := ReadBody(w, r)
		if !ok {
			return
		}
		if err := verify(env.Secret, r.Header.Get("Stripe-Signature"), body); err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		HandleEvent(env, w, r, body)
	}), nil
}
