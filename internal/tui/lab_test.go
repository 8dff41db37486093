package tui

import (
	"os"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"hookdojo/exercises"
	"hookdojo/internal/dev/depth"
)

// needsBuilds fills Go's cache first, which can take longer than a driver waits.
func needsBuilds(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a handler")
	}
	if err := exercises.Warm(t.Context()); err != nil {
		t.Fatal(err)
	}
}

func TestLessonOpensItsStartersLab(t *testing.T) {
	depth.NeedsFull(t)
	needsBuilds(t)
	d := start(t, configAt(t, "lesson", "ordering"))
	d.press("p", "o", "m", "g", "3") // while it is still being built
	d.see("Lab · ordering", "the starter", "the shop is left with", "Subscriptions")
	for _, size := range []tea.WindowSizeMsg{{Width: minWidth, Height: minHeight}, {Width: 139, Height: 20}, {Width: 140, Height: minHeight}, {Width: 200, Height: 60}} {
		d.send(size)
		d.press("tab", "tab", "tab")
	}
	d.see("Outbox", "has printed nothing")
	d.press("r")
	d.see("Nothing has happened yet")
	d.press("esc")
	d.see("Lesson ·")
}

func TestLabPlaysTheKeysAgainOnSave(t *testing.T) {
	needsBuilds(t)
	config := configAt(t, "exercise", "dedupe")
	exercise, _ := exercises.Find("dedupe")
	save := func(code []byte) {
		if err := os.WriteFile(config.Workspace.Path(exercise.Dir()+"/handler.go"), code, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	save([]byte("package dedupe\n\nfunc New( {\n"))
	d := start(t, config)
	d.press("p", "g", "d")
	d.see("your code", "does not build", "handler.go:3")
	save(exercise.Solution())
	d.see("try 2", "✓ ord_", "only once")
}

func TestLabSaysWhereALongExplanationGoesOn(t *testing.T) {
	d := start(t, configAt(t, "lesson", "ordering"))
	exercise, _ := exercises.Find("ordering")
	l := newLabScreen(d.app.session, exercise, true, 1)
	l.played.state.Broken = []string{strings.Repeat("It went wrong. ", 30) + "That is why."}
	l.played.state.Owed = strings.Repeat("It is owed. ", 30) + "Hence."
	for _, width := range []int{minWidth, 80} {
		l.width = width
		if news := ansi.Strip(strings.Join(l.drawNews(), "\n")); strings.Count(news, "(the rest is in Records)") != 2 || lipgloss.Width(news) > width {
			t.Errorf("at %d cells, got\n%s", width, news)
		}
		if records := strings.Join(l.drawing(width).records(0), "\n"); !strings.Contains(records, "why.") || !strings.Contains(records, "Hence.") {
			t.Errorf("the records lack the rest:\n%s", records)
		}
	}
}
