// Package cli is hookdojo's command line, with one file for each command.
package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"hookdojo/exercises"
	"hookdojo/internal/course/syllabus"
	"hookdojo/internal/tui"
	"hookdojo/internal/tui/dialogue"
)

// The exit statuses.
const (
	exitPassed  = 0
	exitFailed  = 1 // the learner's work failed
	exitTrouble = 2 // wrong usage, or the tool could not run
)

// errFailed ends a command that has already shown why the learner's work failed.
var errFailed = dialogue.ErrFailed

// app holds what every command needs.
type app struct {
	stdin          *os.File
	stdout, stderr stream
	grade          tui.Grader
	dir            string // the --dir flag
	lastWarning    string
	syllabus       *syllabus.Syllabus // see course
}

// Main runs the command in os.Args and returns its exit status.
func Main() int {
	// Compiling makes much garbage in a short time. Collect it less often, but within a bound.
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetGCPercent(400)
		debug.SetMemoryLimit(160 << 20)
	}
	return run(exercises.Exercise.Check)
}

func run(grade tui.Grader) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	// The first interrupt asks for a clean exit; a second one gets its way at once.
	context.AfterFunc(ctx, stop)

	a := &app{stdin: os.Stdin, stdout: newStream(os.Stdout), stderr: newStream(os.Stderr), grade: grade}
	switch err := a.rootCommand().ExecuteContext(ctx); {
	case err == nil:
		return exitPassed
	case errors.Is(err, errFailed):
		return exitFailed
	case ctx.Err() != nil:
		a.warn(errors.New("interrupted"))
	default:
		a.warn(err)
	}
	return exitTrouble
}

// warn shows err, unless it is nil or has just been shown.
func (a *app) warn(err error) {
	if err != nil && err.Error() != a.lastWarning {
		a.lastWarning = err.Error()
		a.note(err.Error())
	}
}
