package exercises

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"text/template"

	"golang.org/x/tools/imports"

	"hookdojo/checker"
	"hookdojo/internal/dev/depth"
	"hookdojo/internal/engine/providerfile"
	"hookdojo/lessons"
)

func drawn(t *testing.T, key, level string) (Exercise, providerfile.File) {
	t.Helper()
	e, err := Challenge(Ticket{key, level})
	if err != nil {
		t.Fatal(err)
	}
	f, err := providerfile.Parse(e.ProviderFile())
	if err != nil {
		t.Fatalf("%v\n%s", err, e.ProviderFile())
	}
	return e, f
}

// solve writes a handler for a provider, and then makes the edits.
func solve(t *testing.T, f providerfile.File, level string, edits ...edit) []byte {
	t.Helper()
	text, err := os.ReadFile("testdata/solver.go.tmpl")
	if err != nil {
		t.Fatal(err)
	}
	var src bytes.Buffer
	err = template.Must(template.New("").Parse(string(text))).Execute(&src, struct {
		providerfile.File
		Level string
	}{f, level})
	if err != nil {
		t.Fatal(err)
	}
	handler := src.Bytes()
	for _, e := range edits {
		old := regexp.MustCompile(e.old)
		if !old.Match(handler) {
			t.Fatalf("the handler has no %s", e.old)
		}
		handler = old.ReplaceAll(handler, []byte(e.new))
	}
	if handler, err = imports.Process("handler.go", handler, nil); err != nil {
		t.Fatalf("%v\n%s", err, &src)
	}
	return handler
}

func TestAKeyDrawsTheSameProviderInEveryRelease(t *testing.T) {
	all := sha256.New()
	for i := range 300 {
		e, _ := drawn(t, fmt.Sprint("student-", i), "signatures")
		all.Write(e.ProviderFile())
	}
	// Students are graded against what their key drew in an earlier release, so this sum must never change.
	if got, want := fmt.Sprintf("%x", all.Sum(nil)), "972ebccbd95f0e0b8364a92ae1d199d075f70a18732d4c055c55ad5f16b5fb77"; got != want {
		t.Errorf("the providers hash to %s, want %s", got, want)
	}
	typed, _ := drawn(t, " Zoe\u0308  O'Neil ", "async")
	if same, _ := drawn(t, "zoë o'neil", "async"); typed.Task() != same.Task() {
		t.Error("letter case, spacing or the form of an accent changes the task")
	}
}

func TestALevelGradesAllThatItsExerciseDoes(t *testing.T) {
	usual := regexp.MustCompile(`Stripe|\bv[01]\b|300|30 days|payment_intent|\b3 seconds|whsec|evt_|\bt that|created field`)
	for level, name := range map[string]string{"signatures": "rotate", "idempotency": "atomic", "ordering": "ordering", "async": "async"} {
		course, _ := Find(name)
		first, _ := drawn(t, "0", level)
		for key := range 30 {
			e, _ := drawn(t, fmt.Sprint(key), level)
			for _, want := range course.spec.Checks {
				if !slices.ContainsFunc(e.spec.Checks, func(c checker.Check) bool {
					return c.ID == want.ID && len(c.Generated) == len(want.Generated) && len(c.Search) == len(want.Search) && c.Races == want.Races
				}) {
					t.Fatalf("%s lacks %s", level, want.ID)
				}
			}
			guard := func(o checker.Outcome) bool { return o.Guard }
			if !slices.Equal(slices.DeleteFunc(e.Checks(), guard), slices.DeleteFunc(first.Checks(), guard)) {
				t.Fatalf("keys 0 and %d earn by different checks at %s", key, level)
			}
			for _, check := range slices.Concat(e.spec.Checks, e.spec.Advice) {
				if _, _, ok := lessons.Resolve(check.Lesson); !ok || usual.MatchString(check.Rule+check.Why) {
					t.Fatalf("%s speaks of the usual provider, or points to no section: %+v", check.ID, check)
				}
			}
			if len(e.Hints()) != 3 || e.Solution() != nil || strings.Contains(e.Task(), "``") {
				t.Fatalf("key %d has a solution, a gap in its task, or not three hints:\n%s", key, e.Task())
			}
		}
	}
}

func TestATicketIsReadBack(t *testing.T) {
	for _, key := range []string{"007", "true", `a "b": #c\`, "王伟 🧦", "~"} {
		data, err := Ticket{key, "async"}.Marshal()
		got, readErr := ReadTicket(fstest.MapFS{TicketFile: {Data: data}})
		if err != nil || readErr != nil || got != (Ticket{key, "async"}) {
			t.Errorf("%q came back as %+v: %v, %v", key, got, err, readErr)
		}
	}
	for _, key := range []string{" ", "a\x1b[2J", "\xff", strings.Repeat("k", 201)} {
		if _, err := (Ticket{key, "async"}).Marshal(); err == nil {
			t.Errorf("%q is taken for a key", key)
		}
	}
}

func TestChallengesAreSolvable(t *testing.T) {
	if testing.Short() {
		t.Skip("grades whole exercises")
	}
	t.Parallel()
	keys := 1
	if depth.Full() {
		keys = 100
	}
	var pool bundlePool
	for i := range keys {
		// The lower levels are part of the higher, and much quicker.
		level := []string{"signatures", "ordering", "signatures", "idempotency", "signatures", "async", "signatures", "signatures", "ordering", "idempotency"}[i%10]
		t.Run(fmt.Sprint(level, "/", i), func(t *testing.T) {
			e, f := drawn(t, fmt.Sprint("student-", i), level)
			pool.join(e, solve(t, f, level)).await(t).prove(&variant{})
		})
	}
}

func TestNoOtherSolutionEarnsAPointInAChallenge(t *testing.T) {
	depth.NeedsFull(t)
	t.Parallel()
	var pool bundlePool
	e, _ := drawn(t, "mine", "signatures")
	_, theirs := drawn(t, "theirs", "signatures")
	handlers := map[string][]byte{"the blank page": e.Starter(), "another key's": solve(t, theirs, "signatures")}
	for _, course := range All() {
		if course.spec.Role == e.spec.Role {
			handlers[course.Name] = course.Solution()
		}
	}
	for name, handler := range handlers {
		t.Run(name, func(t *testing.T) {
			if result := pool.join(e, handler).await(t).grade(checker.Options{Seed: checker.DefaultSeed}); result.Score != 0 {
				t.Errorf("it scores %d", result.Score)
			}
		})
	}
}

// Whatever is read as a ticket draws a challenge, and is the same once it has been written again.
func FuzzReadTicket(f *testing.F) {
	f.Add("version: 1\nkey: \"Ada  Ö\"\nlevel: async\n")
	f.Add("\ufeffversion: 1\r\nkey: 007\r\nlevel: Ordering\r\n")
	f.Fuzz(func(t *testing.T, text string) {
		read, err := ReadTicket(fstest.MapFS{TicketFile: {Data: []byte(text)}})
		if err != nil {
			return
		}
		data, writeErr := read.Marshal()
		again, readErr := ReadTicket(fstest.MapFS{TicketFile: {Data: data}})
		_, drawErr := Challenge(read)
		if err := errors.Join(writeErr, readErr, drawErr); err != nil || again != read {
			t.Fatalf("%+v came back as %+v: %v", read, again, err)
		}
	})
}
