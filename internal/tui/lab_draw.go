package tui

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"hookdojo/internal/course/lab"
	"hookdojo/internal/report"
)

// A labDrawing draws the parts of a lab's state, for the screen and for a pipe.
type labDrawing struct {
	report.Text
	state lab.State
}

// LabText draws the whole of a lab's state, without a final line break.
func LabText(text report.Text, state lab.State) string {
	if text.Width == 0 {
		text.Width = 80
	}
	d := labDrawing{text, state}
	lines := append(d.timeline(), "")
	if state.Output != "" {
		lines = slices.Concat(lines, []string{"  Output"}, d.output(), []string{""})
	}
	lines = append(append(lines, d.records(0)...), "")
	if len(state.Broken) == 0 {
		lines = append(lines, "No rule is broken so far.")
	}
	return strings.Join(append(lines, "The clock stands at "+labClock(state.Now)+"."), "\n")
}

func (d labDrawing) timeline() []string {
	if len(d.state.Timeline) == 0 {
		return []string{d.Styles.Faint.Render("Nothing has happened yet.")}
	}
	heading, rows := d.Moments(d.state.Timeline, d.state.Lanes)
	return append([]string{heading}, slices.Concat(rows...)...)
}

func (d labDrawing) output() []string {
	if d.state.Output == "" {
		return []string{d.Styles.Faint.Render("  The handler has printed nothing.")}
	}
	lines := report.Wrap(d.state.Output, d.Width-2)
	for i, line := range lines {
		lines[i] = d.Styles.Faint.Render("│ ") + line
	}
	return lines
}

// pending lists the conditions, and what is under way.
func (d labDrawing) pending() []string {
	items := slices.Concat(d.state.Conditions, d.state.UnderWay)
	for i, item := range items {
		items[i] = singleLine(item)
	}
	return items
}

// records draws the last rows of each table, one under another. With rows zero,
// it draws them all, then what is under way, every broken rule and what is owed.
func (d labDrawing) records(rows int) []string {
	var lines []string
	for _, table := range d.state.Tables {
		if rows > 0 {
			table.Rows = lastOf(table.Rows, rows)
		}
		lines = append(append(lines, ""), d.table(table)...)
	}
	if rows == 0 && (len(d.pending())+len(d.state.Broken) > 0 || d.state.Owed != "") {
		lines = append(lines, "")
		for _, item := range d.pending() {
			lines = append(lines, d.marked("»", item, lipgloss.Style{})...)
		}
		for _, sentence := range d.state.Broken {
			lines = append(lines, d.marked("✗", sentence, d.Styles.Bad)...)
		}
		if d.state.Owed != "" {
			lines = append(lines, d.marked("…", d.state.Owed, lipgloss.Style{})...)
		}
	}
	return lines[min(1, len(lines)):]
}

// strip draws the last rows of the tables side by side. If they do not fit, the empty ones go.
func (d labDrawing) strip(rows int) []string {
	draw := func(withEmpty bool, gap int) (lines []string, width int) {
		for _, table := range d.state.Tables {
			table.Rows = lastOf(table.Rows, rows)
			if withEmpty || len(table.Rows) > 0 {
				lines = sideBySide(lines, max(width+gap*min(width, 1), 1), d.table(table))
				width = lipgloss.Width(strings.Join(lines, "\n"))
			}
		}
		return lines, width
	}
	lines, width := draw(true, 3)
	if width > d.Width {
		lines, width = draw(true, 1)
	}
	if width > d.Width {
		lines, _ = draw(false, 1)
	}
	for i, line := range lines {
		lines[i] = ansi.Truncate(line, d.Width+1, "…")
	}
	return lines
}

func (d labDrawing) table(table lab.Table) []string {
	const maxCell = 20
	cell := func(text string) string { return ansi.Truncate(singleLine(text), maxCell, "…") }
	rows := append([]lab.Row{{Cells: table.Headings}}, table.Rows...)
	lines := make([]string, len(rows))
	for column := range table.Headings {
		cells := make([]string, len(rows))
		for i, row := range rows {
			cells[i] = cell(row.Cells[column])
		}
		lines = sideBySide(lines, lipgloss.Width(strings.Join(lines, "\n"))+2*min(column, 1), cells)
	}
	for i, row := range rows {
		mark := " "
		style := lipgloss.Style{}
		switch {
		case i == 0:
			style = d.Styles.Strong
		case row.Mark == lab.Right:
			mark = d.Styles.Good.Render("✓")
		case row.Mark == lab.Waiting:
			mark = "…"
		case row.Mark == lab.Wrong:
			mark = d.Styles.Bad.Render("✗")
			style = d.Styles.Bad
		}
		lines[i] = mark + " " + style.Render(ansi.Truncate(lines[i], d.Width-2, "…"))
	}
	return lines
}

func (d labDrawing) marked(mark, text string, style lipgloss.Style) []string {
	lines := report.Wrap(text, d.Width-2)
	for i, line := range lines {
		lines[i] = style.Render(mark + " " + line)
		mark = " "
	}
	return lines
}

func singleLine(text string) string { return strings.ReplaceAll(report.Clean(text), "\n", " ") }

// labClock writes a virtual time such as "0:01:05" or "2d 3:00:00".
func labClock(d time.Duration) string {
	const day = 24 * time.Hour
	text := fmt.Sprintf("%d:%02d:%02d", d%day/time.Hour, d%time.Hour/time.Minute, d%time.Minute/time.Second)
	if d >= day {
		return fmt.Sprintf("%dd %s", d/day, text)
	}
	return text
}
