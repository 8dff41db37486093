package tui

import (
	"os"
	"path"
	"slices"
	"time"

	tea "charm.land/bubbletea/v2"

	"hookdojo/checker"
	"hookdojo/exercises"
	"hookdojo/internal/course/syllabus"
	"hookdojo/internal/course/workspace"
	"hookdojo/lessons"
)

type tab int

const (
	taskTab tab = iota
	resultTab
	hintsTab
	solutionTab
	tabCount
)

// A confirmation is a question that stands between a key and its action.
type confirmation struct {
	question string
	action   func() tea.Cmd
}

// polled is the outcome of looking at a watcher's files once.
type polled struct {
	watcher *workspace.Watcher
	changed bool
}

// exerciseScreen shows an exercise's task and grades it on every save.
type exerciseScreen struct {
	*session
	exercise exercises.Exercise
	lesson   lessons.Lesson
	width    int

	tab           tab
	pagers        [tabCount]*pager
	showSolution  bool
	solutionAlone bool // not as a diff
	failure       int  // which of the failures shows
	confirming    *confirmation

	watcher     *workspace.Watcher
	running     *run // nil between runs
	advanced    runAdvanced
	finished    map[string]checker.Status // by id, the checks that the run has got through
	firstFailed string                    // of those
	last        *runEnded                 // nil before the first verdict
	lastAt      time.Time
	lastTook    time.Duration
}

func newExerciseScreen(s *session, exercise exercises.Exercise, lesson lessons.Lesson) *exerciseScreen {
	e := &exerciseScreen{session: s, exercise: exercise, lesson: lesson}
	e.pagers = [tabCount]*pager{newPager(e.drawTask), newPager(e.drawResult), newPager(e.drawHints), newPager(e.drawSolution)}
	return e
}

func (e *exerciseScreen) handlerFile() string {
	return path.Join(e.exercise.Dir(), workspace.HandlerFile)
}

func (e *exerciseScreen) start() tea.Cmd {
	// A workspace made by an older hookdojo lacks the newer exercises.
	if _, err := os.Stat(e.Workspace.Path(e.exercise.Dir())); err != nil {
		if _, err := e.Init(e.Workspace.Path(".")); err != nil {
			e.notice = err.Error()
		}
	}
	if !e.exercise.Untouched(e.Workspace.Text(e.handlerFile())) {
		e.tab = resultTab
	}
	return e.watchAfresh()
}

// watchAfresh checks the files as they are, and looks out for the next save.
func (e *exerciseScreen) watchAfresh() tea.Cmd {
	e.watcher = e.Workspace.Watch(e.exercise.Dir())
	return tea.Batch(e.check(), e.poll())
}

func (e *exerciseScreen) poll() tea.Cmd {
	watcher := e.watcher
	return tea.Tick(workspace.PollInterval, func(time.Time) tea.Msg { return polled{watcher, watcher.Changed()} })
}

func (e *exerciseScreen) check() tea.Cmd {
	e.stop()
	var failedLast []string
	for _, failure := range e.failures() {
		failedLast = append(failedLast, failure.ID)
	}
	e.running = startRun(e.session, e.exercise, failedLast...)
	e.advanced = runAdvanced{}
	e.firstFailed = ""
	e.finished = map[string]checker.Status{}
	e.pagers[resultTab].stale = true
	e.pagers[solutionTab].stale = true
	return e.running.next
}

func (e *exerciseScreen) stop() {
	if e.running != nil {
		e.running.cancel()
		e.running = nil
	}
}

func (e *exerciseScreen) asking() bool { return e.confirming != nil }

func (e *exerciseScreen) passed() bool {
	return e.last != nil && e.last.err == nil && e.last.result.Status == checker.Passed
}

func (e *exerciseScreen) update(msg tea.Msg) tea.Cmd {
	switch msg := msg.(type) {
	case tea.KeyPressMsg:
		return e.press(msg)
	case tea.BackgroundColorMsg:
		for _, p := range e.pagers {
			p.update(msg)
		}
	case polled:
		if msg.watcher != e.watcher {
			return nil
		}
		if msg.changed {
			e.tab = resultTab
			return tea.Batch(e.check(), e.poll())
		}
		return e.poll()
	case runAdvanced:
		if msg.run == e.running {
			e.advance(msg)
			return e.running.next
		}
	case editorClosed:
		if msg.err != nil {
			e.notice = msg.err.Error()
		}
	case runEnded:
		if msg.run == e.running {
			e.finish(msg)
		}
	}
	return nil
}

func (e *exerciseScreen) advance(news runAdvanced) {
	e.advanced = news
	if news.Total == 0 {
		return
	}
	e.finished[news.Outcome.ID] = news.Outcome.Status
	if e.firstFailed == "" && news.Outcome.Status == checker.Failed {
		e.firstFailed = news.Outcome.ID
	}
	e.pagers[resultTab].restart()
}

func (e *exerciseScreen) finish(ended runEnded) {
	// The failure that the learner is working on stays in view until it is mended.
	studied := e.shown().ID
	e.running = nil
	e.last = &ended
	e.failure = max(0, slices.IndexFunc(e.failures(), func(o checker.Outcome) bool { return e.failure > 0 && o.ID == studied }))
	e.lastAt = time.Now()
	e.lastTook = time.Since(ended.run.started)
	e.pagers[resultTab].restart()
	if ended.err == nil {
		passed := e.passed()
		e.record(func(p *workspace.Progress) { p.SetDone(e.exercise.Name, passed) })
	}
}

func (e *exerciseScreen) press(key tea.KeyPressMsg) tea.Cmd {
	name := key.String()
	if asked := e.confirming; asked != nil {
		e.confirming = nil
		if name == "y" || name == "Y" {
			return asked.action()
		}
		return nil
	}
	switch name {
	case "tab", "right":
		e.tab = (e.tab + 1) % tabCount
	case "shift+tab", "left":
		e.tab = (e.tab + tabCount - 1) % tabCount
	case "t":
		e.tab = taskTab
	case "r":
		e.tab = resultTab
		return e.check()
	case "h":
		e.hint()
	case "p":
		return e.play()
	case "e":
		return e.edit()
	case "]":
		e.turnFailure(1)
	case "[":
		e.turnFailure(-1)
	case "/":
		return e.nav.detour(&searchScreen{session: e.session})
	case "s":
		e.solutionAlone = e.showSolution && e.tab == solutionTab && !e.solutionAlone
		if e.showSolution || e.passed() || e.exercise.Solution() == nil {
			return e.revealSolution()
		}
		e.confirming = &confirmation{"Show the solution? You learn more from a hint and another try.", e.revealSolution}
	case "x":
		e.confirming = &confirmation{"Put the starter back? Your code is kept in a backup.", e.reset}
	case "f":
		e.offerEarlierCode()
	case "l":
		return reread(e.session, e.lesson, e.sectionToReread())
	case "n":
		return e.nav.nextStep()
	case "enter":
		if e.passed() {
			return e.nav.nextStep()
		}
		return e.inspect()
	default:
		e.pagers[e.tab].update(key)
	}
	return nil
}

// hint lets the learner look back at their hints without spending another.
func (e *exerciseScreen) hint() {
	available := len(e.exercise.Hints())
	if e.tab == hintsTab || e.progress.HintsShown(e.exercise.Name, available) == 0 {
		e.record(func(p *workspace.Progress) { p.RevealHint(e.exercise.Name, available) })
	}
	e.tab = hintsTab
	e.pagers[hintsTab].restart()
}

func (e *exerciseScreen) revealSolution() tea.Cmd {
	e.showSolution = true
	e.tab = solutionTab
	e.pagers[solutionTab].restart()
	return nil
}

func (e *exerciseScreen) reset() tea.Cmd {
	backup, err := e.Workspace.Reset(e.exercise.Dir(), e.exercise.Starter())
	switch {
	case err != nil:
		e.notice = err.Error()
		return nil
	case backup == "":
		e.notice = "The starter is in place. There was no work to back up."
	default:
		e.notice = "The starter is back. Your work is in " + e.Workspace.Display(backup)
	}
	e.record(func(p *workspace.Progress) { p.ForgetExercise(e.exercise.Name) })
	e.tab = taskTab
	e.last = nil
	e.showSolution = false
	for _, p := range e.pagers {
		p.restart()
	}
	return e.watchAfresh()
}

func (e *exerciseScreen) offerEarlierCode() {
	from, found := syllabus.Furthest(e.exercise, e.progress)
	if !found {
		e.notice = "You have passed no exercise that this one builds on, so there is no code to start from."
		return
	}
	e.confirming = &confirmation{"Start from your code for " + from.Name + "? What is here now is kept in a backup.", func() tea.Cmd {
		backup, err := syllabus.CarryOver(e.Workspace, from, e.exercise)
		if err != nil {
			e.notice = err.Error()
			return nil
		}
		if e.notice = "This is now your code for " + from.Name + "."; backup != "" {
			e.notice += " What was here is in " + e.Workspace.Display(backup)
		}
		e.tab = resultTab
		return e.watchAfresh()
	}}
}

func (e *exerciseScreen) sectionToReread() string {
	if e.tab == resultTab {
		return e.shown().Failure.Lesson
	}
	return ""
}
