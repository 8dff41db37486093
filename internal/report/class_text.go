package report

import (
	"fmt"
	"io"
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"
)

const textStumbles = 5

// WriteClass writes the text format at t's width and in its colours.
func (t Text) WriteClass(w io.Writer, c Class) error {
	_, err := fmt.Fprintln(w, t.class(c))
	return err
}

func (t Text) class(c Class) string {
	if c.Alone && len(c.Submissions) == 1 {
		return t.submission(c, c.Submissions[0])
	}
	lines := t.roster(c)
	if stumbles := c.stumbles(textStumbles); len(stumbles) > 0 && len(c.Submissions) > 1 {
		lines = append(lines, "", t.Styles.Strong.Render("Checks that most students fail"))
		for _, s := range stumbles {
			lines = append(lines, t.paragraph(fmt.Sprintf("%5d  ", s.Students), s.Exercise+": "+s.ID, lipgloss.Style{})...)
			lines = append(lines, t.paragraph(spaces(7), s.Rule, t.Styles.Faint)...)
		}
	}
	lines = append(append(lines, ""), t.paragraph("", c.summary(), t.Styles.Strong)...)
	return strings.TrimLeft(strings.Join(lines, "\n"), "\n")
}

func (t Text) roster(c Class) []string {
	const barWidth = 10
	var nameWidth, scoreWidth int
	for _, s := range c.Submissions {
		nameWidth = max(nameWidth, ansi.StringWidth(oneLine(title(s))))
		scoreWidth = max(scoreWidth, len(c.total(s).String()))
	}
	nameWidth = min(nameWidth, t.width()-scoreWidth-barWidth-6)
	var lines []string
	for _, s := range c.Submissions {
		mark, style := t.mark(s.status())
		total := c.total(s)
		lines = append(lines, fmt.Sprintf("%s %s  %*v  %s", style.Render(mark), pad(fitLine(title(s), nameWidth), nameWidth),
			scoreWidth, total, t.Styles.Bar(int(total.Earned), int(total.Worth), barWidth)))
		for _, note := range teachersNotes(s) {
			lines = append(lines, t.paragraph(spaces(4), note, t.Styles.Faint)...)
		}
	}
	return lines
}

// submission draws what check would, and the points if weights change them.
func (t Text) submission(c Class, s Submission) string {
	t.All = t.All || c.ExplainAll
	var lines []string
	if s.Message != "" {
		lines = append(t.paragraph("", s.Message, t.Styles.Strong), "")
	}
	lines = append(lines, t.Report(s.Report))
	var parts []string
	weighted := false
	for _, result := range s.Report.Exercises {
		tally := c.tally(result)
		weighted = weighted || tally.Worth != points(result.MaxScore)*onePoint
		parts = append(parts, result.Name+" "+tally.String())
	}
	if weighted {
		line := fmt.Sprintf("With the assignment's weights: %v (%s).", c.total(s), strings.Join(parts, ", "))
		lines = append(lines, t.paragraph("", line, t.Styles.Strong)...)
	}
	return strings.Join(lines, "\n")
}
