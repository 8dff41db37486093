package cli

import (
	"fmt"
	"math/rand/v2"

	"github.com/spf13/cobra"

	"hookdojo/internal/course/drill"
	"hookdojo/internal/course/workspace"
	"hookdojo/internal/tui"
)

func drillName(d drill.Drill) string { return d.Name }

func (a *app) drillCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "drill [NAME]",
		Short: "Diagnose an incident from its logs",
		Long: "Diagnose an incident from its logs: name the cause, then the fix. With no NAME, list the drills.\n" +
			"Without a terminal it reads one answer a line.",
		Args: atMostOne,
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return namesOf(drill.All(), drillName), cobra.ShellCompDirectiveNoFileComp
		},
	}
	seed := seedFlag(cmd, "shuffle the options the same way each time", rand.Uint64)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		w, err := a.optionalWorkspace()
		if err != nil {
			return err
		}
		var chosen drill.Drill
		if len(args) > 0 {
			if chosen, err = pick("drill", args[0], drill.All(), drillName); err != nil {
				return err
			}
		}
		switch {
		case a.interactive():
			config := a.tuiConfig(w)
			config.Shuffle = seed()
			return tui.RunDrills(cmd.Context(), config, chosen.Name)
		case len(args) == 0:
			a.listDrills(a.progress(w))
			return nil
		}
		return a.dialogue(w).Drill(cmd.Context(), chosen, seed())
	}
	return cmd
}

func (a *app) listDrills(progress workspace.Progress) {
	for _, d := range drill.All() {
		mark := "○"
		if progress.Drills[d.Name] {
			mark = "✓"
		}
		fmt.Fprintf(a.stdout, "%s %-18s %s\n", mark, d.Name, d.Title)
	}
}
