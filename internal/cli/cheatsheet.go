package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"hookdojo/internal/course/interview"
)

func (a *app) cheatsheetCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "cheatsheet",
		Short: "Print the course on one page",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			_, err := fmt.Fprintln(a.stdout, a.markdown(interview.CheatSheet()))
			return err
		},
	}
}
