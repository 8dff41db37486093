package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"hookdojo/exercises"
)

func (a *app) solutionCommand() *cobra.Command {
	return &cobra.Command{
		Use:       "solution [EXERCISE]",
		Short:     "Print an exercise's commented solution",
		Args:      atMostOne,
		ValidArgs: namesOf(exercises.All(), exerciseName),
		RunE: func(_ *cobra.Command, args []string) error {
			exercise, _, err := a.namedOrHere(args)
			if err != nil {
				return err
			}
			// Unwrapped and unstyled even on a terminal, so that a copy of it compiles.
			_, err = fmt.Fprintf(a.stdout, "%s", exercise.Solution())
			return err
		},
	}
}
