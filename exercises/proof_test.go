package exercises

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"hookdojo/checker"
	"hookdojo/internal/engine/sandbox"
)

var (
	seeds       = flag.Int("seeds", 1, "how many seeds to prove each verdict on")
	allVariants = flag.Bool("all", false, "grade every design and mistake, not only each exercise's first two designs and first mistake")
)

// A built handler can be graded on any number of seeds.
type built struct {
	*testing.T
	exercise Exercise
	source   *sandbox.Source
	program  *sandbox.Program
}

func build(t *testing.T, e Exercise, handler []byte) built {
	t.Helper()
	source, err := sandbox.Load(fstest.MapFS{e.Dir() + "/handler.go": {Data: handler}}, e.Dir())
	if err != nil {
		t.Fatal(err)
	}
	program, err := sandbox.Build(t.Context(), source, e.spec.Role)
	if err != nil {
		t.Fatalf("%#v", err)
	}
	t.Cleanup(program.Close)
	return built{t, e, source, program}
}

func (b built) grade(opts checker.Options) checker.Result {
	b.Helper()
	result, err := b.exercise.spec.Run(b.Context(), b.source, b.program, opts)
	if err != nil {
		b.Fatal(err)
	}
	return result
}

// failsExactly grades a correct design with every check on every seed. Anything
// else gets every check on the first seed, and on each further seed must fail
// one of the checks in must, taken in turn.
func (b built) failsExactly(must, may []string) checker.Result {
	b.Helper()
	opts := checker.Options{Seed: checker.DefaultSeed}
	if len(must) == 0 {
		opts.Runs = *seeds
	}
	result := b.grade(opts)
	var failed []string
	var surprises strings.Builder
	for _, outcome := range result.Checks {
		if outcome.Status == checker.Passed || slices.Contains(may, outcome.ID) {
			continue
		}
		if failed = append(failed, outcome.ID); !slices.Contains(must, outcome.ID) && surprises.Len() < 1000 {
			fmt.Fprintf(&surprises, "\n%s: %s", outcome.ID, outcome.Message)
			if outcome.Failure != nil {
				surprises.WriteString(" " + outcome.Failure.Reproduce)
			}
		}
	}
	if !slices.Equal(failed, must) {
		b.Fatalf("failed %v\nwant %v%s", failed, must, &surprises)
	}
	for i := 1; i < *seeds && len(must) > 0; i++ {
		if opts := (checker.Options{Seed: opts.Seed + uint64(i), Only: must[i%len(must)]}); b.grade(opts).Status == checker.Passed {
			b.Errorf("%s passes on seed %d", opts.Only, opts.Seed)
		}
	}
	return result
}

// eachExercise runs test on every exercise, or in short mode only on verify.
func eachExercise(t *testing.T, test func(*testing.T, Exercise)) {
	for _, e := range All() {
		if !testing.Short() || e.Name == "verify" {
			t.Run(e.Name, func(t *testing.T) {
				t.Parallel()
				test(t, e)
			})
		}
	}
}

func TestStarterFailsExactlyItsOwnChecks(t *testing.T) {
	eachExercise(t, func(t *testing.T, e Exercise) {
		var must []string
		for _, check := range e.Checks() {
			if !check.Guard || slices.Contains(e.spec.StarterBreaks, check.ID) {
				must = append(must, check.ID)
			}
		}
		if result := build(t, e, e.Starter()).failsExactly(must, nil); result.Score != 0 || result.MaxScore == 0 {
			t.Errorf("score = %d of %d, want 0 of some", result.Score, result.MaxScore)
		}
	})
}

func TestCorrectDesignsPass(t *testing.T) {
	eachExercise(t, func(t *testing.T, e Exercise) {
		designs := slices.DeleteFunc(variantsOf(t, e), func(v *variant) bool { return v.wrong })
		if !*allVariants {
			designs = designs[:2]
		}
		for _, v := range designs {
			t.Run(v.name, func(t *testing.T) {
				if result := build(t, e, v.source(t, e)).failsExactly(nil, nil); result.Score != result.MaxScore {
					t.Errorf("score = %d of %d", result.Score, result.MaxScore)
				}
			})
		}
	})
}

func TestKnownMistakesFail(t *testing.T) {
	eachExercise(t, func(t *testing.T, e Exercise) {
		mistakes := slices.DeleteFunc(variantsOf(t, e), func(v *variant) bool { return !v.wrong })
		if !*allVariants {
			mistakes = mistakes[:1]
		}
		for _, v := range mistakes {
			t.Run(v.name, func(t *testing.T) {
				build(t, e, v.source(t, e)).failsExactly(matching(t, e, v.fails), matching(t, e, v.may))
			})
		}
	})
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
			for _, id := range matching(t, e, v.fails) {
				caught[id] = true
			}
		}
		if designs < 2 || designs < 3 && slices.ContainsFunc(e.Checks(), func(c checker.Outcome) bool { return c.ID == "duplicate/overlap" }) {
			t.Errorf("%s has only %d correct designs", e.Name, designs)
		}
		for _, check := range e.Checks() {
			if !caught[check.ID] {
				t.Errorf("no known mistake up to %s fails %s", e.Name, check.ID)
			}
		}
	}
}

func TestOneAnswerForEverythingScoresNothing(t *testing.T) {
	for _, status := range []int{200, 400} {
		t.Run(fmt.Sprint(status), func(t *testing.T) {
			t.Parallel()
			programs := map[sandbox.Role]built{}
			for _, e := range All() {
				b, ok := programs[e.spec.Role]
				if !ok {
					b = build(t, e, fmt.Appendf(nil, `package always
						import ("dojo/shop"; "net/http")
						%s {
							return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(%d) }), nil
						}`, e.spec.Role.Signature(), status))
					programs[e.spec.Role] = b
				}
				b.exercise = e
				if result := b.grade(checker.Options{Seed: checker.DefaultSeed}); result.Score != 0 || result.Status != checker.Failed {
					t.Errorf("%s: %s with score %d", e.Name, result.Status, result.Score)
				}
				if testing.Short() && e.Name == "verify" {
					break
				}
			}
		})
	}
}
