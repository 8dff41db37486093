package verify

import (
	"strings"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

// otherSecrets restarts the process with secrets of other shapes. Each is used as it is.
func otherSecrets(s *checker.Script) {
	for _, secret := range []string{s.Name("whsec_", 90), s.Name("whsec_+/", 30) + "=="} {
		s.Do(sim.Restart{Secret: secret})
		s.DeliverAs("under a secret of "+words.Count(len(secret), "character"), s.Payment(), checker.SignedWith(secret))
	}
}

// nearSecrets signs with what a lenient handler might also try as the key.
func nearSecrets(s *checker.Script) {
	s.Forge("signed with the secret without its whsec_", checker.SignedWith(strings.TrimPrefix(s.Secret, "whsec_")))
	s.Forge("signed with the secret in lower case", checker.SignedWith(strings.ToLower(s.Secret)))
	s.Forge("signed with just whsec_", checker.SignedWith("whsec_"))
	s.Forge("with its t changed by a second", func(r *sim.Request) {
		signature := r.Signature(r.Secret)
		r.Stamp = r.Scheme.Stamp(r.Now.Add(-time.Second))
		r.Carry(signature)
	})
	s.Forge("with text added to its t", func(r *sim.Request) {
		signature := r.Signature(r.Secret)
		r.Stamp += "x"
		r.Carry(signature)
	})
	s.Do(sim.Delivery{Event: s.Payment(func(d checker.Draft) { d.Envelope["livemode"] = false }), Want: sim.Reject,
		Label: "in test mode, signed with another secret", Edit: checker.SignedWith(s.NewSecret())})
	s.Deliver(s.Payment())
}
