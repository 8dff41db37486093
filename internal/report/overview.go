package report

import (
	"cmp"
	"fmt"
	"slices"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
)

// A stumble is a check, and how many students failed it.
type stumble struct {
	Exercise, ID, Rule, Lesson string
	Students                   int
}

// stumbles returns the n checks that most students fail. A check that never
// ran says nothing about what the class misunderstood, and is not counted. Nor is one that repeats another.
func (c Class) stumbles(n int) []stumble {
	var all []stumble
	index := map[[2]string]int{}
	for _, s := range c.Submissions {
		for _, result := range s.Report.Exercises {
			for _, outcome := range result.Checks {
				if !failing(outcome.Status) || outcome.Failure == nil || repeats(outcome) {
					continue
				}
				key := [2]string{result.Name, outcome.ID}
				if _, ok := index[key]; !ok {
					index[key] = len(all)
					all = append(all, stumble{Exercise: result.Name, ID: label(outcome), Rule: outcome.Rule, Lesson: outcome.Failure.Lesson})
				}
				all[index[key]].Students++
			}
		}
	}
	slices.SortStableFunc(all, func(a, b stumble) int { return cmp.Compare(b.Students, a.Students) })
	return all[:min(n, len(all))]
}

func (c Class) passes() (n int) {
	for _, s := range c.Submissions {
		if s.Report.Passed() {
			n++
		}
	}
	return n
}

func (c Class) median() tally {
	var totals []tally
	for _, s := range c.Submissions {
		totals = append(totals, c.total(s))
	}
	if len(totals) == 0 {
		return tally{}
	}
	slices.SortFunc(totals, func(a, b tally) int { return cmp.Compare(a.Earned, b.Earned) })
	low := totals[(len(totals)-1)/2]
	high := totals[len(totals)/2]
	return tally{Earned: (low.Earned + high.Earned) / 2, Worth: high.Worth}
}

// summary describes the class in one line.
func (c Class) summary() string {
	line := fmt.Sprintf("%d of %s passed everything. Median %v, seed %d.", c.passes(), words.Count(len(c.Submissions), "submission"), c.median(), c.Seed)
	if c.Shard.Count > 1 {
		line += fmt.Sprintf(" This is part %d of %d of the class.", c.Shard.Index, c.Shard.Count)
	}
	return line
}

// columns returns the names of the exercises, in the assignment's order.
func (c Class) columns() []string {
	var names []string
	for _, exercise := range c.Exercises {
		names = append(names, exercise.Name)
	}
	for _, s := range c.Submissions {
		for _, result := range s.Report.Exercises {
			if !slices.Contains(names, result.Name) {
				names = append(names, result.Name)
			}
		}
	}
	return names
}

// result returns the zero Result if the exercise was not graded.
func (s Submission) result(exercise string) checker.Result {
	for _, result := range s.Report.Exercises {
		if result.Name == exercise {
			return result
		}
	}
	return checker.Result{}
}

func (s Submission) status() checker.Status {
	if s.Report.Passed() {
		return checker.Passed
	}
	return checker.Failed
}
