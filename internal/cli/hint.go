package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"hookdojo/internal/course/workspace"
	"hookdojo/internal/report"
)

func (a *app) hintCommand() *cobra.Command {
	var level int
	cmd := &cobra.Command{
		Use:               "hint [EXERCISE]",
		Short:             "Show an exercise's next hint, stronger each time",
		Args:              atMostOne,
		ValidArgsFunction: a.completeExercises,
		RunE: func(cmd *cobra.Command, args []string) error {
			exercise, w, err := a.namedOrHere(args)
			if err != nil {
				return err
			}
			hints := exercise.Hints()
			if !cmd.Flags().Changed("level") {
				progress := a.record(w, func(p *workspace.Progress) { p.RevealHint(exercise.Name, len(hints)) })
				level = progress.HintsShown(exercise.Name, len(hints))
			}
			if level < 1 || level > len(hints) {
				return fmt.Errorf("--level must be from 1 to %d", len(hints))
			}
			named := exercise.Name + report.Clean(workspace.DirFlag(a.dir))
			next := "For a stronger hint: hookdojo hint " + named
			switch {
			case level == len(hints) && exercise.Solution() == nil:
				next = "That was the last hint."
			case level == len(hints):
				next = "That was the last hint. For the answer: hookdojo solution " + named
			case w == nil || cmd.Flags().Changed("level"):
				next += fmt.Sprintf(" --level %d", level+1)
			}
			_, err = fmt.Fprintf(a.stdout, "Hint %d of %d for %s\n\n%s\n\n%s\n", level, len(hints), exercise.Name, a.markdown(hints[level-1]), next)
			return err
		},
	}
	cmd.Flags().IntVar(&level, "level", 0, "show hint `N`, counting from 1, and record nothing")
	return cmd
}
