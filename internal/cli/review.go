package cli

import (
	"math/rand/v2"

	"github.com/spf13/cobra"

	"hookdojo/internal/tui"
)

func (a *app) reviewCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "review",
		Short: "Answer the missed questions that are due again",
		Long: "Answer the missed questions that are due again: at once, then after 1, 3 and 7 days.\n" +
			"Without a terminal it reads one answer a line.",
		Args: cobra.NoArgs,
	}
	seed := seedFlag(cmd, "shuffle the options the same way each time", rand.Uint64)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		w, err := a.workspace()
		if err != nil {
			return err
		}
		if !a.interactive() {
			return a.dialogue(w).Review(cmd.Context(), seed())
		}
		config := a.tuiConfig(w)
		config.Shuffle = seed()
		return tui.RunReview(cmd.Context(), config)
	}
	return cmd
}
