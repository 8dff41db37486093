// Package solution tells our customers what has happened, and lets them manage their endpoints.
package solution

import (
	"net/http"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.SenderEnv) (http.Handler, error) {
	s, err := given.NewService(env)
	if err != nil {
		return nil, err
	}
	given.AddEndpointAPI(s)
	given.StartSending(s)
	return s, nil
}
