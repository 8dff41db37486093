package tui

import (
	"os"
	"testing"

	tea "charm.land/bubbletea/v2"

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
