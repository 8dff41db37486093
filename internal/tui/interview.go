package tui

import (
	"context"
	"slices"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"

	"hookdojo/internal/course/interview"
)

// InterviewOptions sets up a mock interview.
type InterviewOptions struct {
	Minutes int // the length to offer first
	Seed    uint64
	Out     string // where to save the scorecard; empty for a dated name
}

// RunInterview holds a mock interview. It returns nil if none was begun, and
// the scorecard's file if the learner saved it.
func RunInterview(ctx context.Context, config Config, options InterviewOptions) (held *interview.Interview, saved string, err error) {
	var s *interviewScreen
	err = show(ctx, config, func(a *app) {
		a.loadProgress()
		s = newInterviewScreen(a.session, options)
		a.stack = []screen{s}
	})
	return s.held, s.saved, err
}

// An interviewPart is one stage of the interview.
type interviewPart interface {
	screen
	scroller
	done() bool
}

// clockTicked names its screen, so that one left behind cannot start a second chain of ticks.
type clockTicked struct{ screen *interviewScreen }

// interviewScreen offers the lengths, leads through the parts, and shows the scorecard.
type interviewScreen struct {
	*session
	options InterviewOptions
	page    *pager // for all but the parts

	held   *interview.Interview // nil until it begins
	parts  []interviewPart      // those left, the current one first
	coding *codingPart          // nil in the short form

	confirming bool // asking whether to end early
	timeIsUp   bool // holding back the scorecard, whose keys a typist would hit
	saved      string
}

func newInterviewScreen(s *session, options InterviewOptions) *interviewScreen {
	v := &interviewScreen{session: s, options: options}
	v.page = newPager(v.drawPage)
	return v
}

func (v *interviewScreen) begin() tea.Cmd {
	v.held = interview.New(v.options.Minutes, v.options.Seed, v.now)
	v.Shuffle = v.options.Seed
	mark := func(id string, right bool) { v.held.Right[id] = right }
	quick := newRound(v.session, v.held.Quick, func(id string, right bool) {
		mark(id, right)
		v.schedule(id, right)
	})
	v.parts = []interviewPart{quickPart{quick}, newDrillScreen(v.session, v.held.Drill, mark)}
	for _, answer := range v.held.Designs {
		v.parts = append(v.parts, newDesignPart(v.session, answer))
	}
	if v.held.Coding != nil {
		v.coding = newCodingPart(v.session, v.held.Coding)
		v.parts = append(v.parts, v.coding)
	}
	return v.tick()
}

type quickPart struct{ round }

func (q quickPart) title() (left, right string) {
	_, right = q.round.title()
	return "Quick questions", right
}

func (v *interviewScreen) tick() tea.Cmd {
	return tea.Every(time.Second, func(time.Time) tea.Msg { return clockTicked{v} })
}

func (v *interviewScreen) running() bool { return len(v.parts) > 0 }

// showingPart is false while a question of this screen's own covers the part.
func (v *interviewScreen) showingPart() bool { return v.running() && !v.confirming }

func (v *interviewScreen) asking() bool { return v.running() || v.timeIsUp }

func (v *interviewScreen) start() tea.Cmd { return nil }

func (v *interviewScreen) stop() {
	if v.coding != nil {
		v.coding.stop()
	}
}

func (v *interviewScreen) update(msg tea.Msg) tea.Cmd {
	if v.running() && v.held.Over() {
		v.timeIsUp = true
		return v.close()
	}
	switch msg := msg.(type) {
	case tea.KeyPressMsg:
		return v.press(msg)
	case clockTicked:
		if msg.screen == v && v.running() {
			return v.tick()
		}
	}
	v.page.update(msg)
	if v.running() {
		return v.parts[0].update(msg)
	}
	if ended, ok := msg.(runEnded); ok && v.coding != nil && ended.run == v.coding.running {
		v.page.stale = true
	}
	if v.coding != nil { // the last save may still be with the grader
		return v.coding.update(msg)
	}
	return nil
}

func (v *interviewScreen) press(key tea.KeyPressMsg) tea.Cmd {
	switch name := key.String(); {
	case v.held == nil && name == "enter":
		return v.begin()
	case v.held == nil:
		lengths := []int{interview.Short, interview.Long, interview.Untimed}
		choice := selection{cursor: slices.Index(lengths, v.options.Minutes)}
		choice.move(key, len(lengths))
		v.options.Minutes = lengths[choice.cursor]
		v.page.stale = true
	case v.confirming:
		v.confirming = false
		if strings.EqualFold(name, "y") {
			v.held.Quit()
			return v.close()
		}
	case v.running():
		return v.pressInPart(key)
	case v.timeIsUp:
		v.timeIsUp = name != "enter"
		v.page.stale = true
	case name == "s":
		v.save()
	default:
		v.page.update(key)
	}
	return nil
}

func (v *interviewScreen) pressInPart(key tea.KeyPressMsg) tea.Cmd {
	part := v.parts[0]
	typist, ok := part.(asker)
	switch typing := ok && typist.asking(); {
	case key.String() == "esc", key.String() == "q" && !typing:
		v.confirming = true
		v.page.restart()
		return nil
	case key.String() == "l" && !typing: // the lessons stay shut
		return nil
	}
	cmd := part.update(key)
	if !part.done() {
		return cmd
	}
	v.parts = v.parts[1:]
	if !v.running() {
		v.held.Finish()
		return v.close()
	}
	if w, ok := v.parts[0].(worker); ok {
		return w.start()
	}
	return nil
}

// close ends the interview with what there is.
func (v *interviewScreen) close() tea.Cmd {
	v.parts = nil
	v.confirming = false
	v.page.restart()
	if v.coding != nil {
		return v.coding.handIn()
	}
	return nil
}

func (v *interviewScreen) checking() bool { return v.coding != nil && v.coding.running != nil }

func (v *interviewScreen) save() {
	if v.checking() {
		v.notice = "Your handler is still being checked. Press s again when its verdict shows."
		return
	}
	if v.saved == "" {
		var err error
		if v.saved, err = v.held.Save(v.options.Out); err != nil {
			// A second try can do better only in another place.
			v.notice = err.Error() + ". Press s to try the current folder."
			v.options.Out = ""
			return
		}
	}
	v.notice = "The scorecard is saved as " + v.saved
}

func (v *interviewScreen) drawPage(width int) string {
	say := func(text string) string { return "\n" + strings.Join(wrap(" ", text, width, v.theme.Warning), "\n") }
	switch {
	case v.held == nil:
		return v.drawLengths(width)
	case v.confirming:
		return say("End the interview now, and see the scorecard?")
	case v.timeIsUp:
		return say("Time is up. What you have answered and typed is kept.")
	case v.checking():
		return say("Checking your handler as it stands…")
	}
	return v.theme.Markdown(v.held.Summary(), width)
}

func (v *interviewScreen) drawLengths(width int) string {
	lines := []string{""}
	for _, length := range []struct {
		minutes    int
		name, text string
	}{
		{interview.Short, "15 minutes  ", "quick questions, a drill, a design and a follow-up"},
		{interview.Long, "45 minutes  ", "more of those, then a handler from a blank page"},
		{interview.Untimed, "Untimed     ", "the long form, at your own pace"},
	} {
		lead := "   " + length.name
		if length.minutes == v.options.Minutes {
			lead = v.theme.Selected.Render(" ▸ " + length.name)
		}
		lines = append(lines, wrap(lead, length.text, width, lipgloss.Style{})...)
	}
	const rules = "\nType your design answers or say them aloud, then mark yourself against a rubric. " +
		"The handler needs Go, and about 20 of the minutes. You can end early with esc, and still get a scorecard."
	return strings.Join(append(lines, wrap(" ", rules, width, v.theme.Faint)...), "\n")
}

func (v *interviewScreen) scrolled() *pager {
	if v.showingPart() {
		return v.parts[0].scrolled()
	}
	return v.page
}

func (v *interviewScreen) layout(width, height int) {
	if v.showingPart() {
		v.parts[0].layout(width, height)
		return
	}
	v.page.layout(width, height)
}

func (v *interviewScreen) view() string {
	if v.showingPart() {
		return v.parts[0].view()
	}
	return v.page.View()
}

func (v *interviewScreen) title() (left, right string) {
	switch {
	case v.held == nil:
		return "Mock interview", ""
	case !v.running():
		return "Interview · Scorecard", v.page.position()
	}
	clock := interview.Clock(v.held.Left()) + " left"
	if v.held.Minutes == interview.Untimed {
		clock = interview.Clock(v.held.Elapsed())
	}
	left, right = v.parts[0].title()
	return "Interview · " + left, strings.TrimSpace(right + "   " + clock)
}

func (v *interviewScreen) help() []binding {
	switch {
	case v.held == nil:
		return []binding{{"↑↓/jk", "choose"}, {"enter", "begin"}}
	case v.confirming:
		return []binding{{"y", "yes"}, {"n", "no, go on"}}
	case v.timeIsUp:
		return []binding{{"enter", "scorecard"}}
	case v.running():
		keys := slices.DeleteFunc(v.parts[0].help(), func(b binding) bool { return b.key == "l" })
		return append(keys, binding{"esc", "end"})
	}
	return []binding{{"↑↓/jk", "scroll"}, {"s", "save as Markdown"}}
}
