// Package solution receives the provider's payment events.
package solution

import (
	"net/http"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	return given.CheckedBy(env, given.CheckSignature)
}
