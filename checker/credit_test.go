package checker

import (
	"testing"

	"pgregory.net/rapid"
)

func TestPartialCreditKeepsItsPromises(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		point := Point{Whole: rapid.Bool().Draw(t, "whole")}
		s := standing{most: rapid.IntRange(3, 80).Draw(t, "most"), idle: rapid.Bool().Draw(t, "idle")}
		s.passed = rapid.IntRange(0, s.most).Draw(t, "passed")
		s.slipped = rapid.IntRange(0, s.most-s.passed).Draw(t, "slipped")
		if s.passed == s.most || rapid.Bool().Draw(t, "guard") {
			s.guard = "g"
		}
		verdict := rapid.IntRange(0, 2).Draw(t, "point")
		s.met, s.missed = verdict == 1, verdict == 2

		score, why := s.score(point)
		switch percent := 100 * score / s.most; {
		case score < 0, score >= s.most, s.idle && score > 0, s.missed && percent > mostIfMissed:
			t.Fatalf("%+v scores %d", s, score)
		case s.met && point.Whole && !s.idle && percent < leastIfMet:
			t.Fatalf("%+v scores only %d", s, score)
		case score != s.passed && why == "":
			t.Fatalf("%+v scores %d, with no reason", s, score)
		}

		mend := func(change func(*standing)) {
			better := s
			change(&better)
			if more, _ := better.score(point); more < score {
				t.Fatalf("%+v scores %d, and %+v only %d", s, score, better, more)
			}
		}
		mend(func(b *standing) { b.guard = "" })
		mend(func(b *standing) { b.idle = false })
		mend(func(b *standing) { b.missed = false })
		mend(func(b *standing) { b.passed, b.slipped = b.passed+b.slipped, 0 })
		if s.passed+s.slipped < s.most {
			mend(func(b *standing) { b.passed++ })
			mend(func(b *standing) { b.slipped++ })
		}
	})
}

func TestAnExercisePassesOnlyWithEveryCheck(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var outcomes []Outcome
		counts := map[Outcome]int{}
		for range rapid.IntRange(1, 8).Draw(t, "checks") {
			outcome := Outcome{Guard: rapid.Bool().Draw(t, "guard"), Status: rapid.SampledFrom([]Status{Passed, Failed}).Draw(t, "status")}
			outcomes = append(outcomes, outcome)
			counts[outcome]++
		}
		earned, lost := counts[Outcome{Status: Passed}], counts[Outcome{Status: Failed}]
		allPass := lost+counts[Outcome{Guard: true, Status: Failed}] == 0
		if result := score("demo", outcomes); result.Score != earned || result.MaxScore != earned+lost || (result.Status == Passed) != allPass {
			t.Fatalf("%+v", result)
		}
	})
}
