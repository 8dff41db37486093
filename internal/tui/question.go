package tui

import (
	"fmt"
	"slices"
	"strings"

	"charm.land/lipgloss/v2"

	"hookdojo/internal/report"
	"hookdojo/internal/tui/theme"
	"hookdojo/quiz"
)

// A question is a quiz question with the learner's answer so far.
type question struct {
	quiz.Question
	cursor int
	picked []int // indexes of options, in the order chosen
	marked bool

	// rows holds the line on which each option starts, then the line after the last.
	rows []int
}

func (q *question) pickOne() bool { return q.Kind == quiz.Single || q.Kind == quiz.Bug }

func (q *question) toggle() {
	if at := slices.Index(q.picked, q.cursor); at >= 0 {
		q.picked = slices.Delete(q.picked, at, at+1)
	} else {
		q.picked = append(q.picked, q.cursor)
	}
}

func (q *question) draw(t theme.Theme, width int) string {
	lines := wrap(" ", q.Prompt, width, t.Strong)
	if q.Code != "" {
		lines = slices.Concat(lines, []string{""}, strings.Split(t.Go(q.Code, width), "\n"))
	}
	lines = append(lines, "")
	if !q.pickOne() {
		lines = append(lines, wrap(" ", report.Instruction(q.Kind), width, t.Faint)...)
	}
	q.rows = nil
	for i, option := range q.Options {
		pointer := "   "
		style := lipgloss.Style{}
		if i == q.cursor {
			pointer = " ▸ "
			style = t.Accent
		}
		q.rows = append(q.rows, len(lines))
		lead := fmt.Sprintf("%s%s%c) ", pointer, q.box(i), 'a'+i)
		lines = append(lines, wrap(style.Render(lead), option.Text, width, style)...)
	}
	q.rows = append(q.rows, len(lines))
	return strings.Join(lines, "\n")
}

func (q *question) box(option int) string {
	at := slices.Index(q.picked, option)
	switch {
	case q.pickOne():
		return ""
	case at < 0:
		return "[ ] "
	case q.Kind == quiz.Order:
		return fmt.Sprintf("[%d] ", at+1)
	}
	return "[x] "
}

// drawMarked puts any code last, so that the explanations show without scrolling.
func (q *question) drawMarked(t theme.Theme, width int) string {
	text := report.Text{Width: min(width, maxTextWidth) - 2, Styles: t.Styles}
	blocks := []string{indent(text.Answer(q.Question, q.picked))}
	if q.Code != "" {
		blocks = append(blocks, t.Go(q.Code, width))
	}
	return strings.Join(blocks, "\n\n")
}
