package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"hookdojo/checker"
	"hookdojo/internal/base/files"
	"hookdojo/internal/course/export"
	"hookdojo/internal/course/workspace"
	"hookdojo/internal/report"
)

func (a *app) exportCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "export EXERCISE DIR",
		Short: "Turn your passing handler into a service of your own",
		Long: "Write your code for an exercise, once it passes, as a Go module in the new folder DIR:\n" +
			"a server, SQLite in a file, tests and a README. It needs nothing of hookdojo.",
		Example:           "  hookdojo export receiver ../payments",
		ValidArgsFunction: a.completeExercises,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) != 2 {
				return errors.New("name an exercise and a new folder, as in: hookdojo export receiver ../payments")
			}
			return a.export(cmd.Context(), args[0], args[1])
		},
	}
}

func (a *app) export(ctx context.Context, name, dir string) error {
	c := &check{app: a, options: checker.Options{Seed: checker.DefaultSeed, Runs: 1}, format: "text"}
	if err := errors.Join(c.prepare([]string{name}), files.CheckVacant(dir)); err != nil {
		return err
	}
	exercise := c.exercises[0]
	result, err := c.gradeWithProgress(ctx, exercise)
	if err != nil {
		return err
	}
	if result.Status != checker.Passed {
		a.say("%s does not pass yet, so nothing was written. See why with: hookdojo check %[1]s%s", exercise.Name, workspace.DirFlag(a.dir))
		return errFailed
	}
	module, err := export.Make(exercise, c.workspace.FS(), dir)
	if err == nil {
		err = files.Fill(dir, module.Files)
	}
	if err != nil {
		return err
	}
	for _, note := range module.Notes {
		a.tell("%s", note)
	}
	next := fmt.Sprintf("  cd %s\n  go test ./...\n", report.Clean(workspace.Quote(dir)))
	if module.TakesStripeSamples {
		next += "  WEBHOOK_SECRET=demo go run .\nThen, in another terminal:\n  hookdojo send --scheme stripe --secret demo 127.0.0.1:8080/webhooks\n"
	}
	_, err = fmt.Fprintf(a.stdout, "Wrote your %s as a module. Its README.md says what stands in for what.\n%s", exercise.Name, next)
	return err
}
