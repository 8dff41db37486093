// Package tui is the course in a terminal: a map, and a screen each for
// lessons, quizzes and exercises.
package tui

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"sync"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"

	"hookdojo/checker"
	"hookdojo/exercises"
	"hookdojo/internal/course/workspace"
	"hookdojo/internal/report"
	"hookdojo/lessons"
	"hookdojo/quiz"
)

// A Grader has the shape of [exercises.Exercise.Check].
type Grader func(exercises.Exercise, context.Context, fs.FS, checker.Options) (checker.Result, error)

// Config is what the screens need from outside.
type Config struct {
	Lessons   []lessons.Lesson
	Exercises []exercises.Exercise
	Questions func(topic string) []quiz.Question
	Shuffle   uint64           // seeds the order of quiz options
	Now       func() time.Time // nil for the real clock

	Grade Grader
	Warm  func(context.Context) error

	// Workspace is nil if there is none yet. Init makes one, or adds what one lacks.
	Workspace *workspace.Workspace
	Init      func(dir string) (*workspace.Workspace, error)
}

// Run shows the course, from where the learner left off, until they quit.
func Run(ctx context.Context, config Config) error {
	return show(ctx, config, func(a *app) {
		a.warming = &warming{}
		a.resumeWarming()
		a.startCourse()
	})
}

// RunQuiz shows one lesson's quiz by itself. It needs no workspace.
func RunQuiz(ctx context.Context, config Config, lesson lessons.Lesson) error {
	return show(ctx, config, func(a *app) { a.startQuiz(lesson) })
}

func show(ctx context.Context, config Config, start func(*app)) error {
	var work sync.WaitGroup
	a := newApp(ctx, config, &work)
	start(a)
	options := []tea.ProgramOption{tea.WithContext(a.ctx), tea.WithoutSignalHandler()}
	if os.Getenv("NO_COLOR") != "" { // Bubble Tea by itself heeds only values such as 1 and true
		options = append(options, tea.WithColorProfile(colorprofile.ASCII))
	}
	_, err := tea.NewProgram(a, options...).Run()
	if a.ctx.Err() != nil {
		a.savePlace()
		err = context.Cause(a.ctx)
	}

	// Progress gets saved, and builds get to remove their temporary files.
	a.work.abort(nil)
	work.Wait()
	if _, problem := a.saver.collect(); problem != nil {
		fmt.Fprintln(os.Stderr, "hookdojo:", report.Clean(problem.Error()))
	}
	return err
}
