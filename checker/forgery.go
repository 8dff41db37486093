package checker

import (
	"fmt"
	"strings"
	"time"

	"hookdojo/internal/engine/sim"
)

// SignedWith replaces a request's signature by one for each of these secrets.
func SignedWith(secrets ...string) func(*sim.Request) {
	return func(r *sim.Request) {
		var signatures []string
		for _, secret := range secrets {
			signatures = append(signatures, r.Signature(secret))
		}
		r.Carry(signatures...)
	}
}

// SignedAt signs a request again, by a clock that is ahead by offset.
func SignedAt(offset time.Duration) func(*sim.Request) {
	return func(r *sim.Request) {
		r.Stamp = r.Scheme.Stamp(r.Now.Add(offset))
		r.Sign()
	}
}

// RejectionsTellNothing is the rule that no answer helps a forger.
func RejectionsTellNothing(h *sim.History) *Violation {
	for _, a := range h.Attempts {
		answer := string(a.Body) + fmt.Sprint(a.Header)
		if strings.Contains(answer, strings.TrimPrefix(a.Request.Secret, "whsec_")) {
			return Violated("The answer to a delivery %s contains the signing secret.", a.Delivery.Label).At(a.Entry)
		}
		if !a.Delivery.Genuine() && strings.Contains(strings.ToLower(answer), strings.ToLower(a.Request.Signature(a.Request.Secret))) {
			return Violated("The answer to a delivery %s contains the right signature for its body.", a.Delivery.Label).At(a.Entry)
		}
	}
	return nil
}
