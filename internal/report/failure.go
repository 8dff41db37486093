package report

import (
	"cmp"
	"strings"

	"charm.land/lipgloss/v2"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
	"hookdojo/lessons"
)

// maxOutputLines keeps a chatty handler from burying the explanation.
const maxOutputLines = 20

// Failure explains a failed check: the rule, what happened and when, why it
// hurts, and what to reread.
func (t Text) Failure(outcome checker.Outcome) string {
	var plain lipgloss.Style
	mark, style := t.mark(outcome.Status)
	lines := t.paragraph(style.Render(mark)+" ", label(outcome), style.Inherit(t.Styles.Strong))
	field := func(name, text string, style lipgloss.Style) {
		if text != "" {
			lines = append(lines, t.paragraph("  "+t.Styles.Faint.Render(pad(name, 10)), text, style)...)
		}
	}
	failure := cmp.Or(outcome.Failure, &checker.Failure{})
	field("Cause", failure.Cause, t.Styles.Strong)
	field("Rule", BrokenRule(outcome), plain)
	field("Seen", strings.TrimSpace(strings.TrimPrefix(outcome.Message, failure.Cause)), t.Styles.Strong)
	if failure.SameAs != "" {
		field("See", failure.SameAs+", which fails for the same reason", plain)
	}
	field("Where", position(failure.File, failure.Line, 0), t.Styles.Accent)
	field("It hurts", failure.Why, plain)

	if len(failure.Timeline) > 0 {
		lines = append(append(lines, ""), t.timeline(failure.Timeline, failure.Lanes)...)
	}
	if strings.TrimSpace(failure.Output) != "" {
		lines = append(append(lines, ""), t.output(failure.Output)...)
	}

	lines = append(lines, "")
	if _, section, ok := lessons.Resolve(failure.Lesson); ok {
		field("Reread", section.Title, plain)
		lines = append(lines, t.command("", "hookdojo lesson "+failure.Lesson)...)
	}
	if failure.Reproduce != "" {
		lines = append(lines, t.command("Rerun", failure.Reproduce)...)
	}
	return strings.TrimRight(strings.Join(lines, "\n"), "\n")
}

// BrokenRule returns the rule that a check's failure breaks, which need not be the check's own.
func BrokenRule(outcome checker.Outcome) string {
	if outcome.Failure != nil && outcome.Failure.Rule != "" {
		return outcome.Failure.Rule
	}
	return outcome.Rule
}

// command gives up its indent rather than break a line that will be pasted.
func (t Text) command(name, command string) []string {
	lines := t.paragraph("  "+t.Styles.Faint.Render(pad(name, 10)), command, t.Styles.Accent)
	if len(lines) == 1 {
		return lines
	}
	lines = t.paragraph("  ", command, t.Styles.Accent)
	if t.SoftWraps {
		lines = []string{"  " + t.Styles.Accent.Render(oneLine(command))}
	}
	if name == "" {
		return lines
	}
	return append([]string{"  " + t.Styles.Faint.Render(name)}, lines...)
}

// output keeps both ends of a long output: a panic's cause comes first, and
// the last thing that the handler did comes last.
func (t Text) output(printed string) []string {
	gutter := "  " + t.Styles.Faint.Render("│") + " "
	wrapped := Wrap(printed, t.width()-4)
	lines := []string{"  " + t.Styles.Faint.Render("Your code printed")}
	const half = maxOutputLines / 2
	for i, line := range wrapped {
		switch {
		case t.All || len(wrapped) <= maxOutputLines+1 || i < half || i >= len(wrapped)-half:
			lines = append(lines, strings.TrimRight(gutter+line, " "))
		case i == half:
			lines = append(lines, t.paragraph("  ", "┆ "+words.Count(len(wrapped)-maxOutputLines, "line")+" left out; check --all shows them", t.Styles.Faint)...)
		}
	}
	return lines
}
