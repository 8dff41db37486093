// Package solution is a whole sender. The API only writes rows, in one
// transaction for each event. A dispatcher leases the rows that are due, with a
// limit for each endpoint, and a policy decides what each answer means.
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
	// Nothing is in memory, so there is nothing to recover: a restart just starts polling again.
	given.StartSending(s)
	return s, nil
}
