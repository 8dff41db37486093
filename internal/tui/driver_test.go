package tui

import (
	"context"
	"io/fs"
	"strings"
	"sync"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"hookdojo/checker"
	"hookdojo/exercises"
	"hookdojo/internal/course/workspace"
	"hookdojo/lessons"
	"hookdojo/quiz"
)

// A driver stands in for Bubble Tea's loop. It fails the test whenever a frame
// does not fill the window exactly.
type driver struct {
	t    *testing.T
	app  *app
	msgs chan tea.Msg

	impatient bool // does not wait for progress to be saved after each message
}

// gradeByText does what the handler's text tells it to, and needs no toolchain.
func gradeByText(e exercises.Exercise, ctx context.Context, files fs.FS, opts checker.Options) (checker.Result, error) {
	source, err := fs.ReadFile(files, e.Dir()+"/handler.go")
	switch string(source) {
	case "pass":
		return checker.Result{Name: e.Name, Status: checker.Passed}, nil
	case "cold":
		opts.OnLibrary(57)
		<-ctx.Done()
	case "slow": // gets only as far as the checks that it is asked for first
		for _, id := range opts.First {
			opts.Progress(checker.Progress{Done: 1, Total: 9, Outcome: checker.Outcome{ID: id, Status: checker.Failed}})
		}
		<-ctx.Done()
	case "hang":
		<-ctx.Done()
		return checker.Result{Name: e.Name, Status: checker.Passed}, nil
	case "typo":
		return checker.Result{Name: e.Name, Status: checker.Error, Problems: []checker.Problem{{File: "handler.go", Line: 7, Text: "undefined: x"}}}, nil
	}
	return checker.Result{Name: e.Name, Status: checker.Failed, Checks: []checker.Outcome{{
		ID: "forged/wrong-secret", Status: checker.Failed,
		Failure: &checker.Failure{
			Lesson: "signatures#the-raw-body", Output: "\x1b[2Jmy log",
			Timeline: []checker.Moment{{Kind: checker.Request, Text: "evt_7 try 1"}},
		},
	}}}, err
}

func initWorkspace(dir string) (*workspace.Workspace, error) {
	files := []workspace.File{{Path: "go.mod", Data: []byte("module dojo\n")}}
	for _, e := range exercises.All() {
		files = append(files, workspace.File{Path: e.Dir() + "/handler.go", Data: e.Starter()})
	}
	w, _, err := workspace.Init(dir, files)
	return w, err
}

// configAt returns a course whose learner left off in the given step.
func configAt(t *testing.T, kind, name string) Config {
	t.Helper()
	w, err := initWorkspace(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	if _, err := w.Update(func(p *workspace.Progress) { p.Place = workspace.Place{Kind: kind, Name: name, Open: true} }); err != nil {
		t.Fatal(err)
	}
	return Config{Lessons: lessons.All(), Exercises: exercises.All(), Questions: quiz.For, Grade: gradeByText, Workspace: w, Init: initWorkspace}
}

func start(t *testing.T, config Config) *driver {
	var work sync.WaitGroup
	t.Cleanup(work.Wait)
	d := &driver{t: t, app: newApp(t.Context(), config, &work), msgs: make(chan tea.Msg)}
	d.app.startCourse()
	d.launch(d.app.Init())
	d.send(tea.WindowSizeMsg{Width: 80, Height: 24})
	return d
}

func (d *driver) launch(cmd tea.Cmd) {
	if cmd == nil {
		return
	}
	go func() {
		select {
		case d.msgs <- cmd():
		case <-d.app.ctx.Done():
		}
	}()
}

func (d *driver) send(msg tea.Msg) {
	d.t.Helper()
	if batch, ok := msg.(tea.BatchMsg); ok {
		for _, cmd := range batch {
			d.launch(cmd)
		}
		return
	}
	_, cmd := d.app.Update(msg)
	d.launch(cmd)
	for !d.impatient && d.saving() {
		time.Sleep(time.Millisecond)
	}
	lines := strings.Split(d.screen(), "\n")
	if len(lines) != d.app.height && !d.app.tooSmall() {
		d.t.Fatalf("%d lines in a window of %d:\n%s", len(lines), d.app.height, d.screen())
	}
	for _, line := range lines {
		if ansi.StringWidth(line) > d.app.width {
			d.t.Fatalf("wider than %d: %q", d.app.width, line)
		}
	}
}

func (d *driver) saving() bool {
	d.app.saver.mu.Lock()
	defer d.app.saver.mu.Unlock()
	return len(d.app.saver.queue) > 0
}

func (d *driver) screen() string { return ansi.Strip(d.app.frame()) }

func (d *driver) press(keys ...string) {
	d.t.Helper()
	named := map[string]rune{"enter": tea.KeyEnter, "esc": tea.KeyEscape, "space": tea.KeySpace, "tab": tea.KeyTab, "down": tea.KeyDown}
	for _, key := range keys {
		if code, ok := named[key]; ok {
			d.send(tea.KeyPressMsg{Code: code})
		} else {
			d.send(tea.KeyPressMsg{Code: rune(key[0]), Text: key})
		}
	}
}

// see handles messages until the screen shows each text.
func (d *driver) see(texts ...string) {
	d.t.Helper()
	timeout := time.After(20 * time.Second)
	for _, text := range texts {
		for !strings.Contains(d.screen(), text) {
			select {
			case msg := <-d.msgs:
				d.send(msg)
			case <-timeout:
				d.t.Fatalf("never saw %q on:\n%s", text, d.screen())
			}
		}
	}
}
