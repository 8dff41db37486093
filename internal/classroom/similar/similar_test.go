package similar

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"hookdojo/exercises"
	"hookdojo/internal/report"
)

func read(b Baseline, author, text string) Work {
	return b.Read(author, author, map[string][]byte{"handler.go": []byte(text)})
}

func uncommented(text string) string {
	return regexp.MustCompile(`(?m)(^|\s)// .*$`).ReplaceAllString(text, "")
}

// disguised renames some names, rewords the messages, drops the comments and reverses the declarations.
func disguised(text string) string {
	text = regexp.MustCompile(`\b(err|ctx|env|tx|event|eventID|receipt|receipts|attempts|delay|s|id)\b`).ReplaceAllString(uncommented(text), "my_$1")
	parts := strings.Split(regexp.MustCompile(`Printf\("[^"]*"`).ReplaceAllString(text, `Printf("oops"`), "\nfunc ")
	slices.Reverse(parts[1:])
	return strings.Join(parts, "\nfunc ")
}

func matchesOf(exercise string, works func(starter, solution string) map[string]string) map[string][]report.Match {
	e, _ := exercises.Find(exercise)
	b := NewBaseline([]string{string(e.Starter())})
	var class []Work
	for author, text := range works(string(e.Starter()), string(e.Solution())) {
		class = append(class, read(b, author, text))
	}
	found := map[string][]report.Match{}
	for author, matches := range Find(class, read(b, "", string(e.Solution()))) {
		for _, m := range matches {
			found[author] = append(found[author], m.Report(exercise, true))
		}
	}
	return found
}

func TestACopyIsFoundThroughItsDisguise(t *testing.T) {
	for _, exercise := range []string{"verify", "async", "worker", "reconcile", "send", "sender"} {
		found := matchesOf(exercise, func(starter, solution string) map[string]string {
			return map[string]string{"plain": solution, "hidden": disguised(solution), "idle": starter, "idle too": starter}
		})
		if len(found) != 2 || len(found["plain"]) != 2 || !found["plain"][0].Identical || found["hidden"][0].Identical || found["hidden"][1].With != "plain" {
			t.Fatalf("%s: got %+v", exercise, found)
		}
		if hidden := found["hidden"][0]; !slices.ContainsFunc(hidden.Own, func(l report.Line) bool { return l.Marked && strings.Contains(l.Text, "my_") }) || len(hidden.Theirs) == 0 {
			t.Errorf("%s: the two are not both shown: %+v", exercise, hidden)
		}
	}
}

func TestASmallExerciseMatchesOnlyWordForWord(t *testing.T) {
	found := matchesOf("atomic", func(_, solution string) map[string]string {
		return map[string]string{"a": uncommented(solution), "b": uncommented(solution), "copier": solution}
	})
	if len(found) != 1 || len(found["copier"]) != 1 || !found["copier"][0].Identical {
		t.Errorf("got %+v", found)
	}
}

// largeClass has a shared idiom in every work. Each tenth is a copy of the one half the class away.
func largeClass(n int) (works []Work) {
	for i := range n {
		seed := i
		if i%10 == 0 {
			seed %= n / 2
		}
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		text := "package p\nfunc f() {\nif err := g(1, 2, 3); err != nil { return 4, 5, 6 }\n"
		for range 40 {
			text += fmt.Sprintf("x = f(%d, %d)\n", random.Int(), random.Int())
		}
		works = append(works, read(Baseline{}, fmt.Sprint(i), text+"}"))
	}
	return works
}

func TestALargeClassCostsAFewComparisonsEach(t *testing.T) {
	const n = 1000
	works := largeClass(n)
	if pairs := len(candidates(works)); pairs > n*maxCandidates {
		t.Errorf("%d pairs are compared", pairs)
	}
	found := Find(works, Work{})
	for i, w := range works {
		matches := found[w.author]
		if copied := i%10 == 0; copied != (len(matches) == 1) || copied && matches[0].other != &works[(i+n/2)%n] {
			t.Fatalf("work %d has %d matches", i, len(matches))
		}
	}
}

func TestATeamIsNotMatchedWithItself(t *testing.T) {
	works := largeClass(2)[:1]
	works = append(works, works[0])
	works[1].author = "partner"
	if found := Find(works, Work{}); len(found["partner"]) > 0 {
		t.Errorf("got %+v", found)
	}
}

func BenchmarkFindAmong1000(b *testing.B) {
	works := largeClass(1000)
	for b.Loop() {
		Find(works, Work{})
	}
}

func FuzzAWorkMatchesItselfWhole(f *testing.F) {
	f.Add("package p; func f() { g(`SELECT a FROM b -- c`, 1, 2, 3) }) \"SELECT ")
	f.Fuzz(func(t *testing.T, text string) {
		w := read(Baseline{}, "a", text)
		if percent, _ := compare(&w, &w); len(w.phrases) > 0 && (percent != 100 || len(w.excerpt(&w)) == 0) {
			t.Errorf("got %d%%", percent)
		}
	})
}
