package given

import (
	"errors"
	"net/http"
)

// Verified returns a handler that passes the body of each genuine delivery to
// next, and rejects every other request.
func Verified(secret string, next func(http.ResponseWriter, *http.Request, []byte)) (http.Handler, error) {
	if secret == "" {
		return nil, errors.New("no signing secret is configured")
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, ok := ReadBody(w, r)
		if !ok {
			return
		}
		if err := CheckSignature(secret, r.Header.Get("Stripe-Signature"), body); err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		next(w, r, body)
	}), nil
}
