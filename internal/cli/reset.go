package cli

import (
	"bufio"
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"hookdojo/exercises"
	"hookdojo/internal/course/workspace"
	"hookdojo/internal/report"
)

func (a *app) resetCommand() *cobra.Command {
	var yes bool
	cmd := &cobra.Command{
		Use:       "reset [EXERCISE]",
		Short:     "Put an exercise's starter back, keeping a backup of your code",
		Args:      atMostOne,
		ValidArgs: namesOf(exercises.All(), exerciseName),
		RunE: func(cmd *cobra.Command, args []string) error {
			w, err := a.workspace()
			if err != nil {
				return err
			}
			exercise, err := namedOrHere(args, w)
			if err != nil {
				return err
			}
			question := fmt.Sprintf("Put the starter of %s back? Your code is kept in a backup.", exercise.Name)
			if !yes && isTerminal(a.stdin) && !a.confirm(cmd.Context(), question) {
				fmt.Fprintln(a.stdout, "Nothing was changed.")
				return cmd.Context().Err()
			}
			return a.reset(w, exercise)
		},
	}
	cmd.Flags().BoolVarP(&yes, "yes", "y", false, "do not ask first")
	return cmd
}

func (a *app) reset(w *workspace.Workspace, exercise exercises.Exercise) error {
	backup, err := w.Reset(exercise.Dir(), exercise.Starter())
	if err != nil {
		return err
	}
	a.record(w, func(p *workspace.Progress) { p.ForgetExercise(exercise.Name) })
	if backup == "" {
		fmt.Fprintf(a.stdout, "The starter of %s is in place. There was no work to back up.\n", exercise.Name)
	} else {
		fmt.Fprintf(a.stdout, "The starter of %s is back. Your work is in %s\n", exercise.Name, report.Clean(w.Display(backup)))
	}
	return nil
}

func (a *app) confirm(ctx context.Context, question string) bool {
	fmt.Fprint(a.stderr, question, " [y/N] ")
	answer, err := readLine(ctx, bufio.NewScanner(a.stdin))
	return err == nil && (strings.EqualFold(answer, "y") || strings.EqualFold(answer, "yes"))
}
