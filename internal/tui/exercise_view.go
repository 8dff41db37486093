package tui

import (
	"fmt"
	"strings"
	"time"

	"github.com/charmbracelet/x/ansi"

	"hookdojo/checker"
	"hookdojo/internal/report"
)

// statusHeight is the room above the pager: the watched path, the last run, the tabs.
const statusHeight = 3

func (e *exerciseScreen) layout(width, height int) {
	e.width = width
	e.pagers[e.tab].layout(width, max(1, height-statusHeight-len(e.drawConfirmation())))
}

func (e *exerciseScreen) view() string {
	lines := []string{e.drawWatched(), spread(" "+e.drawStatus(), "", e.width), e.drawTabs(), e.pagers[e.tab].View()}
	return strings.Join(append(lines, e.drawConfirmation()...), "\n")
}

func (e *exerciseScreen) scrolled() *pager { return e.pagers[e.tab] }

func (e *exerciseScreen) drawConfirmation() []string {
	if e.confirming == nil {
		return nil
	}
	return append([]string{""}, wrap(" ? ", e.confirming.question, e.width, e.theme.Warning)...)
}

// drawWatched cuts a long path at its start, since its end names the file.
func (e *exerciseScreen) drawWatched() string {
	const label = " Watching "
	path := strings.ReplaceAll(report.Clean(e.Workspace.Display(e.handlerFile())), "\n", " ")
	if excess := len(label) + ansi.StringWidth(path) - e.width; excess > 0 {
		path = ansi.TruncateLeft(path, excess+2, "…")
	}
	return e.theme.Faint.Render(label) + path
}

func (e *exerciseScreen) drawStatus() string {
	switch {
	case e.running != nil && e.advanced.Total > 0:
		status := fmt.Sprintf("Checking %s %d/%d", e.theme.Bar(e.advanced.Done, e.advanced.Total, 20), e.advanced.Done, e.advanced.Total)
		if e.firstFailed != "" { // which may be far down the list
			status += "  " + checkMark(e.theme, checker.Failed) + " " + report.Clean(e.firstFailed)
		}
		return status
	case e.running != nil && e.advanced.libraries > 0:
		return e.theme.Warning.Render(report.Compiling(e.advanced.libraries))
	case e.running != nil || e.last == nil:
		return e.theme.Warning.Render("Building your code…")
	}
	verdict := e.theme.Bad.Render("✗ could not check")
	if e.last.err == nil {
		verdict = e.text(e.width).Headline(e.last.result)
	}
	return verdict + e.theme.Faint.Render(fmt.Sprintf(" · last run %s, %.1f s · r runs again", e.lastAt.Format(time.TimeOnly), e.lastTook.Seconds()))
}

func (e *exerciseScreen) drawTabs() string {
	line := e.theme.Faint.Render("─")
	for i, name := range [tabCount]string{"Task", "Result", "Hints", "Solution"} {
		if tab(i) == e.tab {
			line += e.theme.Selected.Render("[" + name + "]")
		} else {
			line += e.theme.Faint.Render(" " + name + " ")
		}
		line += e.theme.Faint.Render("─")
	}
	keys := " tab/←→ ─"
	if count := len(e.failures()); count > 1 && e.tab == resultTab && e.running == nil {
		noun := "failure"
		if e.last.result.Status == checker.Passed {
			noun = "warning"
		}
		keys = fmt.Sprintf(" %s %d of %d, ] for the next ─", noun, e.failure+1, count)
		if ansi.StringWidth(line+keys) > e.width {
			keys = fmt.Sprintf(" %d/%d ] ─", e.failure+1, count)
		}
	}
	return line + e.theme.Faint.Render(strings.Repeat("─", max(0, e.width-ansi.StringWidth(line+keys)))+keys)
}

func (e *exerciseScreen) text(width int) report.Text {
	return report.Text{Width: min(width-2, 120), Styles: e.theme.Styles}
}

func (e *exerciseScreen) drawTask(width int) string {
	return e.theme.Markdown(e.exercise.Task(), width)
}

func (e *exerciseScreen) drawResult(width int) string {
	if e.running != nil && len(e.finished) > 0 {
		return drawTicks(e.theme, e.exercise.Checks(), e.finished, width)
	}
	if e.last == nil {
		return strings.Join(wrap(" ", "The first check on a machine is the slowest, while Go compiles about 190 packages of its standard library for the sandbox. That takes some 25 seconds on two cores, and happens once.", width, e.theme.Faint), "\n")
	}
	if e.last.err != nil {
		return strings.Join(wrap(" ", e.last.err.Error()+"\n\nPress r to try again.", width, e.theme.Warning), "\n")
	}
	text := e.text(width)
	result := e.last.result
	if result.Status == checker.Error {
		return indent(text.Problems(result))
	}
	next := "Press n to go on, or s to compare your code with the solution."
	if e.exercise.Solution() == nil {
		next = "Press n to go on."
	}
	lead := strings.Join(wrap(" ", "Every check passed. "+next, width, e.theme.Good), "\n")
	if failures := e.failures(); len(failures) > 0 {
		explained := indent(text.Failure(failures[e.failure]))
		if result.Status == checker.Passed {
			explained = strings.Join(wrap(" ", "Every check passed, and n goes on. This warning costs no point:", width, e.theme.Good), "\n") + "\n\n" + explained
		}
		lead = explained
	}
	if result.Message != "" {
		lead += "\n\n" + strings.Join(wrap(" ! ", result.Message, width, e.theme.Warning), "\n")
	}
	return lead + "\n\n" + drawChecklist(e.theme, result.Checks, width)
}

// drawHints puts the newest hint first, where it shows without scrolling.
func (e *exerciseScreen) drawHints(width int) string {
	hints := e.exercise.Hints()
	shown := e.progress.HintsShown(e.exercise.Name, len(hints))
	var source strings.Builder
	switch {
	case shown == 0:
		fmt.Fprintf(&source, "Press `h` for the first of %d hints. Each gives away more than the last.", len(hints))
	case shown < len(hints):
		source.WriteString("Press `h` again for a stronger hint.")
	}
	for n := shown; n > 0; n-- {
		fmt.Fprintf(&source, "\n\n**Hint %d of %d**\n\n%s", n, len(hints), hints[n-1])
	}
	return e.theme.Markdown(source.String(), width)
}

func (e *exerciseScreen) drawSolution(width int) string {
	if e.exercise.Solution() == nil {
		return e.theme.Markdown("This exercise comes with no solution. Press `h` for a hint.", width)
	}
	if !e.showSolution {
		return e.theme.Markdown("Press `s` to see a commented solution. Your own file stays as it is.", width)
	}
	if e.solutionAlone {
		return e.theme.Go(string(e.exercise.Solution()), width)
	}
	return drawDiff(e.theme, e.handlerSource(), string(e.exercise.Solution()), width)
}

func (e *exerciseScreen) title() (left, right string) {
	return "Exercise · " + e.exercise.Title, e.pagers[e.tab].position()
}

func (e *exerciseScreen) help() []binding {
	switch {
	case e.asking():
		return []binding{{"y", "yes"}, {"n", "no"}}
	case e.tab == solutionTab && e.showSolution:
		return []binding{{"s", "diff or solution alone"}, {"e", "edit"}, {"n", "next"}}
	case e.tab == resultTab && len(e.shown().Failure.Timeline) > 0:
		return []binding{{"enter", "inspect"}, {"e", "edit"}, {"h", "hint"}, {"l", "lesson"}, {"p", "play"}}
	case e.passed():
		return []binding{{"n", "next"}, {"e", "edit"}, {"r", "run"}, {"p", "play"}, {"s", "solution"}}
	}
	return []binding{{"e", "edit"}, {"r", "run"}, {"h", "hint"}, {"l", "lesson"}, {"p", "play"}, {"s", "solution"}}
}
