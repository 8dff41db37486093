package conformance

import (
	"os"
	"regexp"
	"testing"
	"testing/fstest"

	"hookdojo/checker"
	"hookdojo/exercises"
)

// requirement returns the line of a go.mod that asks for the version of a module that this one has.
func requirement(pattern string) string {
	return "require " + regexp.MustCompile(pattern+` v\S+`).FindString(string(must(os.ReadFile("go.mod")))) + "\n"
}

// The grader downloads nothing. Building this test has put stripe-go in the
// module cache, as a learner's `go get` would.
func TestSolutionOnStripeGoPassesVerify(t *testing.T) {
	if testing.Short() {
		t.Skip("it compiles stripe-go to WebAssembly")
	}
	exercise, ok := exercises.Find("verify")
	if !ok {
		t.Fatal("there is no exercise verify")
	}
	workspace := fstest.MapFS{
		"go.mod":                       {Data: append(exercises.Support()["go.mod"], requirement(`github.com/stripe/stripe-go/\S+`)...)},
		"go.sum":                       {Data: must(os.ReadFile("go.sum"))},
		exercise.Dir() + "/handler.go": {Data: must(os.ReadFile("testdata/stripesdk/handler.go"))},
	}
	result, err := exercise.Check(t.Context(), workspace, checker.Options{Seed: checker.DefaultSeed})
	if err != nil {
		t.Fatal(err)
	}
	if result.Status != checker.Passed || result.Score != result.MaxScore {
		t.Errorf("%s with %d of %d: %s", result.Status, result.Score, result.MaxScore, result.Message)
		for _, check := range result.Checks {
			if check.Status != checker.Passed {
				t.Logf("%s: %s", check.ID, check.Message)
			}
		}
	}
}
