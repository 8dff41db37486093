package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"

	"github.com/spf13/cobra"

	"hookdojo/internal/course/drill"
	"hookdojo/internal/course/workspace"
	"hookdojo/internal/report"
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
		return a.drillByLine(cmd.Context(), w, chosen, seed())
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

func (a *app) showIncident(d drill.Drill) {
	fmt.Fprintf(a.stdout, "Drill: %s\n\n%s\n\n%s\n\n", d.Title, strings.Join(report.Wrap(d.Symptom, 76), "\n"), d.Log)
}

func (a *app) drillByLine(ctx context.Context, w *workspace.Workspace, d drill.Drill, seed uint64) error {
	a.showIncident(d)
	solved := true
	err := a.askEach(ctx, bufio.NewScanner(a.stdin), d.Questions(seed), func(_ string, right bool) { solved = solved && right })
	if errors.Is(err, io.EOF) {
		fmt.Fprintln(a.stdout, "Stopped. Nothing was recorded.")
		return nil
	}
	if err != nil {
		return err
	}
	a.record(w, func(p *workspace.Progress) { p.FinishDrill(d.Name, solved) })
	if !solved {
		fmt.Fprintln(a.stdout, "Not solved. It takes both the cause and the fix.")
		return errFailed
	}
	fmt.Fprintln(a.stdout, "Solved.")
	return nil
}
