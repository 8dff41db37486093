// Package solution tells our customers what has happened, and keeps trying.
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
	given.StartSending(s)
	return s, nil
}
