package tui

import (
	"fmt"
	"os"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"hookdojo/internal/course/interview"
	"hookdojo/internal/course/workspace"
	"hookdojo/internal/report"
)

// codingPart sets the blank-page task, and grades the scratch folder on every save.
type codingPart struct {
	*session
	coding       *interview.Coding
	task, result *pager
	shown        *pager
	header       []string
	finished     bool

	watcher  *workspace.Watcher // nil unless the part is under way
	running  *run               // nil between runs
	advanced runAdvanced
}

func newCodingPart(s *session, coding *interview.Coding) *codingPart {
	c := &codingPart{session: s, coding: coding}
	c.task = newPager(func(width int) string { return s.theme.Markdown(c.coding.Exercise.Task(), width) })
	c.result = newPager(c.drawResult)
	c.shown = c.task
	return c
}

func (c *codingPart) start() tea.Cmd {
	c.coding.Open(c.now())
	if c.coding.Scratch == nil {
		c.shown = c.result
		return nil
	}
	c.watcher = c.coding.Scratch.Watch(c.coding.Exercise.Dir())
	// Checking the blank page warms Go's cache, or finds out that Go is missing.
	return tea.Batch(c.check(), c.poll())
}

func (c *codingPart) poll() tea.Cmd {
	watcher := c.watcher
	return tea.Tick(workspace.PollInterval, func(time.Time) tea.Msg { return polled{watcher, watcher.Changed()} })
}

func (c *codingPart) check() tea.Cmd {
	c.stop()
	// This session holds no progress, and its workspace is not the course's.
	scratch := &session{Config: Config{Grade: c.Grade, Workspace: c.coding.Scratch}, ctx: c.ctx, work: c.work, warming: c.warming}
	c.running = startRun(scratch, c.coding.Exercise)
	c.advanced = runAdvanced{}
	return c.running.next
}

func (c *codingPart) stop() {
	if c.running != nil {
		c.running.cancel()
		c.running = nil
	}
}

// handIn stops watching, and grades the files as they stand: the last save may not have been seen yet.
func (c *codingPart) handIn() tea.Cmd {
	c.stop()
	c.watcher = nil
	if !c.coding.Written() {
		return nil
	}
	return c.check()
}

func (c *codingPart) done() bool { return c.finished }

func (c *codingPart) update(msg tea.Msg) tea.Cmd {
	switch msg := msg.(type) {
	case tea.KeyPressMsg:
		return c.press(msg)
	case editorClosed:
		if msg.err != nil {
			c.notice = msg.err.Error()
		}
	case polled:
		if msg.watcher == c.watcher && msg.changed {
			c.shown = c.result
			return tea.Batch(c.check(), c.poll())
		} else if msg.watcher == c.watcher {
			return c.poll()
		}
	case runAdvanced:
		if msg.run == c.running {
			c.advanced = msg
			return c.running.next
		}
	case runEnded:
		if msg.run == c.running {
			c.running = nil
			c.coding.Record(msg.result, msg.err)
			c.result.restart()
		}
	default:
		c.task.update(msg)
		c.result.update(msg)
	}
	return nil
}

func (c *codingPart) press(key tea.KeyPressMsg) tea.Cmd {
	switch name := key.String(); {
	case name == "tab" && c.shown == c.task:
		c.shown = c.result
	case name == "tab":
		c.shown = c.task
	case name == "ctrl+d", name == "enter" && c.coding.Passed():
		c.finished = true
	case c.coding.Scratch == nil:
	case name == "e":
		return openEditor(c.ctx, c.coding.Scratch.Path(c.coding.HandlerFile()), 1)
	case name == "r":
		c.shown = c.result
		return c.check()
	default:
		c.shown.update(key)
	}
	return nil
}

func (c *codingPart) drawResult(width int) string {
	say := func(text string) string { return strings.Join(wrap(" ", text, width, c.theme.Strong), "\n") }
	text := report.Text{Width: min(width-2, 120), Styles: c.theme.Styles}
	result := c.coding.Result
	switch {
	case c.coding.Err != nil:
		return say(c.coding.Err.Error())
	case result == nil:
		return say("Each save is checked, and the verdict shows here.")
	case c.coding.Passed():
		return say("✓ Every check passed. Press enter for your scorecard.")
	}
	return indent(c.coding.Explain(text))
}

func (c *codingPart) scrolled() *pager { return c.shown }

func (c *codingPart) layout(width, height int) {
	c.header = nil
	if c.coding.Scratch != nil {
		// The learner has to open this path, so it is wrapped and never cut.
		path := " Write " + report.Clean(fromHome(c.coding.Scratch.Path(c.coding.HandlerFile())))
		c.header = strings.Split(ansi.Hardwrap(path, width, true), "\n")
	}
	status := "Verdict: " + c.coding.Verdict()
	if c.running != nil && c.advanced.Total > 0 {
		status = fmt.Sprintf("Checking %d/%d", c.advanced.Done, c.advanced.Total)
	} else if c.running != nil && c.advanced.libraries > 0 {
		status = report.Compiling(c.advanced.libraries)
	} else if c.running != nil {
		status = "Building…"
	}
	c.header = append(c.header, " "+c.theme.Accent.Render(status), c.theme.Faint.Render(strings.Repeat("─", width)))
	c.shown.layout(width, max(1, height-len(c.header)))
}

// fromHome shortens a path with ~, except on Windows, where few programs read that.
func fromHome(path string) string {
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(path, home+"/") {
		return "~" + path[len(home):]
	}
	return path
}

func (c *codingPart) view() string { return strings.Join(c.header, "\n") + "\n" + c.shown.View() }

func (c *codingPart) title() (left, right string) { return "Blank page", c.shown.position() }

func (c *codingPart) help() []binding {
	return []binding{{"↑↓", "scroll"}, {"tab", "task/result"}, {"e", "edit"}, {"r", "run"}, {"ctrl+d", "hand in"}}
}
