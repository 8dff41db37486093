// Package report renders a [checker.Report] for people and for programs.
//
// Any string in a report may come from the learner's code, so each is cleaned
// on its way out.
package report

import (
	"fmt"
	"slices"
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
)

const (
	defaultWidth = 80
	minWidth     = 40

	// One mistake often fails dozens of guards in the same way.
	maxFailedGuards = 3
)

// Styles colours a drawing. The zero value gives plain text.
type Styles struct {
	Good, Bad, Faint, Strong, Accent lipgloss.Style
}

// Text draws reports for a terminal or a log. The zero value draws plain text
// 80 cells wide. No drawing ends in a line break.
type Text struct {
	Width  int
	Styles Styles
	All    bool // explain every failure, not just the first
}

func (t Text) width() int {
	if t.Width <= 0 {
		return defaultWidth
	}
	return max(t.Width, minWidth)
}

// Report draws each exercise's verdict, then the first failure, then the total.
func (t Text) Report(report checker.Report) string {
	var blocks, failures []string
	passed := 0
	for i, result := range report.Exercises {
		block := t.Headline(result)
		if result.Status == checker.Passed {
			passed++
		}
		switch {
		case result.Status == checker.Error:
			block += "\n" + t.Problems(result)
		case result.Status == checker.Failed || len(report.Exercises) == 1 || t.All || len(Warnings(result)) > 0:
			block += "\n" + t.Checks(result)
			for _, outcome := range Failures(result) {
				if t.All || len(failures) == 0 {
					failures = append(failures, t.Failure(outcome))
				}
			}
			failures = append(failures, t.warnings(result, len(report.Exercises) == 1)...)
		case i > 0 && report.Exercises[i-1].Status == checker.Passed && len(Warnings(report.Exercises[i-1])) == 0:
			blocks[len(blocks)-1] += "\n" + block
			continue
		}
		blocks = append(blocks, block)
	}
	total := fmt.Sprintf("%d of %s passed. Score %d/%d, seed %d.",
		passed, words.Count(len(report.Exercises), "exercise"), report.Score, report.MaxScore, report.Seed)
	if len(report.Exercises) == 1 && report.Exercises[0].Name == Probe {
		total = probeTotal(report)
	}
	total = strings.Join(t.paragraph("", total, t.Styles.Strong), "\n")
	return strings.Join(slices.Concat(blocks, failures, []string{total}), "\n\n")
}

// Failures returns the checks that failed, in order.
func Failures(result checker.Result) []checker.Outcome {
	return slices.DeleteFunc(slices.Clone(result.Checks), func(o checker.Outcome) bool { return !failing(o.Status) })
}

// Warnings returns the checks that cost no point, and ask for attention.
func Warnings(result checker.Result) []checker.Outcome { return withStatus(result, warning) }

// Headline draws an exercise's verdict in one line.
func (t Text) Headline(result checker.Result) string {
	mark, style := t.mark(result.Status)
	line := fmt.Sprintf("%s %s %s, %d/%d", mark, result.Name, verdict(result.Status), result.Score, result.MaxScore)
	if warned := len(Warnings(result)); warned > 0 && result.Name != Probe {
		line += ", with " + words.Count(warned, "warning")
	}
	return style.Inherit(t.Styles.Strong).Render(fitLine(line, t.width()))
}

// Checks draws a line for each check, with the guards that passed folded into one.
func (t Text) Checks(result checker.Result) string {
	var listed []checker.Outcome
	var passedGuards, failedGuards, idWidth int
	for _, outcome := range result.Checks {
		if outcome.Guard && outcome.Status == checker.Passed {
			passedGuards++
			continue
		}
		if outcome.Guard && failing(outcome.Status) && !t.All {
			failedGuards++
			if failedGuards > maxFailedGuards {
				continue
			}
		}
		listed = append(listed, outcome)
		idWidth = max(idWidth, ansi.StringWidth(label(outcome)))
	}
	idWidth = min(idWidth, t.width()/2)

	pass := "  " + t.Styles.Good.Render("✓") + " "
	fail := "  " + t.Styles.Bad.Render("✗") + " "
	var lines []string
	for _, outcome := range listed {
		mark, style := t.mark(outcome.Status)
		id := pad(fitLine(label(outcome), t.width()-8), idWidth)
		lines = append(lines, "  "+style.Render(mark)+" "+id+"  "+t.Styles.Faint.Render(fitLine(outcome.Rule, t.width()-6-ansi.StringWidth(id))))
	}
	if failedGuards > maxFailedGuards {
		lines = append(lines, fail+words.Count(failedGuards-maxFailedGuards, "more guard")+" failed")
	}
	if passedGuards > 0 {
		lines = append(lines, pass+words.Count(passedGuards, "guard")+" passed")
	}
	if result.Message != "" {
		lines = append(lines, t.paragraph("  ", result.Message, lipgloss.Style{})...)
	}
	return strings.Join(append(lines, t.undecided(result)...), "\n")
}

func label(outcome checker.Outcome) string {
	if outcome.Guard {
		return outcome.ID + " (guard)"
	}
	return outcome.ID
}

// Problems draws why an exercise could not be built.
func (t Text) Problems(result checker.Result) string {
	lines := t.paragraph("  ", result.Message, lipgloss.Style{})
	for _, problem := range result.Problems {
		lines = append(lines, "")
		if problem.File != "" {
			lines = append(lines, t.paragraph("  ", position(problem.File, problem.Line, problem.Column), t.Styles.Accent)...)
		}
		lines = append(lines, t.paragraph("    ", problem.Text, lipgloss.Style{})...)
	}
	return strings.Join(lines, "\n")
}

// position writes a place in the form that editors and terminals can open.
func position(file string, line, column int) string {
	switch {
	case line == 0:
		return file
	case column == 0:
		return fmt.Sprintf("%s:%d", file, line)
	}
	return fmt.Sprintf("%s:%d:%d", file, line, column)
}

// paragraph wraps text to the right of lead, which only the first line shows.
func (t Text) paragraph(lead, text string, style lipgloss.Style) []string {
	indent := ansi.StringWidth(lead)
	lines := Wrap(text, t.width()-indent)
	for i, line := range lines {
		lines[i] = strings.TrimRight(lead+style.Render(line), " ")
		lead = spaces(indent)
	}
	return lines
}

// Bar draws done out of total as a bar of the given width.
func (s Styles) Bar(done, total, width int) string {
	filled := max(0, min(width, done*width/max(total, 1)))
	return s.Good.Render(strings.Repeat("█", filled)) + s.Faint.Render(strings.Repeat("░", width-filled))
}
