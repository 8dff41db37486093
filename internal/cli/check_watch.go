package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/charmbracelet/x/ansi"

	"hookdojo/exercises"
	"hookdojo/internal/course/workspace"
	"hookdojo/internal/report"
)

// keepChecking checks every exercise, then each one again when it is saved. A
// save cancels the run under way, whose exercises join the next run.
func (c *check) keepChecking(ctx context.Context) error {
	var watchers []*workspace.Watcher
	for _, exercise := range c.exercises {
		watchers = append(watchers, c.workspace.Watch(exercise.Dir()))
	}
	ticker := time.NewTicker(workspace.PollInterval)
	defer ticker.Stop()

	due := slices.Clone(c.exercises)
	ended, cancel := c.startChecking(ctx, due)
	for {
		select {
		case <-ctx.Done():
			cancel()
			return nil
		case err := <-ended:
			if err != nil && !errors.Is(err, errFailed) && ctx.Err() == nil {
				return err
			}
			due = nil
		case <-ticker.C:
			saved := false
			for i, watcher := range watchers {
				if watcher.Changed() {
					saved = true
					due = append(slices.DeleteFunc(due, func(e exercises.Exercise) bool { return e.Name == c.exercises[i].Name }), c.exercises[i])
				}
			}
			if saved {
				cancel()
				ended, cancel = c.startChecking(ctx, due)
			}
		}
	}
}

// startChecking grades in the background. Its cancel waits for the run to end,
// so that two runs never print at once.
func (c *check) startChecking(ctx context.Context, due []exercises.Exercise) (ended <-chan error, cancel func()) {
	ctx, stop := context.WithCancel(ctx)
	outcome := make(chan error, 1)
	gone := make(chan struct{})
	chosen := slices.Clone(due)
	go func() {
		defer close(gone)
		defer stop()
		if c.stdout.terminal && c.format == "text" {
			fmt.Fprint(c.stdout.file, ansi.CursorHomePosition+ansi.EraseEntireScreen)
		}
		err := c.checkOnce(ctx, chosen)
		if err == nil || errors.Is(err, errFailed) {
			fmt.Fprintf(c.stderr, "\nChecked at %s. Watching %s; Ctrl-C stops.\n", time.Now().Format(time.TimeOnly), c.watchedPaths())
		}
		outcome <- err
	}()
	return outcome, func() { stop(); <-gone }
}

func (c *check) watchedPaths() string {
	if len(c.exercises) == 1 {
		return report.Clean(c.workspace.Display(c.exercises[0].Dir()))
	}
	return strings.Join(namesOf(c.exercises, exerciseName), ", ")
}
