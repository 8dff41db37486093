package exercises

import (
	"bytes"
	"encoding/json"
	"go/format"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"hookdojo/checker"
	"hookdojo/internal/dev/depth"
	"hookdojo/lessons"
)

func TestExercisesAreWhole(t *testing.T) {
	idShape := regexp.MustCompile(`^[a-z]+/[a-z0-9-]+$`)
	for _, e := range All() {
		if _, ok := lessons.Find(e.Lesson); !ok {
			t.Errorf("%s follows the unknown lesson %q", e.Name, e.Lesson)
		}
		if hints := e.Hints(); len(hints) != 3 {
			t.Errorf("%s has %d hints, want 3", e.Name, len(hints))
		}
		if !strings.HasPrefix(e.Task(), "# "+e.Title+"\n") {
			t.Errorf("%s: the task does not begin with the title %q", e.Name, e.Title)
		}
		for _, src := range [][]byte{e.Starter(), e.Solution()} {
			if formatted, err := format.Source(src); err != nil || !bytes.Equal(formatted, src) {
				t.Errorf("%s: a handler is not formatted Go (%v)", e.Name, err)
			}
			if bytes.Contains(src, []byte(`"hookdojo/`)) || !bytes.Contains(src, []byte("\npackage "+e.Name+"\n")) {
				t.Errorf("%s: a handler is not ready for a workspace:\n%s", e.Name, src)
			}
		}
		if own, _, _ := bytes.Cut(e.Starter(), []byte("// Plumbing.")); !bytes.Contains(own, []byte("// TODO: ")) || bytes.Count(own, []byte("\n")) > 100 {
			t.Errorf("%s: the starter must mark the place to edit, within 100 lines before its plumbing", e.Name)
		}
		ids := map[string]bool{}
		for _, check := range slices.Concat(e.spec.Checks, e.spec.Advice) {
			if ids[check.ID] || !idShape.MatchString(check.ID) {
				t.Errorf("%s: the id %q is repeated or malformed", e.Name, check.ID)
			}
			ids[check.ID] = true
			if _, _, ok := lessons.Resolve(check.Lesson); !ok {
				t.Errorf("%s: %s points to the unknown section %q", e.Name, check.ID, check.Lesson)
			}
			if !strings.HasSuffix(check.Rule, ".") || !strings.HasSuffix(check.Why, ".") || strings.Contains(check.Rule+check.Why, "`") {
				t.Errorf("%s: %s needs a rule and a reason, in sentences of plain text", e.Name, check.ID)
			}
		}
	}
}

func TestOneSeedGivesIdenticalReports(t *testing.T) {
	if testing.Short() {
		t.Skip("needs several builds")
	}
	// A failing worker has the most to disagree about: timelines, output, timers and shrinking.
	e, _ := Find("async")
	if !depth.Full() {
		e, _ = Find("verify")
	}
	handler := e.Starter()
	for _, v := range variantsOf(t, e) {
		if v.name == "delete-before-send" {
			handler = v.source(t, e)
		}
	}
	report := func(seed uint64) []byte {
		result, err := e.Check(t.Context(), fstest.MapFS{e.Dir() + "/handler.go": {Data: handler}}, checker.Options{Seed: seed})
		if err != nil || result.Status != checker.Failed {
			t.Fatalf("status %q, error %v", result.Status, err)
		}
		data, err := json.Marshal(result)
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	first := report(7)
	if again := report(7); !bytes.Equal(first, again) {
		t.Errorf("two runs differ:\n%s\n%s", first, again)
	}
	if bytes.Equal(first, report(8)) {
		t.Error("the seed changes nothing")
	}
}
