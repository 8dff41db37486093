// Package solution receives the provider's payment events.
package solution

import (
	"crypto/hmac"
	"errors"
	"net/http"
	"strconv"
	"time"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// window allows for clocks that disagree, and for the time in transit.
const window = 300 * time.Second

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	return given.CheckedBy(env, verify)
}

// verify returns an error unless header proves that the provider has just sent body.
func verify(secret, header string, body []byte) error {
	fields := given.HeaderFields(header)
	// One variable serves both checks, so the time that is judged is the time that is signed.
	stamp := fields["t"]
	if !hmac.Equal([]byte(fields["v1"]), []byte(given.SignBody(secret, stamp, body))) {
		return errors.New("bad signature")
	}
	seconds, err := strconv.ParseInt(stamp, 10, 64)
	if err != nil {
		return errors.New("the timestamp is not a number")
	}
	// Abs covers the future too, and does not overflow for a time centuries away.
	if time.Since(time.Unix(seconds, 0)).Abs() > window {
		return errors.New("the timestamp is outside the window")
	}
	return nil
}
