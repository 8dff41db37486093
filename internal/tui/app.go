package tui

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	tea "charm.land/bubbletea/v2"

	"hookdojo/internal/course/workspace"
	"hookdojo/internal/tui/theme"
	"hookdojo/lessons"
)

const (
	minWidth  = 50
	minHeight = 14
)

// A screen fills the space between the title bar and the help bar.
type screen interface {
	// update gets keys and pasted text while the screen is on top, and every other message always.
	update(tea.Msg) tea.Cmd
	// layout is called before every view, so it must be cheap when nothing changed.
	layout(width, height int)
	view() string
	title() (left, right string)
	help() []binding
}

// A worker is a screen with something to do in the background while it is open.
type worker interface {
	start() tea.Cmd
	stop()
}

// An asker is a screen that gets every key, even q, ? and esc, while it waits
// for a yes or a no, or while the learner types.
type asker interface {
	asking() bool
}

// A scroller is a screen whose text the wheel scrolls. To any other screen, the
// wheel is the up and down keys.
type scroller interface {
	scrolled() *pager
}

// A navigator lets a screen change what is shown. Its methods act at once, not
// through a message, so that the next key reaches the new screen however fast
// the learner types.
type navigator interface {
	enterCourse() tea.Cmd
	open(step int) tea.Cmd
	nextStep() tea.Cmd
	detour(screen) tea.Cmd
	back()
}

// app is the root model: a stack of screens, of which the top one shows.
type app struct {
	*session
	stack         []screen
	course        *mapScreen // nil outside the course
	step          screen     // the last one opened from the map, as opposed to a detour
	width, height int
}

func newApp(ctx context.Context, config Config, work *sync.WaitGroup) *app {
	ctx, abort := context.WithCancelCause(ctx)
	a := &app{session: &session{Config: config, ctx: ctx, work: crew{work, abort}, theme: theme.New(true), steps: courseSteps(config)}}
	a.nav = a
	a.saver.news = make(chan struct{}, 1)
	return a
}

// startCourse stacks the screens that were open when the learner left.
func (a *app) startCourse() {
	if a.Workspace == nil {
		a.stack = []screen{&welcomeScreen{session: a.session}}
		return
	}
	a.loadProgress()
	a.course = newMapScreen(a.session)
	a.stack = []screen{a.course}
	if place := a.progress.Place; place.Open && stepAt(a.steps, place) >= 0 {
		a.step = a.steps[a.course.cursor].screen(a.session)
		a.stack = append(a.stack, a.step)
		if reader, ok := a.top().(*lessonScreen); ok {
			reader.startLine = place.Line
		}
	}
}

func (a *app) startQuiz(lesson lessons.Lesson) {
	a.loadProgress()
	a.stack = []screen{newQuizScreen(a.session, lesson)}
}

func (a *app) top() screen { return a.stack[len(a.stack)-1] }

func (a *app) asking() bool {
	s, ok := a.top().(asker)
	return ok && s.asking()
}

func (a *app) Init() tea.Cmd {
	return tea.Batch(tea.RequestBackgroundColor, a.awaitSave, a.startTop())
}

func (a *app) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	cmd := a.handle(msg)
	if !a.tooSmall() {
		a.top().layout(a.width, a.bodyHeight())
	}
	return a, cmd
}

func (a *app) handle(msg tea.Msg) tea.Cmd {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		a.width = msg.Width
		a.height = msg.Height
	case tea.BackgroundColorMsg:
		a.theme = theme.New(msg.IsDark())
	case tea.KeyPressMsg:
		return a.press(msg)
	case tea.MouseWheelMsg:
		return a.turnWheel(msg)
	case tea.MouseMsg:
		return nil
	case tea.PasteMsg:
		return a.top().update(msg)
	case progressSaved:
		a.collectSave()
		return a.awaitSave
	}
	var cmds []tea.Cmd
	for _, s := range a.stack {
		cmds = append(cmds, s.update(msg))
	}
	return tea.Batch(cmds...)
}

func (a *app) press(key tea.KeyPressMsg) tea.Cmd {
	a.notice = ""
	switch name := key.String(); {
	case name == "ctrl+z":
		return tea.Suspend
	case a.hidden() && name != "ctrl+c" && name != a.quitKey():
		return nil
	case name != "ctrl+c" && a.asking():
	case name == "?":
		if _, open := a.top().(*keysScreen); open {
			a.back()
			return nil
		}
		return a.detour(newKeysScreen(a.session, a.top()))
	case name == "ctrl+c", name == "q", name == "esc" && a.course == nil && len(a.stack) == 1:
		a.savePlace()
		return tea.Quit
	case name == "esc" && len(a.stack) > 1:
		a.back()
		return nil
	}
	return a.top().update(key)
}

func (a *app) turnWheel(wheel tea.MouseWheelMsg) tea.Cmd {
	arrow, vertical := map[tea.MouseButton]rune{tea.MouseWheelUp: tea.KeyUp, tea.MouseWheelDown: tea.KeyDown}[wheel.Button]
	if !vertical || a.hidden() {
		return nil
	}
	if s, ok := a.top().(scroller); ok {
		s.scrolled().update(wheel)
		return nil
	}
	return a.top().update(tea.KeyPressMsg{Code: arrow})
}

// back closes the top screen.
func (a *app) back() {
	a.pop()
	a.savePlace()
}

// hidden reports whether the screen has given way to the plea for a larger window.
func (a *app) hidden() bool { return a.width > 0 && a.tooSmall() }

func (a *app) quitKey() string {
	if a.asking() {
		return "ctrl+c"
	}
	return "q"
}

func (a *app) enterCourse() tea.Cmd {
	a.startCourse()
	return a.startTop()
}

func (a *app) nextStep() tea.Cmd {
	if a.course == nil {
		return tea.Quit
	}
	return a.open(a.course.cursor + 1)
}

// detour shows a screen from which esc comes back to the current one.
func (a *app) detour(s screen) tea.Cmd {
	a.stack = append(a.stack, s)
	return a.startTop()
}

// open shows a step of the course, or the map if index is past the last one.
func (a *app) open(index int) tea.Cmd {
	for len(a.stack) > 1 {
		a.pop()
	}
	if index < len(a.steps) {
		a.course.cursor = index
		a.step = a.steps[index].screen(a.session)
		a.stack = append(a.stack, a.step)
	}
	a.savePlace()
	return a.startTop()
}

func (a *app) startTop() tea.Cmd {
	if w, ok := a.top().(worker); ok {
		return w.start()
	}
	return nil
}

func (a *app) pop() {
	if w, ok := a.top().(worker); ok {
		w.stop()
		a.resumeWarming()
	}
	a.stack = a.stack[:len(a.stack)-1]
}

func (a *app) savePlace() {
	if a.course == nil {
		return
	}
	place := a.steps[a.course.cursor].place()
	place.Open = len(a.stack) > 1 && a.stack[1] == a.step
	if place.Open {
		if reader, ok := a.stack[1].(*lessonScreen); ok {
			place.Line = reader.pager.YOffset()
		}
	}
	a.record(func(p *workspace.Progress) { p.Place = place })
}

func (a *app) tooSmall() bool { return a.width < minWidth || a.height < minHeight }

func (a *app) bodyHeight() int { return a.height - 2 - len(a.footer()) }

func (a *app) footer() []string {
	lines := []string{a.rule()}
	if a.notice != "" {
		notice := wrap(" ! ", a.notice, a.width, a.theme.Warning)
		lines = append(lines, notice[:min(len(notice), a.height/3)]...)
	}
	bindings := a.top().help()
	if !a.asking() {
		if len(a.stack) > 1 {
			bindings = append(bindings, binding{"esc", "back"})
		}
		bindings = append(bindings, binding{"?", "keys"}, binding{"q", "quit"})
	}
	return append(lines, helpBar(a.theme, bindings, a.width)...)
}

func (a *app) rule() string { return a.theme.Faint.Render(strings.Repeat("─", a.width)) }

func (a *app) View() tea.View {
	view := tea.NewView(a.frame())
	view.AltScreen = true
	view.MouseMode = tea.MouseModeCellMotion
	view.WindowTitle = "hookdojo"
	return view
}

func (a *app) frame() string {
	if a.width == 0 {
		return ""
	}
	if a.tooSmall() {
		text := fmt.Sprintf("Please make this window at least %d by %d, or press %s to quit. It is %d by %d.", minWidth, minHeight, a.quitKey(), a.width, a.height)
		return strings.Join(wrap("", text, a.width, a.theme.Warning), "\n")
	}
	left, right := a.top().title()
	header := []string{spread(" "+a.theme.Selected.Render(left), a.theme.Faint.Render(right)+" ", a.width), a.rule()}
	body := make([]string, a.bodyHeight())
	copy(body, strings.Split(a.top().view(), "\n"))
	return strings.Join(slices.Concat(header, body, a.footer()), "\n")
}
