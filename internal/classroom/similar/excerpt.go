package similar

import (
	"slices"
	"strings"

	"hookdojo/internal/base/words"
	"hookdojo/internal/report"
)

const maxExcerptLines = 100

// Report describes the match, with or without its lines.
func (m Match) Report(exercise string, withLines bool) report.Match {
	match := report.Match{Exercise: exercise, With: m.other.author, Percent: m.percent}
	if m.own.whole == m.other.whole || slices.Contains(m.other.EarlierEditions, m.own.whole) {
		match.Identical = true
		match.Percent = 100
	}
	if withLines {
		match.Own = m.own.excerpt(m.other)
		match.Theirs = m.other.excerpt(m.own)
	}
	return match
}

// excerpt returns the lines that have a phrase of the other's, and those next to them.
func (w *Work) excerpt(other *Work) (lines []report.Line) {
	marked := map[[2]int]bool{}
	for p, at := range w.phrases {
		if _, shared := other.phrases[p]; shared {
			for line := at.from; line <= at.to; line++ {
				marked[[2]int{at.file, line}] = true
			}
		}
	}
	for file, text := range w.texts {
		last := -1
		for i, line := range strings.Split(text, "\n") {
			number := i + 1
			switch {
			case !marked[[2]int{file, number - 1}] && !marked[[2]int{file, number}] && !marked[[2]int{file, number + 1}]:
				continue
			case len(lines) >= maxExcerptLines:
				return append(lines, report.Line{Text: "⋮"})
			case last < 0:
				lines = append(lines, report.Line{Text: w.names[file]})
			case last < number-1:
				lines = append(lines, report.Line{Text: "⋮"})
			}
			lines = append(lines, report.Line{Number: number, Text: words.Clip(strings.TrimRight(line, "\r"), 200), Marked: marked[[2]int{file, number}]})
			last = number
		}
	}
	return lines
}
