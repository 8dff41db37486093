// Package verify is the exercise on signatures.
package verify

import (
	"bytes"
	"embed"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"hookdojo/checker"
	"hookdojo/exercises/internal/receiving/ack"
	"hookdojo/exercises/internal/shared/kit"
	"hookdojo/exercises/internal/shared/provider"
	"hookdojo/internal/engine/sandbox"
	"hookdojo/internal/engine/sim"
)

//go:embed *.md starter solution
var files embed.FS

// Spec defines the exercise.
func Spec() kit.Spec {
	return kit.Spec{
		Title: "Turn forgers away", Lesson: "signatures", Files: files,
		Suite: checker.Suite{Name: "verify", Role: sandbox.Receiver(), Checks: slices.Concat(checker.Guards(ack.Spec().Checks...), checks())},
	}
}

func checks() []checker.Check {
	return []checker.Check{{
		ID:     "genuine/raw-bytes",
		Guard:  true,
		Rule:   "A genuine delivery is accepted however its JSON is spaced, ordered or escaped.",
		Why:    "The provider signs bytes, not meaning. Parse or tidy the body first, and some real payments will look forged.",
		Lesson: "signatures#the-raw-body",
		Scenario: func(s *checker.Script) {
			s.DeliverAs("with indented JSON", s.Payment(), provider.Rewritten(indent))
			s.DeliverAs("ending in CR LF", s.Payment(), provider.Rewritten(func(body []byte) []byte { return slices.Concat(body, []byte("\r\n")) }))
			s.DeliverAs("with unsorted keys and 1.0", s.Payment(), provider.WithField(`"rate" : 1.0, "big": 12345678901234567890`))
			s.DeliverAs("with escapes and emoji", s.Payment(), provider.WithField(`"note":"caf\u00e9 café 🧦 \/ <b>&amp; 100%s a+b %20 `+"\u2028\""))
		},
	}, {
		ID:     "forged/wrong-secret",
		Rule:   "A delivery signed with another secret is rejected, whatever its type.",
		Why:    "Your endpoint is a public URL. Without this, anyone who finds it can mark their own orders as paid.",
		Lesson: "signatures#forgery",
		Scenario: func(s *checker.Script) {
			wrongSecret := checker.SignedWith(s.NewSecret())
			s.Forge("signed with another secret", wrongSecret)
			s.Do(sim.Delivery{Event: s.Other("charge.refunded"), Want: sim.Reject, Label: "of another type, forged", Edit: wrongSecret})
			s.Forge("signed with the empty secret", checker.SignedWith(""))
			s.Deliver(s.Payment())
		},
	}, {
		ID:     "forged/no-signature",
		Rule:   "A delivery with no signature is rejected.",
		Why:    "If the check runs only when the header is there, a forger just leaves the header out.",
		Lesson: "signatures#traps",
		Scenario: func(s *checker.Script) {
			s.Forge("with no signature header", func(r *sim.Request) { r.Header.Del("Stripe-Signature") })
			s.Forge("with an empty header", withHeader(""))
			s.Forge("with a timestamp and no v1", withHeader("t={t}"))
			s.Deliver(s.Payment())
		},
	}, {
		ID:     "forged/changed-body",
		Rule:   "A delivery whose body was changed after signing is rejected.",
		Why:    "A signature that does not cover every byte lets a forger keep a real header and write their own amount.",
		Lesson: "signatures#the-raw-body",
		Scenario: func(s *checker.Script) {
			s.Forge("with its amount changed", func(r *sim.Request) { r.Body = bytes.Replace(r.Body, []byte(`"amount":`), []byte(`"amount":9`), 1) })
			s.Forge("with a space added", func(r *sim.Request) { r.Body = slices.Concat(r.Body, []byte(" ")) })
			s.Deliver(s.Payment())
		},
	}, {
		ID:     "forged/short-signature",
		Rule:   "Part of the right signature is not enough.",
		Why:    "If only the bytes that were sent are compared, the empty signature matches everything.",
		Lesson: "signatures#traps",
		Scenario: func(s *checker.Script) {
			s.Forge("with an empty v1", withHeader("t={t},v1="))
			for _, digits := range []int{8, 62} {
				s.Forge(fmt.Sprintf("with the first %d digits", digits), func(r *sim.Request) { r.Carry(r.Signature(r.Secret)[:digits]) })
			}
			s.Deliver(s.Payment())
		},
	}, {
		ID:     "forged/malformed",
		Rule:   "A malformed signature header is rejected, without a panic or a 5xx.",
		Why:    "Strangers write this header. If it can make you panic, they can fill your logs and page you at will.",
		Lesson: "signatures#traps",
		Scenario: func(s *checker.Script) {
			s.Forge("with no = in its header", withHeader("nonsense"))
			s.Forge("with bare names in its header", withHeader("t,v1"))
			s.Forge("with no timestamp", func(r *sim.Request) { r.Header.Set("Stripe-Signature", "v1="+r.Signature(r.Secret)) })
			s.Forge("with a v1 that is not hex", withHeader("t={t},v1="+strings.Repeat("zé", 21)+"z"))
			s.Forge("with junk after its signature", func(r *sim.Request) { r.Carry(r.Signature(r.Secret) + "zz") })
			s.Forge("with a v1 of odd length", withHeader("t={t},v1=abc"))
			s.Forge("with an overlong v1", withHeader("t={t},v1="+strings.Repeat("ab", 300)))
			s.Forge("with only commas in its header", withHeader(",,="))
			s.Deliver(s.Payment())
		},
	}, {
		ID:     "forged/tells-nothing",
		Rule:   "A rejection reveals neither the right signature nor the secret.",
		Why:    "\"Expected 5f3a…\" signs the forger's body for them. They copy it into the header and send it again.",
		Lesson: "signatures#traps",
		Scenario: func(s *checker.Script) {
			s.Forge("signed with another secret", checker.SignedWith(s.NewSecret()))
			s.Forge("with a short signature", withHeader("t={t},v1=00"))
			s.Deliver(s.Payment())
		},
		Also: []checker.Rule{checker.RejectionsTellNothing},
	}, {
		ID:     "secret/empty",
		Rule:   "With an empty env.Secret, New returns an error or the handler accepts nothing.",
		Why:    "A missing environment variable reads as \"\". HMAC works with an empty key, and every forger knows that key.",
		Lesson: "signatures#traps",
		Scenario: func(s *checker.Script) {
			s.Secret, s.MayRefuseToStart = "", true
			s.Do(sim.Delivery{Event: s.Payment(), Want: sim.NotAccept, Label: "signed with the empty secret"})
			s.Do(sim.Delivery{Event: s.Payment(), Want: sim.NotAccept, Label: "with no signature header", Edit: func(r *sim.Request) { r.Header.Del("Stripe-Signature") }})
		},
	}, {
		ID:     "timing/constant-time",
		Rule:   "The whole signature is compared, in constant time.",
		Why:    "A comparison that stops at the first wrong byte takes longer the more of a guess is right, so a patient forger can learn a signature piece by piece.",
		Lesson: "signatures#constant-time",
		Scenario: func(s *checker.Script) {
			s.Forge("with its last digit wrong", func(r *sim.Request) { r.Carry(misspell(r.Signature(r.Secret), 63)) })
			s.Forge("with its first digit wrong", func(r *sim.Request) { r.Carry(misspell(r.Signature(r.Secret), 0)) })
			s.Deliver(s.Payment())
		},
		Source: checker.ComparesInConstantTime,
	}}
}

// withHeader replaces the signature header. In it, {t} stands for the present time.
func withHeader(value string) func(*sim.Request) {
	return func(r *sim.Request) { r.Header.Set("Stripe-Signature", strings.ReplaceAll(value, "{t}", r.Stamp)) }
}

func indent(body []byte) []byte {
	var indented bytes.Buffer
	_ = json.Indent(&indented, body, "", "  ") // the body is the provider's own JSON
	return indented.Bytes()
}

func misspell(signature string, at int) string {
	digit := "0"
	if signature[at] == '0' {
		digit = "1"
	}
	return signature[:at] + digit + signature[at+1:]
}
