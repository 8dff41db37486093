package dialogue

import (
	"slices"
	"testing"

	"hookdojo/quiz"
)

func FuzzParseAnswer(f *testing.F) {
	f.Add("c, A 2")
	question := quiz.Question{Kind: quiz.Order, Options: make([]quiz.Option, 3)}
	f.Fuzz(func(t *testing.T, line string) {
		answer, err := parseAnswer(line, question)
		if slices.Sort(answer); err == nil && !slices.Equal(answer, []int{0, 1, 2}) {
			t.Fatalf("%q gave %v", line, answer)
		}
	})
}
