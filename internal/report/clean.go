package report

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/charmbracelet/x/ansi"
)

// Clean makes untrusted text safe to print. Line breaks stay, tabs become
// spaces, and whatever else could steer a terminal is spelled out, as \x1b is.
func Clean(text string) string {
	var clean strings.Builder
	for _, r := range strings.ReplaceAll(text, "\r\n", "\n") {
		switch {
		case r == '\t':
			clean.WriteString("    ")
		case r == '\n' || !steers(r):
			clean.WriteRune(r)
		case r <= 0xff:
			fmt.Fprintf(&clean, `\x%02x`, r)
		default:
			fmt.Fprintf(&clean, `\u%04x`, r)
		}
	}
	// CI runners obey "##[" and "##vso[" anywhere in a line of their log.
	return strings.NewReplacer("##[", `##\[`, "##vso[", `##vso\[`).Replace(clean.String())
}

func steers(r rune) bool {
	return unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// Wrap cleans text and breaks it into lines of at most width cells.
func Wrap(text string, width int) []string {
	width = max(width, 4)
	var lines []string
	for paragraph := range strings.SplitSeq(strings.TrimRight(Clean(text), "\n"), "\n") {
		words := strings.Split(paragraph, " ")
		line := ""
		for i, word := range words {
			if i > 0 && ansi.StringWidth(line+" "+word) <= width {
				line += " " + word
				continue
			}
			if strings.TrimSpace(line) != "" {
				lines = append(lines, strings.TrimRight(line, " "))
			}
			pieces := strings.Split(ansi.Hardwrap(word, width, true), "\n")
			lines = append(lines, pieces[:len(pieces)-1]...)
			line = pieces[len(pieces)-1]
		}
		lines = append(lines, strings.TrimRight(line, " "))
	}
	for i, line := range lines {
		lines[i] = defuse(line)
	}
	return lines
}

// defuse alters a line that starts with "::", which GitHub Actions would obey.
func defuse(line string) string {
	if strings.HasPrefix(strings.TrimSpace(line), "::") {
		return strings.Replace(line, "::", "∶:", 1)
	}
	return line
}

// fitLine cleans text and cuts it to one line of at most width cells.
func fitLine(text string, width int) string {
	return ansi.Truncate(oneLine(text), max(width, 1), "…")
}

// oneLine cleans text and joins its lines.
func oneLine(text string) string { return strings.ReplaceAll(Clean(text), "\n", " ") }

func spaces(n int) string { return strings.Repeat(" ", max(n, 0)) }

func pad(text string, width int) string { return text + spaces(width-ansi.StringWidth(text)) }
