package report

import (
	"slices"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
)

// maxExplanation bounds the text of one row, in bytes.
const maxExplanation = 16 << 10

// A row is one line of a grading system's list of tests. Its strings are clean.
type row struct {
	name   string
	status checker.Status
	tally
	explanation string
}

// rows lists a submission's checks so that their points add up to its total,
// in multiples of unit.
func (c Class) rows(s Submission, unit points) []row {
	var rows []row
	for _, result := range s.Report.Exercises {
		rows = append(rows, exerciseRows(result, c.tallyIn(result, unit), unit)...)
	}
	if len(rows) == 0 {
		// To some systems an empty list is a pass.
		return []row{{name: "submission", status: checker.Failed, explanation: "Nothing was graded. " + Clean(s.Message)}}
	}
	return rows
}

func exerciseRows(result checker.Result, total tally, unit points) []row {
	var rows []row
	add := func(name string, status checker.Status, explanation string) {
		rows = append(rows, row{name: oneLine(result.Name + ": " + name), status: status, explanation: explanation})
	}
	if result.Status == checker.Error {
		add("builds", checker.Failed, explainBuild(result))
	}
	var earning, losing []int
	passedGuards := 0
	for _, outcome := range result.Checks {
		switch {
		case outcome.Guard && result.Status == checker.Error:
			continue
		case outcome.Guard && outcome.Status == checker.Passed:
			passedGuards++
			continue
		case outcome.Guard && failing(outcome.Status):
			losing = append(losing, len(rows))
		case outcome.Guard:
		case outcome.Status == checker.Passed && result.Score > 0:
			earning = append(earning, len(rows))
		case outcome.Status == checker.Passed || failing(outcome.Status):
			losing = append(losing, len(rows))
		}
		add(label(outcome), outcome.Status, explain(result, outcome))
	}
	if passedGuards > 0 {
		add(words.Count(passedGuards, "guard")+" passed", checker.Passed, "A guard earns no point, and costs one if it fails.")
	}

	share := func(among []int, amount points, earned bool) {
		if len(among) == 0 && amount > 0 {
			among = []int{len(rows)}
			status := result.Status
			if earned {
				status = checker.Passed
			}
			add("partial credit", status, Clean(result.Message))
		}
		for i, at := range among {
			units := amount / unit
			n := points(len(among))
			part := (units*points(i+1)/n - units*points(i)/n) * unit
			rows[at].Worth = part
			if earned {
				rows[at].Earned = part
			}
		}
	}
	share(earning, total.Earned, true)
	share(losing, total.Worth-total.Earned, false)
	return rows
}

func explainBuild(result checker.Result) string {
	return words.Clip(Text{}.Problems(result), maxExplanation)
}

// explain says, in clean text, why a check has its verdict and its points.
func explain(result checker.Result, outcome checker.Outcome) string {
	text := Clean(outcome.Rule)
	if outcome.Status != checker.Passed {
		text = words.Clip(Text{}.Failure(outcome), maxExplanation)
	}
	surprises := outcome.Guard && failing(outcome.Status) || !outcome.Guard && outcome.Status == checker.Passed && result.Score == 0
	if surprises && result.Status == checker.Failed && result.Message != "" {
		text += "\n\n" + defuse(oneLine(result.Message))
	}
	return text
}

// firstTrouble explains why an exercise did not build, or its first failure.
// A failed guard comes before all else, since the starter had it right.
func firstTrouble(result checker.Result) string {
	if result.Status == checker.Error {
		return explainBuild(result)
	}
	if trouble := troubles(result); len(trouble) > 0 {
		return explain(result, trouble[0])
	}
	return ""
}

// troubles returns the failed guards, the other failures, then the warnings. It has each mistake once.
func troubles(result checker.Result) []checker.Outcome {
	var guards, others, warnings []checker.Outcome
	for _, outcome := range result.Checks {
		switch {
		case repeats(outcome):
		case failing(outcome.Status) && outcome.Guard:
			guards = append(guards, outcome)
		case failing(outcome.Status):
			others = append(others, outcome)
		case outcome.Status == warning:
			warnings = append(warnings, outcome)
		}
	}
	return slices.Concat(guards, others, warnings)
}

// twoWayName keeps a third status in sight where a test can only pass or fail.
func (r row) twoWayName() string {
	if r.status == checker.Passed || failing(r.status) {
		return r.name
	}
	return r.name + " (" + verdict(r.status) + ")"
}
