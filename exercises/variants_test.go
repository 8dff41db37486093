package exercises

import (
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/imports"

	"hookdojo/exercises/internal/shared/kit"
)

// A variant is a handler whose verdict is known. Each exercise lists its own in proof.txt:
//
//	right NAME            a correct design, or
//	wrong NAME            a known mistake
//	from DIR              whose handler.go to start from; by default the exercise's solution
//	fails CHECK...        exactly these fail, on every seed; * matches any part of a name
//	may CHECK...          and these fail on some seeds only, or on all
//	earns BAND            "little" if it defeats the exercise, "less" if it defeats much of it; see [variant.band]
//	warns CHECK...        exactly these warnings are given, if every check passes
//	- old text            an edit: spacing is ignored, and the text must occur once
//	+ new text
type variant struct {
	name              string
	wrong             bool
	scoresNothing     bool
	from, earns       string
	fails, may, warns []string
	edits             []edit
}

type edit struct{ old, new string }

// readInAnyTrack reads a file whose path starts with the name of an exercise.
func readInAnyTrack(t testing.TB, name string) string {
	t.Helper()
	found, _ := filepath.Glob(filepath.Join("internal", "*", name))
	if len(found) != 1 {
		t.Fatalf("%d files are called %s", len(found), name)
	}
	data, err := os.ReadFile(found[0])
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func variantsOf(t testing.TB, e Exercise) []*variant {
	t.Helper()
	all := []*variant{{name: "solution", from: e.Name + "/solution"}}
	for line := range strings.Lines(readInAnyTrack(t, e.Name+"/proof.txt")) {
		word, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
		v := all[len(all)-1]
		switch word {
		case "", "#":
		case "right", "wrong":
			all = append(all, &variant{name: rest, wrong: word == "wrong", from: e.Name + "/solution"})
		case "from":
			v.from = rest
		case "earns":
			v.earns = rest
		case "fails":
			v.fails = append(v.fails, strings.Fields(rest)...)
		case "warns":
			v.warns = append(v.warns, strings.Fields(rest)...)
		case "may":
			v.may = append(v.may, strings.Fields(rest)...)
		case "-":
			if len(v.edits) == 0 || v.edits[len(v.edits)-1].new != "" {
				v.edits = append(v.edits, edit{})
			}
			v.edits[len(v.edits)-1].old += rest + "\n"
		case "+":
			v.edits[len(v.edits)-1].new += rest + "\n"
		default:
			t.Fatalf("%s/proof.txt: cannot read %q", e.Name, line)
		}
	}
	return all
}

// band is the least and the most that a mistake may score, in percent. One slip keeps 60.
func (v *variant) band() (least, most int) {
	switch v.earns {
	case "little":
		return 0, 20
	case "less":
		return 21, 59
	}
	return 60, 99
}

// source returns the variant's handler.go.
func (v *variant) source(t testing.TB, e Exercise) []byte {
	t.Helper()
	src := kit.Bundle(e.Name, readInAnyTrack(t, v.from+"/handler.go"))
	if len(v.edits) == 0 {
		return src
	}
	src = regexp.MustCompile(`(?m)(^|[ \t])// .*$`).ReplaceAll(src, nil) // so that an edit need not quote comments
	for _, edit := range v.edits {
		words := strings.Fields(regexp.QuoteMeta(edit.old))
		old := regexp.MustCompile(strings.Join(words, `\s+`))
		if n := len(old.FindAll(src, -1)); n != 1 {
			t.Fatalf("the text to replace occurs %d times:\n%s", n, edit.old)
		}
		src = old.ReplaceAllLiteral(src, []byte(strings.TrimSuffix(edit.new, "\n")))
	}
	mended, err := imports.Process("handler.go", src, nil)
	if err != nil {
		t.Fatalf("the edit does not parse: %v\n%s", err, src)
	}
	return mended
}

// matching returns the exercise's checks that the patterns name.
func matching(t *testing.T, e Exercise, patterns []string) []string {
	t.Helper()
	var ids []string
	used := map[string]bool{}
	for _, check := range e.Checks() {
		for _, pattern := range patterns {
			if ok, _ := path.Match(pattern, check.ID); ok {
				ids, used[pattern] = append(ids, check.ID), true
			}
		}
	}
	for _, pattern := range patterns {
		if !used[pattern] {
			t.Fatalf("%s has no check %s", e.Name, pattern)
		}
	}
	return slices.Compact(ids)
}
