package rotate

import (
	"fmt"
	"slices"
	"strings"

	"hookdojo/checker"
	"hookdojo/exercises/internal/shared/provider"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

// mostSignatures is the bound that the task gives to "any number".
const mostSignatures = 50

// among puts the right signature at a place in a list of others.
func among(others []string, at int) func(*sim.Request) {
	return func(r *sim.Request) { r.Carry(slices.Insert(slices.Clone(others), at, r.Signature(r.Secret))...) }
}

func longLists(s *checker.Script) {
	for _, count := range []int{3, 4, 6, 11, mostSignatures} {
		others := make([]string, count-1)
		for i := range others {
			others[i] = provider.Hex(s, 64)
		}
		for _, at := range []int{0, s.Rand.IntN(count), count - 1} {
			s.DeliverAs(fmt.Sprintf("with the right v1 in place %d of %d", at+1, count), s.Payment(), among(others, at))
		}
		s.Forge(fmt.Sprintf("with %d wrong v1 values", len(others)), func(r *sim.Request) { r.Carry(others...) })
	}
}

func badNeighbours(s *checker.Script) {
	for _, bad := range []string{"", "abc", "abcd", provider.Hex(s, 63), provider.Hex(s, 66), provider.Hex(s, 600), strings.Repeat("z", 64)} {
		kind := fmt.Sprintf("a v1 of %s", words.Count(len(bad), "character"))
		s.DeliverAs("with "+kind+" first", s.Payment(), among([]string{bad}, 1))
		s.DeliverAs("with "+kind+" last", s.Payment(), among([]string{bad}, 0))
	}
}

func manyRotations(s *checker.Script) {
	secrets := []string{s.Secret}
	for range 2 {
		fresh := s.NewSecret()
		s.DeliverAs("signed with both secrets", s.Payment(), checker.SignedWith(secrets[len(secrets)-1], fresh))
		s.Do(sim.Restart{Secret: fresh})
		s.Forge("signed with every retired secret", checker.SignedWith(secrets...))
		s.DeliverAs("signed with the new secret", s.Payment(), checker.SignedWith(fresh))
		secrets = append(secrets, fresh)
	}
}

func otherNames(s *checker.Script) {
	header := func(fields string) func(*sim.Request) {
		return func(r *sim.Request) {
			r.Header.Set("Stripe-Signature", "t="+r.Stamp+","+strings.ReplaceAll(fields, "{right}", r.Signature(r.Secret)))
		}
	}
	wrong := provider.Hex(s, 64)
	s.DeliverAs("with a v0, and the right v1 last of 50", s.Payment(), header("v0="+wrong+strings.Repeat(",v1="+wrong, mostSignatures-1)+",v1={right}"))
	for _, name := range []string{"v0", "v2", "v10", "v1a", "xv1", "ts"} {
		s.DeliverAs("with a "+name+" before its v1", s.Payment(), header(name+"="+wrong+",v1={right}"))
		s.DeliverAs("with a "+name+" that is not hex", s.Payment(), header("v1={right},"+name+"=next-scheme"))
		s.Forge("with the right value only under "+name, header(name+"={right}"))
		s.Forge("with a wrong v1, and the right value under "+name, header(name+"={right},v1="+wrong))
	}
}
