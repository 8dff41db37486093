package checker

import (
	"reflect"
	"testing"
	"testing/fstest"

	"hookdojo/internal/engine/sandbox"
)

func TestOnlyTheSameWorkIsRemembered(t *testing.T) {
	if testing.Short() {
		t.Skip("needs builds")
	}
	played := false
	suite := Suite{Name: "demo", Role: sandbox.Receiver(), Checks: []Check{{
		ID:       "one/payment",
		Scenario: func(s *Script) { played = true; s.Deliver(s.Payments(1)...) },
	}}}
	const refuses = `package p
		import ("dojo/shop"; "net/http")
		func New(shop.Env) (http.Handler, error) { return http.NotFoundHandler(), nil }`
	cacheDir := t.TempDir()
	var first Result
	for i, c := range []struct {
		name, src  string
		seed       uint64
		wantPlayed bool
	}{
		{"new work", refuses, 1, true},
		{"the same work", refuses, 1, false},
		{"another seed", refuses, 2, true},
		{"an edit", refuses + "\n// edited", 1, true},
	} {
		played = false
		var last Progress
		result, err := suite.Grade(t.Context(), fstest.MapFS{"p/handler.go": {Data: []byte(c.src)}}, "p", Options{Seed: c.seed, CacheDir: cacheDir, Progress: func(p Progress) { last = p }})
		if err != nil || played != c.wantPlayed || last.Done != 1 || last.Total != 1 || last.Outcome.Status != Failed {
			t.Errorf("%s: played %v, progress %+v, error %v", c.name, played, last, err)
		}
		if i == 0 {
			first = result
		} else if !played && !reflect.DeepEqual(result, first) {
			t.Errorf("remembered %+v\nfor %+v", result, first)
		}
	}
}
