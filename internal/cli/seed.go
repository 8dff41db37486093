package cli

import "github.com/spf13/cobra"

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
