package exercises

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"hookdojo/checker"
	"hookdojo/internal/dev/depth"
)

var (
	seeds  = flag.Int("seeds", 1, "how many seeds to prove each verdict on")
	exact  = flag.Bool("exact", false, "also prove that a mistake passes the checks that it is not listed with")
	resume = flag.String("resume", "", "a `folder` that notes what has been proven, so that it is not proven again")
)

// variantsToProve returns all of an exercise's variants in a full run, and else its solution,
// with the starter and the first mistake for one exercise of each track.
func variantsToProve(t *testing.T, e Exercise) []*variant {
	variants := variantsOf(t, e)
	if !depth.Full() && !standsForTrack(e) {
		return variants[:1]
	} else if !depth.Full() {
		variants = []*variant{variants[0], variants[slices.IndexFunc(variants, func(v *variant) bool { return v.wrong })]}
	}
	starter := &variant{name: "starter", from: e.Name + "/starter", wrong: true, scoresNothing: true}
	for _, check := range e.Checks() {
		if !check.Guard || slices.Contains(e.spec.StarterBreaks, check.ID) {
			starter.fails = append(starter.fails, check.ID)
		}
	}
	return append(variants, starter)
}

func standsForTrack(e Exercise) bool {
	return e.Name == "verify" || e.Name == "github" || e.Name == "send"
}

func searchesLong(e Exercise) bool {
	return slices.Contains([]string{"isolation", "worker", "reconcile", "receiver", "retry", "endpoints", "sender", "outbox"}, e.Name)
}

// TestProof grades each starter, correct design and known mistake.
func TestProof(t *testing.T) {
	t.Parallel()
	var pool bundlePool
	for _, e := range All() {
		if testing.Short() && e.Name != "verify" || searchesLong(e) && !depth.Full() {
			continue
		}
		for _, v := range variantsToProve(t, e) {
			t.Run(e.Name+"/"+v.name, func(t *testing.T) {
				handler := v.source(t, e)
				done := progressNote(e, v, handler)
				if _, err := os.Stat(done); err == nil {
					return
				}
				m := pool.join(e, handler)
				m.await(t).prove(v)
				if done != "" && !t.Failed() {
					_ = os.WriteFile(done, nil, 0o666) // at worst, it is proven again
				}
			})
		}
	}
}

// progressNote names the file that says that a variant has been proven, if -resume asks for one.
func progressNote(e Exercise, v *variant, handler []byte) string {
	if *resume == "" {
		return ""
	}
	sum := sha256.Sum256(fmt.Append(handler, v.fails, v.may, v.warns, v.earns, *seeds, *exact))
	return filepath.Join(*resume, fmt.Sprintf("%s-%s-%x", e.Name, v.name, sum[:8]))
}

// prove grades a correct design with every check on every seed. A mistake must fail the checks
// that it is listed with on the first seed, and one of them, taken in turn, on each further seed.
func (b built) prove(v *variant) {
	must := matching(b.T, b.exercise, v.fails)
	if *exact || len(must) == 0 || v.scoresNothing {
		b.proveWithEveryCheck(v, must)
	} else {
		for i, id := range must { // the first is also shrunk, as it is for a learner
			b.mustFail(checker.Options{Seed: checker.DefaultSeed, Only: id, Unshrunk: i > 0})
		}
	}
	for i := 1; i < *seeds && len(must) > 0; i++ {
		b.mustFail(checker.Options{Seed: checker.DefaultSeed + uint64(i), Only: must[i%len(must)], Unshrunk: true})
	}
}

func (b built) mustFail(opts checker.Options) {
	if b.grade(opts).Status == checker.Passed {
		b.Errorf("%s passes on seed %d", opts.Only, opts.Seed)
	}
}

func (b built) proveWithEveryCheck(v *variant, must []string) {
	may := matching(b.T, b.exercise, v.may)
	opts := checker.Options{Seed: checker.DefaultSeed}
	if len(must) == 0 {
		opts.Runs = *seeds
	}
	result := b.grade(opts)
	var failed, warned []string
	var surprises strings.Builder
	for _, outcome := range result.Checks {
		if outcome.Status == checker.Warning {
			warned = append(warned, outcome.ID)
			fmt.Fprintf(&surprises, "\n%s: %s", outcome.ID, outcome.Message)
			continue
		}
		if outcome.Status == checker.Passed || slices.Contains(may, outcome.ID) && !slices.Contains(must, outcome.ID) {
			continue
		}
		failed = append(failed, outcome.ID)
		if !slices.Contains(must, outcome.ID) && surprises.Len() < 1000 {
			fmt.Fprintf(&surprises, "\n%s: %s", outcome.ID, outcome.Message)
			if outcome.Failure != nil {
				surprises.WriteString(" " + outcome.Failure.Reproduce)
			}
		}
	}
	if !slices.Equal(failed, must) {
		b.Errorf("failed %v\nwant %v%s", failed, must, &surprises)
	}
	if !slices.Equal(warned, v.warns) {
		b.Errorf("warned of %v\nwant %v%s", warned, v.warns, &surprises)
	}
	if result.MaxScore == 0 || v.scoresNothing && result.Score != 0 || !v.wrong && result.Score != result.MaxScore {
		b.Fatalf("score = %d of %d", result.Score, result.MaxScore)
	}
	least, most := v.band()
	if percent := 100 * result.Score / result.MaxScore; v.wrong && !v.scoresNothing && (percent < least || percent > most) {
		b.Errorf("it earns %d%%, want %d to %d. %s", percent, least, most, result.Message)
	}
}

func TestOneAnswerForEverythingScoresNothing(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a build")
	}
	t.Parallel()
	var pool bundlePool
	for _, e := range All() {
		if !depth.Full() && !standsForTrack(e) {
			continue
		}
		for _, status := range []int{200, 400} {
			t.Run(fmt.Sprint(e.Name, "/", status), func(t *testing.T) {
				m := pool.join(e, fmt.Appendf(nil, `package always
					import ("dojo/shop"; "net/http")
					%s {
						return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(%d) }), nil
					}`, e.spec.Role.Signature(), status))
				if result := m.await(t).grade(checker.Options{Seed: checker.DefaultSeed}); result.Score != 0 || result.Status != checker.Failed {
					t.Errorf("%s with score %d", result.Status, result.Score)
				}
			})
		}
	}
}

// TestProofIsComplete reads the proofs without grading them.
func TestProofIsComplete(t *testing.T) {
	caught := map[string]bool{}
	for _, e := range All() {
		designs := 0
		for _, v := range variantsOf(t, e) {
			if v.wrong == (len(v.fails) == 0) {
				t.Errorf("%s/%s: a mistake must fail some check, and a design none", e.Name, v.name)
			}
			if !v.wrong {
				designs++
			}
			for _, id := range append(matching(t, e, v.fails), v.warns...) {
				caught[id] = true
			}
		}
		if designs < 2 || designs < 3 && slices.ContainsFunc(e.Checks(), func(c checker.Outcome) bool { return c.ID == "duplicate/overlap" }) {
			t.Errorf("%s has only %d correct designs", e.Name, designs)
		}
		for _, check := range e.spec.Checks {
			if !caught[check.ID] {
				t.Errorf("no known mistake up to %s fails %s", e.Name, check.ID)
			}
		}
	}
	for _, e := range All() { // advice is given from the start, and some needs a later exercise's worker to show
		for _, advice := range e.spec.Advice {
			if !caught[advice.ID] {
				t.Errorf("no design is warned of %s", advice.ID)
			}
		}
	}
}
