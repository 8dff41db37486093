package tui

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"hookdojo/checker"
	"hookdojo/exercises"
	"hookdojo/internal/tui/theme"
	"hookdojo/lessons"
	"hookdojo/quiz"
)

const verifyHandler = "exercises/verify/handler.go"

func (d *driver) save(text string) {
	d.t.Helper()
	if err := os.WriteFile(d.app.Workspace.Path(verifyHandler), []byte(text), 0o666); err != nil {
		d.t.Fatal(err)
	}
}

// answerRightly picks the right options of the question on screen by letter.
func (d *driver) answerRightly() {
	q := d.app.top().(*quizScreen).current
	for rank := range q.Options {
		i := rank
		if q.Kind == quiz.Order {
			i = slices.IndexFunc(q.Options, func(o quiz.Option) bool { return o.Rank == rank })
		}
		if q.Kind == quiz.Order || q.Options[i].Correct {
			d.press(string(rune('a' + i)))
			d.see(fmt.Sprintf("▸ %s%c) ", q.box(i), 'a'+i))
		}
	}
	d.press("enter")
}

func TestFirstStartOffersAWorkspace(t *testing.T) {
	config := configAt(t, "", "")
	config.Workspace = nil
	t.Chdir(t.TempDir())
	d := start(t, config)
	d.see("Create a workspace in")
	d.press("enter")
	d.see("▸  ○ Lesson    start")
	if _, err := os.Stat("dojo/go.mod"); err != nil {
		t.Error(err)
	}
}

func TestMapScrollsThroughALongCourse(t *testing.T) {
	config := configAt(t, "", "")
	for i := range 14 {
		name := fmt.Sprint("extra", i)
		config.Lessons = append(config.Lessons, lessons.Lesson{Name: name, Title: name})
		config.Exercises = append(config.Exercises, exercises.Exercise{Name: name, Lesson: name})
	}
	d := start(t, config)
	for range d.app.steps {
		d.press("j")
		d.see("▸")
	}
	d.see("▸  ○ Exercise  extra13")
	d.press("g")
	d.see("1. ", "▸  ○ Lesson    start", "↓ more")
}

func TestTheFirstChapterCanBeSkippedAndTheGlossaryIsSearched(t *testing.T) {
	d := start(t, configAt(t, lessonStep, "lifecycle"))
	d.press("G", "esc", "n")
	d.see("question 1 of", "The life of a webhook")
	d.press("esc", "/", "h", "e", "r", "d")
	d.see("Thundering herd", "glossary")
}

func TestLessonResumesAndCountsAsReadAtItsEnd(t *testing.T) {
	config := configAt(t, lessonStep, "lifecycle")
	d := start(t, config)
	d.press("space", "j", "q")
	resumed := start(t, config)
	if resumed.screen() != d.screen() || resumed.app.progress.Lessons["lifecycle"].Read {
		t.Fatalf("left\n%s\nresumed\n%s", d.screen(), resumed.screen())
	}
	resumed.press("G", "enter")
	resumed.see("question 1 of")
	resumed.press("esc")
	resumed.see("✓ Lesson    lifecycle", "▸  ○ Quiz")
}

func TestEveryQuizCanBePassedAt80x24(t *testing.T) {
	all := lessons.All()
	if testing.Short() {
		all = all[:2]
	}
	for _, lesson := range all {
		d := start(t, configAt(t, quizStep, lesson.Name))
		for range quiz.For(lesson.Name) {
			d.answerRightly()
			d.see("✓ Right.")
			d.press("enter")
		}
		d.see("✓ Passed")
		d.press("esc")
		d.see("▸  ✓ Quiz")
	}
}

func TestWrongAnswerExplainsEveryOptionAndTheRoundResumes(t *testing.T) {
	config := configAt(t, quizStep, "signatures")
	config.Questions = func(string) []quiz.Question {
		return []quiz.Question{
			{ID: "one", Kind: quiz.Multiple, Section: "signatures#the-raw-body", Options: []quiz.Option{
				{Text: "A", Correct: true, Explanation: "because A"}, {Text: "B", Correct: true, Explanation: "because B"},
			}},
			{ID: "two", Kind: quiz.Order, Options: []quiz.Option{{Text: "first"}, {Text: "second", Rank: 1}}},
		}
	}
	d := start(t, config)
	d.press("enter")
	d.see("Tick every right option")
	d.press("down", "space", "enter")
	d.see("Not quite", "because A", "because B", "(right, but not chosen)")
	d.press("l")
	d.see("Lesson ·", "The raw body")
	d.press("esc")
	d.see("Not quite")

	d = start(t, config)
	d.see("question 2 of 2")
	d.answerRightly()
	d.press("enter")
	d.see("1 of 2 right", "Worth rereading")
}

func TestSavingRechecks(t *testing.T) {
	d := start(t, configAt(t, exerciseStep, "verify"))
	d.see("[Task]", "handler.go", "last run")
	d.save("wrong")
	d.see("[Result]", "forged/wrong-secret", "── evt_7 try 1", `│ \x1b[2Jmy log`)
	d.press("l")
	d.see("The raw body")
	d.press("esc")
	d.save("typo")
	d.see("handler.go:7", "undefined: x")
	d.save("pass")
	d.see("Every check passed")
	d.press("esc")
	d.see("▸  ✓ Exercise  verify")
}

func TestANewSaveCancelsTheOldRunAndKeysStayLive(t *testing.T) {
	d := start(t, configAt(t, exerciseStep, "verify"))
	d.see("last run")
	d.save("hang")
	d.see("Building")
	d.press("h")
	d.see("Hint 1 of 3")
	d.save("typo")
	d.see("undefined: x")
	d.app.work.Wait()
	if d.app.progress.Exercises["verify"].Done {
		t.Error("the cancelled run's verdict was recorded")
	}
}

func TestARunSaysWhatItIsWaitingFor(t *testing.T) {
	d := start(t, configAt(t, exerciseStep, "verify"))
	d.see("last run")
	d.save("cold")
	d.see("only this once: package 57")
	d.save("slow")
	d.see("1/9  ✗ forged/wrong-secret")
}

func TestWarmingGivesWayToACheckAndGoesOnAfterIt(t *testing.T) {
	news := make(chan string, 4)
	config := configAt(t, exerciseStep, "verify")
	config.Warm = func(ctx context.Context) error {
		news <- "began"
		<-ctx.Done()
		news <- "paused"
		return nil
	}
	d := start(t, config)
	d.see("last run")
	d.app.warming = &warming{}
	d.app.resumeWarming()
	story := <-news
	d.press("r")
	story += " " + <-news
	d.press("esc")
	if story += " " + <-news; story != "began paused began" {
		t.Errorf("the warming %s", story)
	}
	d.app.warming.pause()
}

func TestSolutionAndResetAskFirst(t *testing.T) {
	d := start(t, configAt(t, exerciseStep, "verify"))
	d.save("mine")
	d.press("s")
	d.see("Show the solution?")
	d.press("esc", "x", "n")
	if strings.Contains(d.screen(), "[Solution]") || !d.app.Workspace.Holds(verifyHandler, []byte("mine")) {
		t.Fatalf("acted without a yes:\n%s", d.screen())
	}
	d.press("s", "y")
	d.see("[Solution]", "package ")
	d.press("x", "y")
	d.see("The starter is back")
	if !d.app.Workspace.Holds(".hookdojo/backups/verify-1/handler.go", []byte("mine")) {
		t.Error("no backup")
	}
}

func TestMissingGoIsExplained(t *testing.T) {
	config := configAt(t, exerciseStep, "verify")
	config.Grade = func(exercises.Exercise, context.Context, fs.FS, checker.Options) (checker.Result, error) {
		return checker.Result{}, errors.New("install Go")
	}
	d := start(t, config)
	d.press("tab")
	d.see("could not check", "install Go")
}

func TestEveryScreenFitsAnyWindow(t *testing.T) {
	for _, kind := range []string{"", lessonStep, quizStep, exerciseStep} {
		d := start(t, configAt(t, kind, "replay"))
		for _, size := range []tea.WindowSizeMsg{{Width: 200, Height: 60}, {Width: minWidth, Height: minHeight}} {
			d.send(size)
			d.press("j", "G", "tab")
			d.see("q quit")
		}
		d.send(tea.WindowSizeMsg{Width: 30, Height: 5})
		d.press("j")
		d.see("Please make this window")
	}
}

func TestALessonWithoutAQuizOffersNone(t *testing.T) {
	config := configAt(t, lessonStep, "signatures")
	config.Questions = func(string) []quiz.Question { return nil }
	d := start(t, config)
	for _, key := range []string{"g", "G"} {
		d.press(key)
		lines := strings.Split(d.screen(), "\n")
		if help := lines[len(lines)-1]; strings.Contains(help, "quiz") || !strings.Contains(help, "n next") {
			t.Errorf("after %s, the help bar is %q", key, help)
		}
	}
}

func TestTheChecklistSaysWhatAGuardCosts(t *testing.T) {
	drawn := drawChecklist(theme.New(true), []checker.Outcome{{ID: "ack/method", Guard: true}}, 80)
	if !strings.Contains(ansi.Strip(drawn), "earn no point, and cost one") {
		t.Errorf("the checklist is:\n%s", drawn)
	}
}
