package tui

import (
	"fmt"
	"strings"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
	"hookdojo/internal/report"
	"hookdojo/lessons"
)

// timelineScreen steps through a failure's timeline, with the request or the
// statement of the selected moment below it.
type timelineScreen struct {
	*session
	selection
	lesson        lessons.Lesson
	check         string
	failure       *checker.Failure
	width, height int
}

func (s *timelineScreen) update(msg tea.Msg) tea.Cmd {
	key, ok := msg.(tea.KeyPressMsg)
	if !ok {
		return nil
	}
	switch key.String() {
	case "enter", "space":
		return s.nav.detour(&textScreen{s.check + " · " + s.step(), newPager(func(width int) string {
			return strings.Join(s.detail(width), "\n")
		})})
	case "l":
		return reread(s.session, s.lesson, s.failure.Lesson)
	default:
		s.move(key, len(s.failure.Timeline))
	}
	return nil
}

func (s *timelineScreen) layout(width, height int) {
	s.width = width
	s.height = height
}

// detail breaks lines at the edge, not between words: every byte of a signed body counts.
func (s *timelineScreen) detail(width int) []string {
	moment := s.failure.Timeline[s.cursor]
	text := moment.Detail
	if text == "" {
		text = moment.Text + "\n" + moment.Result
	}
	return strings.Split(indent(ansi.Hardwrap(strings.TrimRight(report.Clean(text), "\n"), width-2, true)), "\n")
}

func (s *timelineScreen) view() string {
	text := report.Text{Width: min(s.width-selectionMargin, 120), Styles: s.theme.Styles}
	heading, moments := text.Moments(s.failure.Timeline, s.failure.Lanes)
	rows := s.draw(s.theme, moments, max(s.height*3/5-1, 1))
	lines := append([]string{strings.Repeat(" ", selectionMargin) + heading}, rows...)

	detail := s.detail(s.width)
	room := max(s.height-len(lines)-1, 0)
	label := "─ " + s.step() + " "
	if len(detail) > room {
		label += "· enter shows " + words.Count(len(detail)-room, "more line") + " "
	}
	lines = append(lines, s.theme.Faint.Render(ansi.Truncate(label+strings.Repeat("─", s.width), s.width, "")))
	return strings.Join(append(lines, detail[:min(len(detail), room)]...), "\n")
}

func (s *timelineScreen) step() string {
	return fmt.Sprintf("step %d of %d", s.cursor+1, len(s.failure.Timeline))
}

func (s *timelineScreen) title() (left, right string) { return "Timeline · " + s.check, "" }

func (s *timelineScreen) help() []binding {
	return []binding{{"↑↓/jk", "step"}, {"enter", "open in full"}, {"l", "lesson"}}
}
