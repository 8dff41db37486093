package tui

import (
	"regexp"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"hookdojo/internal/course/workspace"
	"hookdojo/lessons"
)

// lessonScreen is the reader, for a step of the course or for a detour from a
// question or a failed check.
type lessonScreen struct {
	*session
	lesson lessons.Lesson
	pager  *pager
	detour bool

	// Where to scroll to, once the size is known.
	startLine    int
	startSection string

	sought *regexp.Regexp // the words of a search, or nil
	starts []int          // the line of each of the lesson's parts, as drawn
}

func newLessonScreen(s *session, lesson lessons.Lesson) *lessonScreen {
	reader := &lessonScreen{session: s, lesson: lesson}
	reader.pager = newPager(reader.draw)
	return reader
}

// parts returns a lesson's opening, which has no id, and then its sections.
func parts(lesson lessons.Lesson) []lessons.Section {
	opening := lessons.Section{Title: lesson.Title, Markdown: lesson.Markdown}
	if len(lesson.Sections) > 0 {
		opening.Markdown, _, _ = strings.Cut(lesson.Markdown, strings.TrimSpace(lesson.Sections[0].Markdown))
	}
	return append([]lessons.Section{opening}, lesson.Sections...)
}

func (s *lessonScreen) draw(width int) string {
	var lines []string
	s.starts = nil
	for _, part := range parts(s.lesson) {
		s.starts = append(s.starts, len(lines))
		drawn := ansi.Hardwrap(s.theme.Markdown(part.Markdown, width), width, true)
		lines = append(lines, strings.Split(drawn+"\n", "\n")...)
	}
	if s.sought != nil {
		for i, line := range lines {
			lines[i] = highlight(line, s.sought)
		}
	}
	return strings.Join(lines[:len(lines)-1], "\n")
}

// reread opens the section that ref names, or else the whole of lesson.
func reread(s *session, lesson lessons.Lesson, ref string) tea.Cmd {
	owner, section, ok := lessons.ResolveIn(s.Lessons, ref)
	if ok {
		lesson = owner
	}
	reader := newLessonScreen(s, lesson)
	reader.detour = true
	reader.startSection = section.ID
	return s.nav.detour(reader)
}

func (s *lessonScreen) update(msg tea.Msg) tea.Cmd {
	s.pager.update(msg)
	key, ok := msg.(tea.KeyPressMsg)
	switch {
	case !ok:
		return nil
	case key.String() == "p":
		return s.play()
	case key.String() == "/":
		return s.nav.detour(&searchScreen{session: s.session})
	case key.String() == "c" && len(s.lesson.Sections) > 0:
		return s.nav.detour(&contentsScreen{reader: s, selection: selection{cursor: s.sectionShown()}})
	}
	if s.detour {
		return nil
	}
	s.noteEnd()
	switch name := key.String(); {
	case name == "n", name == "enter" && s.pager.AtBottom():
		return s.nav.nextStep()
	case name == "enter":
		s.pager.PageDown()
	}
	return nil
}

func (s *lessonScreen) layout(width, height int) {
	s.pager.layout(width, height)
	if s.startLine > 0 {
		s.pager.SetYOffset(s.startLine)
		s.startLine = 0
	}
	if s.startSection != "" {
		s.scrollTo(slices.IndexFunc(parts(s.lesson), func(part lessons.Section) bool { return part.ID == s.startSection }))
		s.startSection = ""
	}
	if s.pager.YOffset() > 0 { // by the wheel, too
		s.noteEnd()
	}
}

func (s *lessonScreen) noteEnd() {
	if name := s.lesson.Name; !s.detour && s.pager.AtBottom() && !s.progress.Lessons[name].Read {
		s.record(func(p *workspace.Progress) { p.ReadLesson(name) })
	}
}

// scrollTo shows a part's heading, or as near it as leaves the first sought word in view.
func (s *lessonScreen) scrollTo(part int) {
	top := s.starts[max(part, 0)]
	if s.sought != nil {
		lines := strings.Split(ansi.Strip(s.pager.GetContent()), "\n")
		if below := slices.IndexFunc(lines[top:], s.sought.MatchString); below >= s.pager.Height() {
			top += below - s.pager.Height()/2
		}
	}
	s.pager.SetYOffset(top)
}

// sectionShown returns the index of the section at the top of the window.
func (s *lessonScreen) sectionShown() int {
	begun, _ := slices.BinarySearch(s.starts, s.pager.YOffset()+1)
	return max(begun-2, 0) // the opening is no section
}

func (s *lessonScreen) scrolled() *pager { return s.pager }

func (s *lessonScreen) moreHelp() []binding {
	bindings := []binding{{"space b", "turn a page forward or back"}, {"c", "list the lesson's sections"}, {"/", "search all lessons"}}
	if s.lesson.Lab() != "" {
		bindings = append(bindings, binding{"p", "play the provider against a starter, in the lab"})
	}
	return bindings
}

func (s *lessonScreen) view() string { return s.pager.View() }

func (s *lessonScreen) title() (left, right string) {
	return "Lesson · " + s.lesson.Title, s.pager.position()
}

func (s *lessonScreen) help() []binding {
	bindings := []binding{{"c", "contents"}, {"/", "search"}}
	if s.lesson.Lab() != "" {
		bindings = append(bindings, binding{"p", "play"})
	}
	switch {
	case s.detour:
		return bindings
	case len(s.questionsOn(s.lesson.Name)) == 0: // as a pack's lesson may have none
		return append(bindings, binding{"n", "next"})
	case s.pager.AtBottom():
		return append(bindings, binding{"enter", "take the quiz"})
	}
	return append(bindings, binding{"n", "skip to quiz"})
}
