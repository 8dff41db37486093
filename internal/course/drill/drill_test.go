package drill

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"hookdojo/lessons"
	"hookdojo/quiz"
)

func isRight(o quiz.Option) bool { return o.Correct }

func TestDrillsAreComplete(t *testing.T) {
	if len(All()) < 10 {
		t.Errorf("only %d drills", len(All()))
	}
	for _, d := range All() {
		if d.Title == "" || d.Symptom == "" || d.Log == "" {
			t.Errorf("%s lacks a title, a symptom or a log", d.Name)
		}
		for line := range strings.SplitSeq(d.Log, "\n") {
			if utf8.RuneCountInString(line) > 76 {
				t.Errorf("%s: wider than 76 columns: %s", d.Name, line)
			}
		}
		for _, q := range d.Questions(1) {
			if _, _, ok := lessons.Resolve(q.Section); !ok {
				t.Errorf("%s: no section %s", q.ID, q.Section)
			}
			if len(q.Options) != 4 || !q.Mark([]int{slices.IndexFunc(q.Options, isRight)}) {
				t.Errorf("%s needs four options, one of them right", q.ID)
			}
			if slices.ContainsFunc(q.Options, func(o quiz.Option) bool { return o.Text == "" || o.Explanation == "" }) {
				t.Errorf("%s: an option lacks its text or its explanation", q.ID)
			}
		}
	}
}

func TestLooksDoNotGiveTheAnswerAway(t *testing.T) {
	var byLength, byPosition [4]float64
	const seeds = 100
	drills := All()
	for _, d := range drills {
		for seed := range uint64(seeds) {
			for _, q := range d.Questions(seed) {
				byPosition[slices.IndexFunc(q.Options, isRight)]++
				slices.SortStableFunc(q.Options, func(a, b quiz.Option) int { return len(a.Text) - len(b.Text) })
				byLength[slices.IndexFunc(q.Options, isRight)]++
			}
		}
	}
	for name, counts := range map[string][4]float64{"length": byLength, "position": byPosition} {
		for rank, count := range counts {
			if share := count / float64(2*seeds*len(drills)); share < 0.17 || share > 0.33 {
				t.Errorf("by %s, option %d is right %.0f%% of the time, and chance is 25%%", name, rank+1, 100*share)
			}
		}
	}
}
