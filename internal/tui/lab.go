package tui

import (
	"context"
	"io/fs"
	"slices"
	"time"

	tea "charm.land/bubbletea/v2"

	"hookdojo/exercises"
	"hookdojo/internal/course/lab"
	"hookdojo/internal/course/workspace"
)

type labTab int

const (
	liveTab labTab = iota
	recordsTab
	outputTab
	labTabCount
)

// labScreen lets the learner play the world against a handler.
type labScreen struct {
	*session
	exercise exercises.Exercise
	keys     []lab.Key
	starter  bool // and not the learner's code
	seed     uint64

	watcher *workspace.Watcher
	run     *labRun
	order   labOrder
	played  labPlayed // of an earlier run, while the code is being built

	tab           labTab
	pager         *pager
	follow        bool // show the end of the pager's text once it is laid out
	width, height int
}

// RunLab shows one exercise's lab by itself. On the starter it needs no workspace.
func RunLab(ctx context.Context, config Config, exercise exercises.Exercise, starter bool, seed uint64) error {
	return show(ctx, config, func(a *app) { a.stack = []screen{newLabScreen(a.session, exercise, starter, seed)} })
}

func newLabScreen(s *session, exercise exercises.Exercise, starter bool, seed uint64) *labScreen {
	l := &labScreen{session: s, exercise: exercise, keys: lab.Keys(exercise.Suite()), starter: starter, seed: seed}
	l.pager = newPager(l.drawTab)
	return l
}

func (l *labScreen) start() tea.Cmd {
	if l.starter {
		return l.reload()
	}
	l.watcher = l.Workspace.Watch(l.exercise.Dir())
	return tea.Batch(l.reload(), l.poll())
}

func (l *labScreen) stop() {
	if l.run != nil {
		l.run.cancel()
	}
}

// reload builds the code as it is now, and plays the keys so far on it.
func (l *labScreen) reload() tea.Cmd {
	l.stop()
	var files fs.FS
	if !l.starter {
		files = l.Workspace.FS()
	}
	l.run = startLabRun(l.session, l.exercise, files, l.seed, l.order)
	return l.run.next
}

func (l *labScreen) poll() tea.Cmd {
	watcher := l.watcher
	return tea.Tick(workspace.PollInterval, func(time.Time) tea.Msg { return polled{watcher, watcher.Changed()} })
}

func (l *labScreen) update(msg tea.Msg) tea.Cmd {
	switch msg := msg.(type) {
	case tea.KeyPressMsg:
		return l.press(msg)
	case tea.BackgroundColorMsg, tea.WindowSizeMsg:
		l.redraw()
	case polled:
		if msg.watcher == l.watcher && msg.changed {
			return tea.Batch(l.reload(), l.poll())
		} else if msg.watcher == l.watcher {
			return l.poll()
		}
	case labPlayed:
		if msg.run == l.run {
			l.played = msg
			l.redraw()
			return l.run.next
		}
	}
	return nil
}

func (l *labScreen) press(key tea.KeyPressMsg) tea.Cmd {
	switch name := key.String(); name {
	case "tab", "right":
		l.tab = (l.tab + 1) % labTabCount
		l.redraw()
	case "shift+tab", "left":
		l.tab = (l.tab + labTabCount - 1) % labTabCount
		l.redraw()
	case "up", "down", "j", "k", "pgup", "pgdown", "home", "end", "G", "ctrl+f", "ctrl+b":
		l.pager.update(key)
	case lab.Restart:
		l.order = labOrder{restarts: l.order.restarts + 1}
		if l.played.err != nil {
			return l.reload()
		}
		replaceWith(l.run.orders, l.order)
	default:
		stopped := l.played.state.Stopped && !l.building() && !l.playing()
		known := slices.ContainsFunc(l.keys, func(k lab.Key) bool { return k.Name == name })
		if known && !stopped {
			l.order.keys = append(l.order.keys, name)
			replaceWith(l.run.orders, l.order)
		} else if !known && name == "g" { // a sender's lab leaves it free
			l.pager.update(key)
		}
	}
	return nil
}

func (l *labScreen) redraw() {
	l.pager.stale = true
	l.follow = true
}

func (l *labScreen) building() bool { return l.played.run != l.run }

func (l *labScreen) playing() bool {
	return l.played.err == nil && (l.played.restarts != l.order.restarts || l.played.keys < len(l.order.keys))
}

func (l *labScreen) scrolled() *pager { return l.pager }

func (l *labScreen) title() (left, right string) {
	right = "your code"
	if l.starter {
		right = "the starter"
	}
	if !l.pager.AtTop() {
		right = "↑ more · " + right
	}
	return "Lab · " + l.exercise.Name + " · " + l.exercise.Title, right
}

func (l *labScreen) help() []binding {
	var bindings []binding
	for _, key := range l.keys {
		if key.Clock {
			bindings = append(bindings, binding{key.Name, key.Label})
		}
	}
	return append(bindings, binding{lab.Restart, "restart"})
}

func (l *labScreen) moreHelp() []binding {
	var bindings []binding
	for _, key := range l.keys {
		help := key.Help
		if key.Clock {
			help = "move the clock: " + key.Label
		}
		bindings = append(bindings, binding{key.Name, help})
	}
	return append(bindings,
		binding{lab.Restart, "start again with an empty world"},
		binding{"tab ←→", "switch between the timeline, the records and the output"})
}
