package exercises

import (
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"hookdojo/checker"
)

// A clause is something that a task demands or allows. Each exercise lists its own in clauses.txt, one to a line:
//
//	words of the task | mistakes that break it | designs that only just keep it
//
// A name such as verify/double-hmac is that of another exercise's variant, for a check that the two share.
type clause struct {
	quote        string
	past, inside []string
}

func clausesOf(t *testing.T, e Exercise) []clause {
	t.Helper()
	var clauses []clause
	for line := range strings.Lines(readInAnyTrack(t, e.Name+"/clauses.txt")) {
		if !strings.HasPrefix(line, "#") {
			quote, names, _ := strings.Cut(line, "|")
			past, inside, _ := strings.Cut(names, "|")
			clauses = append(clauses, clause{oneLine(quote), strings.Fields(past), strings.Fields(inside)})
		}
	}
	return clauses
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

var (
	bulletOrRow = regexp.MustCompile(`(?m)^- .*(\n  .*)*|^\| .*(\n\|-)?`)
	boldText    = regexp.MustCompile(`\*\*[^*]*\*\*`)
)

func TestEveryClauseIsProvenAtItsEdges(t *testing.T) {
	for _, e := range All() {
		task := e.spec.Read("task.md")
		clauses := clausesOf(t, e)
		for _, c := range clauses {
			if !strings.Contains(oneLine(task), c.quote) || len(c.past)+len(c.inside) == 0 {
				t.Errorf("%s: %q is not in the task, or has no variant", e.Name, c.quote)
			}
			for _, name := range c.past {
				if v := variantNamed(t, e, name); !v.wrong || !failsACheckOf(e, v) {
					t.Errorf("%s: %s fails none of its checks", e.Name, name)
				}
			}
			for _, name := range c.inside {
				if variantNamed(t, e, name).wrong {
					t.Errorf("%s: %s is no correct design", e.Name, name)
				}
			}
		}
		for _, item := range bulletOrRow.FindAllString(task, -1) {
			heading := strings.HasSuffix(item, "|-")
			if !heading && !slices.ContainsFunc(clauses, func(c clause) bool { return strings.Contains(oneLine(item), c.quote) }) {
				t.Errorf("%s has no clause for %q", e.Name, item)
			}
		}
		for _, bound := range boldText.FindAllString(oneLine(task), -1) {
			hasBothSides := func(c clause) bool { return strings.Contains(c.quote, bound) && len(c.past) > 0 && len(c.inside) > 0 }
			if strings.ContainsAny(bound, "0123456789") && !slices.ContainsFunc(clauses, hasBothSides) {
				t.Errorf("%s: %s needs a mistake just past it and a design just inside", e.Name, bound)
			}
		}
	}
}

func variantNamed(t *testing.T, e Exercise, name string) *variant {
	t.Helper()
	if other, rest, found := strings.Cut(name, "/"); found {
		e, _ = Find(other)
		name = rest
	}
	variants := variantsOf(t, e)
	i := slices.IndexFunc(variants, func(v *variant) bool { return v.name == name })
	if i < 0 {
		t.Fatalf("%s has no variant %s", e.Name, name)
	}
	return variants[i]
}

func failsACheckOf(e Exercise, v *variant) bool {
	return slices.ContainsFunc(e.Checks(), func(check checker.Outcome) bool {
		return slices.ContainsFunc(v.fails, func(pattern string) bool {
			matches, _ := path.Match(pattern, check.ID)
			return matches
		})
	})
}
