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

// seedFlag adds --seed. The function that it returns gives the flag's value, or else a random one.
func seedFlag(cmd *cobra.Command, usage string, random func() uint64) func() uint64 {
	seed := cmd.Flags().Uint64("seed", 0, usage+", by seed `N` (default: random)")
	return func() uint64 {
		if cmd.Flags().Changed("seed") {
			return *seed
		}
		return random()
	}
}
