package tui

import (
	"context"
	"fmt"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"

	"hookdojo/internal/course/drill"
	"hookdojo/internal/course/workspace"
	"hookdojo/quiz"
)

// RunDrills lists the drills, and opens the one with this name if there is one.
func RunDrills(ctx context.Context, config Config, name string) error {
	return show(ctx, config, func(a *app) {
		a.loadProgress()
		list := newDrillsScreen(a.session)
		a.stack = []screen{list}
		if i := slices.IndexFunc(list.drills, func(d drill.Drill) bool { return d.Name == name }); i >= 0 {
			list.cursor = i
			a.stack = append(a.stack, list.chosen())
		}
	})
}

// drillsScreen lists the drills.
type drillsScreen struct {
	*session
	selection
	drills        []drill.Drill
	width, height int
}

func newDrillsScreen(s *session) *drillsScreen {
	l := &drillsScreen{session: s, drills: drill.All()}
	l.cursor = max(0, slices.IndexFunc(l.drills, func(d drill.Drill) bool { return !s.progress.Drills[d.Name] }))
	return l
}

func (l *drillsScreen) update(msg tea.Msg) tea.Cmd {
	key, ok := msg.(tea.KeyPressMsg)
	if !ok {
		return nil
	}
	if slices.Contains([]string{"enter", "space", "right", "l"}, key.String()) {
		return l.nav.detour(l.chosen())
	}
	l.move(key, len(l.drills))
	return nil
}

func (l *drillsScreen) chosen() *drillScreen {
	d := l.drills[l.cursor]
	var s *drillScreen
	s = newDrillScreen(l.session, d, func(id string, _ bool) {
		if id == d.Fix.ID {
			solved := s.score() == len(s.questions)
			l.record(func(p *workspace.Progress) { p.FinishDrill(d.Name, solved) })
		}
	})
	s.onDone = func() {
		l.cursor = min(l.cursor+1, len(l.drills)-1)
		l.nav.back()
	}
	return s
}

func (l *drillsScreen) layout(width, height int) {
	l.width = min(width, maxTextWidth)
	l.height = height
}

func (l *drillsScreen) view() string {
	var entries [][]string
	for _, d := range l.drills {
		mark := l.theme.Faint.Render("○")
		status := ""
		if solved, tried := l.progress.Drills[d.Name]; solved {
			mark = l.theme.Good.Render("✓")
			status = "solved"
		} else if tried {
			status = "tried"
		}
		entries = append(entries, []string{spread(mark+" "+d.Title, l.theme.Faint.Render(status)+" ", l.width-selectionMargin)})
	}
	rows := l.draw(l.theme, entries, max(1, l.height-4))
	return strings.Join(slices.Concat(rows, []string{""}, wrap(" ", l.drills[l.cursor].Symptom, l.width, l.theme.Faint)), "\n")
}

func (l *drillsScreen) title() (left, right string) {
	solved := 0
	for _, d := range l.drills {
		if l.progress.Drills[d.Name] {
			solved++
		}
	}
	return "Incident drills", fmt.Sprintf("%d of %d solved", solved, len(l.drills))
}

func (l *drillsScreen) help() []binding { return []binding{{"↑↓/jk", "move"}, {"enter", "open"}} }

// drillScreen shows an incident's evidence and its two questions, by turns.
type drillScreen struct {
	round
	drill    drill.Drill
	evidence *pager
	reading  bool
	onDone   func() // may be nil
}

func newDrillScreen(s *session, d drill.Drill, onAnswer func(id string, right bool)) *drillScreen {
	screen := &drillScreen{round: newRound(s, []quiz.Question{d.Cause, d.Fix}, onAnswer), drill: d, reading: true}
	screen.evidence = newPager(screen.drawEvidence)
	return screen
}

func (d *drillScreen) drawEvidence(width int) string {
	lines := wrap(" ", d.drill.Symptom, width, d.theme.Strong)
	for block := range strings.SplitSeq(d.drill.Log, "\n\n") {
		lines = append(lines, "")
		style := d.theme.Accent // for its heading
		for line := range strings.SplitSeq(block, "\n") {
			lines = append(lines, " "+style.Render(line))
			style = lipgloss.Style{}
		}
	}
	return strings.Join(lines, "\n")
}

func (d *drillScreen) update(msg tea.Msg) tea.Cmd {
	key, isKey := msg.(tea.KeyPressMsg)
	switch {
	case !isKey:
		d.evidence.update(msg)
		d.pager.update(msg)
	case key.String() == "tab", key.String() == "enter" && d.reading:
		d.reading = !d.reading
	case d.reading:
		d.evidence.update(msg)
	default:
		cmd := d.round.update(msg)
		if d.done() && d.onDone != nil {
			d.onDone()
		}
		return cmd
	}
	return nil
}

func (d *drillScreen) scrolled() *pager {
	if d.reading {
		return d.evidence
	}
	return d.pager
}

func (d *drillScreen) layout(width, height int) { d.scrolled().layout(width, height) }

func (d *drillScreen) view() string { return d.scrolled().View() }

func (d *drillScreen) title() (left, right string) {
	return "Drill · " + d.drill.Title, d.scrolled().position()
}

func (d *drillScreen) help() []binding {
	if d.reading {
		return []binding{{"↑↓/jk", "scroll"}, {"tab/enter", "question"}}
	}
	return append(d.round.help(), binding{"tab", "log"})
}
