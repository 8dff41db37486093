// Package rotate is the exercise on headers with several signatures.
package rotate

import (
	"embed"
	"strings"

	"hookdojo/checker"
	"hookdojo/exercises/internal/receiving/replay"
	"hookdojo/exercises/internal/shared/kit"
	"hookdojo/internal/engine/sim"
)

//go:embed *.md starter solution
var files embed.FS

// Spec defines the exercise.
func Spec() kit.Spec {
	suite := kit.Extend(replay.Spec(), "rotate", checks())
	suite.Point = checker.Point{
		Text: "of two signatures either may be the right one, and one must be", Whole: true,
		Scenario: func(s *checker.Script) {
			other := s.NewSecret()
			s.DeliverAs("with the right v1 first", s.Payment(), checker.SignedWith(s.Secret, other))
			s.DeliverAs("with the right v1 last", s.Payment(), checker.SignedWith(other, s.Secret))
			s.Forge("with two wrong v1 values", checker.SignedWith(other, s.NewSecret()))
		},
	}
	return kit.Spec{Title: "Change the secret without losing a payment", Lesson: "replay", Files: files, Suite: suite}
}

func checks() []checker.Check {
	return []checker.Check{{
		ID:        "rotate/any-position",
		Rule:      "A header with several v1 values is accepted if any of them matches, and rejected if none does.",
		Why:       "During a rotation there is one signature for each secret, and nothing says that yours comes first, or last.",
		Lesson:    "replay#secret-rotation",
		Generated: checker.Generate(nil, longLists),
		Scenario: func(s *checker.Script) {
			right := s.Secret
			other := s.NewSecret()
			third := s.NewSecret()
			s.DeliverAs("with the right v1 first", s.Payment(), checker.SignedWith(right, other))
			s.DeliverAs("with the right v1 last", s.Payment(), checker.SignedWith(other, right))
			s.DeliverAs("with the right v1 in the middle", s.Payment(), checker.SignedWith(other, right, third))
			s.Forge("with two wrong v1 values", checker.SignedWith(other, third))
		},
	}, {
		ID:        "rotate/bad-neighbour",
		Rule:      "A malformed v1 does not hide a right one beside it.",
		Why:       "A search that gives up at the first value it cannot read never reaches the one that matches.",
		Lesson:    "replay#secret-rotation",
		Generated: checker.Generate(nil, badNeighbours),
		Scenario: func(s *checker.Script) {
			s.DeliverAs("with a malformed v1 first", s.Payment(), func(r *sim.Request) { r.Carry("not-hex", r.Signature(r.Secret)) })
			s.DeliverAs("with a short v1 last", s.Payment(), func(r *sim.Request) { r.Carry(r.Signature(r.Secret), "abc") })
			s.Forge("with only malformed v1 values", func(r *sim.Request) { r.Carry("not-hex", "abc") })
		},
	}, {
		ID:        "rotate/changeover",
		Rule:      "No payment is refused while the secret changes, and the old secret is worthless afterwards.",
		Why:       "A secret is changed because it may have leaked. If that drops payments, nobody dares; if the old one still works, it was for nothing.",
		Lesson:    "replay#secret-rotation",
		Generated: checker.Generate(nil, manyRotations),
		Scenario: func(s *checker.Script) {
			old := s.Secret
			fresh := s.NewSecret()
			s.DeliverAs("signed with both secrets", s.Payment(), checker.SignedWith(fresh, old))
			s.Do(sim.Restart{Secret: fresh})
			s.DeliverAs("signed with both secrets", s.Payment(), checker.SignedWith(fresh, old))
			s.DeliverAs("signed with the new secret", s.Payment(), checker.SignedWith(fresh))
			s.Forge("signed with the retired secret", checker.SignedWith(old))
		},
	}, {
		ID:        "rotate/only-v1",
		Guard:     true,
		Rule:      "Values with other names, such as v0, are ignored: they neither prove nor spoil a delivery.",
		Why:       "If any scheme will do, a forger picks the weakest. If an unknown one is an error, the provider can never add one.",
		Lesson:    "replay#secret-rotation",
		Generated: checker.Generate(nil, otherNames),
		Scenario: func(s *checker.Script) {
			decoy := strings.Repeat("0f", 32)
			header := func(v1, v0 func(*sim.Request) string) func(*sim.Request) {
				return func(r *sim.Request) { r.Header.Set("Stripe-Signature", "t="+r.Stamp+",v1="+v1(r)+",v0="+v0(r)) }
			}
			right := func(r *sim.Request) string { return r.Signature(r.Secret) }
			wrong := func(*sim.Request) string { return decoy }
			s.DeliverAs("with a v0 decoy", s.Payment(), header(right, wrong))
			s.Forge("with the right value under v0", header(wrong, right))
			s.Forge("with the right value under v10", func(r *sim.Request) { r.Header.Set("Stripe-Signature", "t="+r.Stamp+",v10="+right(r)) })
		},
	}}
}
