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
	// SoftWraps tells that a line which is too long goes on in the next row, so that a command need not be broken.
	SoftWraps bool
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
			brief, full := t.sortWarnings(result, len(report.Exercises) == 1)
			block += "\n" + t.checks(result, brief)
			for _, outcome := range Mistakes(result) {
				if t.All || len(failures) == 0 {
					failures = append(failures, t.Failure(outcome))
				}
			}
			for _, outcome := range full {
				failures = append(failures, t.Failure(outcome))
			}
		case i > 0 && report.Exercises[i-1].Status == checker.Passed && len(Warnings(report.Exercises[i-1])) == 0:
			blocks[len(blocks)-1] += "\n" + block
			continue
		}
		blocks = append(blocks, block)
	}
	score := fmt.Sprintf("Score %d/%d", report.Score, report.MaxScore)
	if report.MaxScore == 0 {
		score = "No points are at stake"
	}
	total := fmt.Sprintf("%d of %s passed. %s, seed %d.", passed, words.Count(len(report.Exercises), "exercise"), score, report.Seed)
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

// Mistakes is [Failures] without those that fail for the same reason as an earlier one.
func Mistakes(result checker.Result) []checker.Outcome {
	return slices.DeleteFunc(Failures(result), repeats)
}

func repeats(o checker.Outcome) bool { return o.Failure != nil && o.Failure.SameAs != "" }

// Warnings returns the checks that cost no point, and ask for attention.
func Warnings(result checker.Result) []checker.Outcome { return withStatus(result, warning) }

// Headline draws an exercise's verdict in one line.
func (t Text) Headline(result checker.Result) string {
	mark, style := t.mark(result.Status)
	line := fmt.Sprintf("%s %s %s", mark, result.Name, verdict(result.Status))
	if result.MaxScore > 0 {
		line += fmt.Sprintf(", %d/%d", result.Score, result.MaxScore)
	}
	if warned := len(Warnings(result)); warned > 0 && result.Name != Probe {
		line += ", with " + words.Count(warned, "warning")
	}
	return style.Inherit(t.Styles.Strong).Render(fitLine(line, t.width()))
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
