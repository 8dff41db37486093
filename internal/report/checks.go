package report

import (
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
)

// maxFailedGuards keeps work that is wrong in many ways from filling the screen.
const maxFailedGuards = 3

// Checks draws a line for each check that matters most, and a count of each kind of the others.
func (t Text) Checks(result checker.Result) string {
	return t.checks(result, Warnings(result))
}

// checks spells out only these of the warnings.
func (t Text) checks(result checker.Result, warnings []checker.Outcome) string {
	listed, folded := t.fold(result)
	idWidth := 0
	for _, outcome := range listed {
		idWidth = min(max(idWidth, ansi.StringWidth(label(outcome))), t.width()/2)
	}
	var lines []string
	for _, outcome := range listed {
		mark, style := t.mark(outcome.Status)
		id := pad(fitLine(label(outcome), t.width()-8), idWidth)
		lines = append(lines, "  "+style.Render(mark)+" "+id+"  "+t.Styles.Faint.Render(fitLine(BrokenRule(outcome), t.width()-6-ansi.StringWidth(id))))
	}
	count := func(status checker.Status, n int, noun, did string) {
		if mark, style := t.mark(status); n > 0 {
			lines = append(lines, t.paragraph("  "+style.Render(mark)+" ", words.Count(n, noun)+" "+did, lipgloss.Style{})...)
		}
	}
	count(checker.Failed, folded.failedGuards, "more guard", "failed")
	for _, outcome := range result.Checks {
		count(checker.Failed, folded.sameAs[outcome.ID], "more check", "failed for the same reason as "+outcome.ID)
	}
	count(checker.Passed, folded.passed, "check", "passed")
	count(checker.Passed, folded.passedGuards, "guard", "passed")
	if result.Message != "" {
		lines = append(lines, t.paragraph("  ", result.Message, lipgloss.Style{})...)
	}
	return strings.Join(append(lines, t.undecided(result, warnings)...), "\n")
}

// foldedChecks counts the checks that get no line of their own.
type foldedChecks struct {
	passed, passedGuards, failedGuards int
	sameAs                             map[string]int
}

func (t Text) fold(result checker.Result) (listed []checker.Outcome, folded foldedChecks) {
	folded.sameAs = map[string]int{}
	anyFailed := result.Status == checker.Failed && result.Name != Probe
	listedGuards := 0
	for _, outcome := range result.Checks {
		switch passed := outcome.Status == checker.Passed; {
		case passed && outcome.Guard && len(result.Checks) > 1:
			folded.passedGuards++
		case t.All:
			listed = append(listed, outcome)
		case passed && anyFailed:
			folded.passed++
		case repeats(outcome):
			folded.sameAs[outcome.Failure.SameAs]++
		case outcome.Guard && listedGuards == maxFailedGuards:
			folded.failedGuards++
		default:
			listed = append(listed, outcome)
			if outcome.Guard {
				listedGuards++
			}
		}
	}
	return listed, folded
}
