package tui

import (
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"hookdojo/internal/report"
	"hookdojo/internal/tui/theme"
)

// maxTextWidth keeps prose readable on a wide terminal.
const maxTextWidth = 100

// A binding is one entry of the help bar.
type binding struct{ key, action string }

// helpBar takes a second line rather than hide a key.
func helpBar(t theme.Theme, bindings []binding, width int) []string {
	var lines []string
	line := ""
	for _, b := range bindings {
		entry := " " + t.Strong.Render(b.key) + " " + t.Faint.Render(b.action)
		if ansi.StringWidth(line+entry) > width {
			lines = append(lines, strings.TrimSuffix(line, " "))
			line = ""
		}
		line += entry + " "
	}
	return append(lines, strings.TrimSuffix(line, " "))
}

// wrap sets plain text to the right of lead, which only the first line shows.
func wrap(lead, text string, width int, style lipgloss.Style) []string {
	indent := ansi.StringWidth(lead)
	lines := report.Wrap(text, min(width, maxTextWidth)-indent-1)
	for i, line := range lines {
		lines[i] = lead + style.Render(line)
		lead = strings.Repeat(" ", indent)
	}
	return lines
}

// spread sets left and right at the two ends of a line, cutting left if need be.
func spread(left, right string, width int) string {
	room := width - ansi.StringWidth(right)
	left = ansi.Truncate(left, max(room-1, 0), "…")
	return ansi.Truncate(left+strings.Repeat(" ", max(room-ansi.StringWidth(left), 0))+right, width, "")
}

func indent(text string) string {
	return " " + strings.ReplaceAll(text, "\n", "\n ")
}
