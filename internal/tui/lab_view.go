package tui

import (
	"slices"
	"strconv"
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"hookdojo/internal/report"
	"hookdojo/internal/tools/live"
)

const (
	labSideWidth = 56 // of the column of records, in a wide window
	labWideFrom  = 140
	labStripRows = 3   // of each record, under the timeline in a narrow window
	labMoments   = 400 // the most rows of the timeline to scroll back through
	labMinPager  = 3
)

func (l *labScreen) wide() bool { return l.width >= labWideFrom }

func (l *labScreen) drawing(width int) labDrawing {
	return labDrawing{report.Text{Width: width, Styles: l.theme.Styles}, l.played.state}
}

func (l *labScreen) layout(width, height int) {
	l.width = width
	l.height = height
	if l.wide() {
		width -= labSideWidth
	}
	atEnd := l.pager.AtBottom()
	l.pager.layout(width, max(1, height-1-len(l.drawBelow())))
	if l.played.err != nil && l.follow {
		l.pager.GotoTop()
	} else if l.played.err == nil && (l.follow || atEnd) {
		l.pager.GotoBottom()
	}
	l.follow = false
}

func (l *labScreen) view() string {
	main := strings.Split(l.pager.View(), "\n")
	if l.wide() {
		main = sideBySide(main, l.width-labSideWidth, l.drawSide(len(main)))
	}
	return strings.Join(slices.Concat([]string{l.drawTabs()}, main, l.drawBelow()), "\n")
}

func (l *labScreen) drawTabs() string {
	tabs := ""
	for i, name := range [labTabCount]string{"Timeline", "Records", "Output"} {
		if labTab(i) == outputTab && l.played.state.Output != "" {
			name += "*"
		}
		if labTab(i) == l.tab {
			tabs += " " + l.theme.Selected.Render("["+name+"]")
		} else {
			tabs += " " + l.theme.Faint.Render(" "+name+" ")
		}
	}
	status := "clock " + labClock(l.played.state.Now)
	switch {
	case l.building():
		status = l.theme.Warning.Render("Building…")
	case l.playing():
		status = l.theme.Warning.Render("Playing…")
	}
	if keys := l.order.keys; len(keys) > 0 && l.width >= 70 {
		pressed := strings.Join(keys[max(0, len(keys)-(l.width-66)/2):], " ")
		status = l.theme.Faint.Render(pressed+" · ") + status
	}
	return spread(tabs+l.theme.Faint.Render(" tab"), status+" ", l.width)
}

func (l *labScreen) drawTab(width int) string {
	d := l.drawing(width - 2)
	var lines []string
	switch err := l.played.err; {
	case l.played.run == nil:
		lines = wrap("", "Building the handler. Keys that you press now are played when it is ready.", width-1, l.theme.Faint)
	case err != nil:
		if refusal, ok := live.Refusal(err); ok {
			return d.Problems(refusal)
		}
		lines = wrap("", err.Error()+"\n\nPress r to try again.", width-1, l.theme.Warning)
	case l.tab == recordsTab:
		lines = d.records(0)
	case l.tab == outputTab:
		lines = d.output()
	default:
		d.state.Timeline = d.state.Timeline[max(0, len(d.state.Timeline)-labMoments):]
		lines = d.timeline()
	}
	return indent(strings.Join(lines, "\n"))
}

// drawSide shares a column out between the records and the output.
func (l *labScreen) drawSide(height int) []string {
	d := l.drawing(labSideWidth - 3)
	var lines []string
	if l.played.run != nil && l.played.err == nil {
		lines = append(d.records(max(1, height/(len(d.state.Tables)+1)-2)), "", l.theme.Strong.Render("  Output"))
		lines = append(lines, lastOf(d.output(), max(1, height-len(lines)))...)
	}
	side := make([]string, height)
	copy(side, lines)
	for i, line := range side {
		side[i] = l.theme.Faint.Render("│ ") + line
	}
	return side
}

// drawBelow is everything under the pager. In a low window the records give way first, and then the keys.
func (l *labScreen) drawBelow() []string {
	var bindings []binding
	for _, key := range l.keys {
		if !key.Clock {
			bindings = append(bindings, binding{key.Name, key.Label})
		}
	}
	rule := []string{l.theme.Faint.Render(strings.Repeat("─", l.width))}
	news := l.drawNews()
	keys := helpBar(l.theme, bindings, l.width)
	var strip []string
	if !l.wide() && l.tab == liveTab && l.played.run != nil && l.played.err == nil {
		strip = append(slices.Clone(rule), l.drawing(l.width-1).strip(labStripRows)...)
	}
	for _, below := range [][]string{slices.Concat(strip, rule, news, keys), slices.Concat(rule, news, keys)} {
		if 1+labMinPager+len(below) <= l.height {
			return below
		}
	}
	return append(rule, news[:min(len(news), max(0, l.height-2-labMinPager))]...)
}

// drawNews says what went wrong, what the last key did, and what is under way.
func (l *labScreen) drawNews() []string {
	state := l.played.state
	line := func(text string) string { return spread(" "+text, "", l.width) }
	if l.played.err != nil && !l.starter {
		return []string{line(l.theme.Bad.Render("✗ The code does not build. Save a change to try again."))}
	}
	said := state.Said
	if state.Stopped {
		said = "The handler was stopped. Save a change, or press r to start again."
	}
	lines := []string{line(l.theme.Faint.Render(report.Clean(said)))}
	d := l.drawing(l.width - 2)
	add := func(mark, text string, style lipgloss.Style, most int) {
		wrapped := d.marked(mark, text, style)
		if len(wrapped) > most {
			const rest = "… (the rest is in Records)"
			wrapped = wrapped[:most]
			wrapped[most-1] = ansi.Truncate(wrapped[most-1], l.width-2-ansi.StringWidth(rest), "") + style.Render(rest)
		}
		for _, part := range wrapped {
			lines = append(lines, line(part))
		}
	}
	if pending := d.pending(); len(pending) > 0 {
		add("»", strings.Join(pending, " · "), l.theme.Warning, 2)
	}
	if len(state.Broken) > 0 {
		text := state.Broken[len(state.Broken)-1]
		if len(state.Broken) > 1 && !state.Stopped {
			text += " (+" + strconv.Itoa(len(state.Broken)-1) + " in Records)"
		}
		add("✗", text, l.theme.Bad, 3)
	}
	if state.Owed != "" {
		add("…", state.Owed, l.theme.Warning, 2)
	}
	return lines
}

func sideBySide(left []string, leftWidth int, right []string) []string {
	rows := make([]string, max(len(left), len(right)))
	copy(rows, left)
	for i, row := range right {
		rows[i] += strings.Repeat(" ", max(0, leftWidth-ansi.StringWidth(rows[i]))) + row
	}
	return rows
}

func lastOf[T any](items []T, n int) []T { return items[max(0, len(items)-n):] }
