package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"hookdojo/checker"
	"hookdojo/exercises"
	"hookdojo/internal/classroom/assignment"
	"hookdojo/internal/course/workspace"
	"hookdojo/internal/report"
)

const maxRuns = 10_000

// A check is one use of the check command.
type check struct {
	*app
	options          checker.Options
	format           string
	all, watch, list bool

	workspace *workspace.Workspace
	exercises []exercises.Exercise
}

func (a *app) checkCommand() *cobra.Command {
	c := &check{app: a}
	cmd := &cobra.Command{
		Use:   "check [EXERCISE...]",
		Short: "Grade your handlers",
		Long: "Grade the named exercises. With no names, grade the exercise whose folder\n" +
			"you are in, or else every exercise that the workspace has.",
		Example:           "  hookdojo check verify --watch\n  hookdojo check --format json --dir submission",
		ValidArgsFunction: a.completeExercises,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := c.prepare(args); err != nil {
				return err
			}
			if c.list {
				return c.listChecks()
			}
			if c.watch {
				return c.keepChecking(cmd.Context())
			}
			return c.checkOnce(cmd.Context(), c.exercises)
		},
	}
	flags := cmd.Flags()
	flags.Uint64Var(&c.options.Seed, "seed", checker.DefaultSeed, "draw secrets, ids, amounts and latencies from seed `N`")
	flags.IntVar(&c.options.Runs, "runs", 1, "try `N` seeds, counting up from --seed")
	flags.StringVar(&c.options.Only, "only", "", "run just this `CHECK`, and record nothing")
	flags.StringVar(&c.format, "format", "text", "print the report as `F`: text or json")
	flags.BoolVar(&c.all, "all", false, "explain every failure, and show all of your code's output")
	flags.BoolVar(&c.list, "list", false, "print each check with its rule, and run nothing")
	flags.BoolVar(&c.watch, "watch", false, "check again on every save, until Ctrl-C")
	return cmd
}

// prepare refuses wrong usage before any slow work starts.
func (c *check) prepare(names []string) (err error) {
	if c.format, err = pick("format", c.format, []string{"text", "json"}, strings.ToLower); err != nil {
		return err
	}
	if c.options.Runs < 1 || c.options.Runs > maxRuns {
		return fmt.Errorf("--runs must be from 1 to %d", maxRuns)
	}
	for _, name := range names {
		exercise, err := c.findExercise(name)
		if err != nil {
			return err
		}
		if !slices.Contains(namesOf(c.exercises, exerciseName), exercise.Name) {
			c.exercises = append(c.exercises, exercise)
		}
	}
	if c.list && len(names) > 0 {
		return nil
	}
	if c.workspace, err = c.app.workspace(); err != nil {
		return err
	}
	if len(names) == 0 {
		if err := c.chooseByPlace(); err != nil {
			return err
		}
	}
	return c.narrowToOnly()
}

// chooseByPlace takes the exercise whose folder the learner stands in, or else all.
// Only the usual ones count when they are missing, since the workspace may be older than the others.
func (c *check) chooseByPlace() error {
	if here, ok := c.exerciseHere(c.workspace); ok {
		c.exercises = []exercises.Exercise{here}
		return nil
	}
	var absent []string
	usual := assignment.Usual().Exercises
	for _, e := range c.course().Exercises {
		isUsual := slices.ContainsFunc(usual, func(w report.Weighted) bool { return w.Name == e.Name })
		if _, err := fs.Stat(c.workspace.FS(), e.Dir()); errors.Is(err, fs.ErrNotExist) && !isUsual {
			absent = append(absent, e.Name)
		} else {
			c.exercises = append(c.exercises, e)
		}
	}
	if len(absent) > 0 {
		fmt.Fprintf(c.stderr, "Not in this workspace, so not checked: %s. hookdojo init adds them.\n", strings.Join(absent, ", "))
	}
	return nil
}

// narrowToOnly keeps the exercises that have the check named by --only.
func (c *check) narrowToOnly() error {
	if c.options.Only == "" {
		return nil
	}
	var checks []checker.Outcome
	for _, exercise := range c.exercises {
		checks = append(checks, namedChecks(exercise)...)
	}
	only, err := pick("check", c.options.Only, checks, func(o checker.Outcome) string { return o.ID })
	c.options.Only = only.ID
	c.exercises = slices.DeleteFunc(slices.Clone(c.exercises), func(e exercises.Exercise) bool {
		return !slices.ContainsFunc(namedChecks(e), func(o checker.Outcome) bool { return o.ID == only.ID })
	})
	return err
}

// namedChecks returns all that --only can name: the graded checks, and those that only warn.
func namedChecks(e exercises.Exercise) []checker.Outcome {
	return append(e.Checks(), checker.Suite{Checks: e.Suite().Advice}.Outcomes()...)
}

func (c *check) listChecks() error {
	for _, exercise := range c.exercises {
		for _, check := range exercise.Checks() {
			heading := exercise.Name + " " + check.ID
			if check.Guard {
				heading += " (guard)"
			}
			c.printRule(heading, check.Rule)
		}
	}
	return nil
}

func (a *app) printRule(heading, rule string) {
	fmt.Fprintf(a.stdout, "%s\n    %s\n", heading, strings.Join(report.Wrap(rule, min(a.stdout.width(), 80)-4), "\n    "))
}

// checkOnce grades, records and prints. It returns errFailed unless all passed.
func (c *check) checkOnce(ctx context.Context, chosen []exercises.Exercise) error {
	var results []checker.Result
	for _, exercise := range chosen {
		result, err := c.gradeWithProgress(ctx, exercise)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		results = append(results, result)
		if c.options.Only == "" {
			c.record(c.workspace, func(p *workspace.Progress) { p.SetDone(exercise.Name, result.Status == checker.Passed) })
		}
	}
	verdict := checker.NewReport(c.options.Seed, results...)
	if err := c.print(verdict); err != nil {
		return err
	}
	if !verdict.Passed() {
		return errFailed
	}
	return nil
}

func (c *check) print(verdict checker.Report) error {
	if c.format == "json" {
		return report.JSON(c.stdout, verdict)
	}
	text := c.stdout.text()
	text.All = c.all
	text.SoftWraps = true
	drawing := text.Report(verdict)
	if c.options.Runs > 1 {
		drawing += fmt.Sprintf("\nChecks ran on up to %d seeds, counting up from that one.", c.options.Runs)
	}
	_, err := fmt.Fprintln(c.stdout, drawing)
	return err
}

// gradeWithProgress keeps a progress bar on standard error, if that is a terminal.
func (c *check) gradeWithProgress(ctx context.Context, exercise exercises.Exercise) (checker.Result, error) {
	options := c.options
	if c.stderr.terminal {
		styles := c.stderr.text().Styles
		defer c.stderr.status("")
		c.stderr.status("Building " + exercise.Name + "…")
		options.OnLibrary = func(compiled int) { c.stderr.status(report.Compiling(compiled)) }
		options.Progress = func(p checker.Progress) {
			c.stderr.status(fmt.Sprintf("Checking %s %s %d/%d", exercise.Name, styles.Bar(p.Done, p.Total, 24), p.Done, p.Total))
		}
	}
	if c.format == "json" {
		return c.gradeOrRecall(exercise, ctx, c.workspace.FS(), options)
	}
	return c.gradeForReading(exercise, ctx, c.workspace.FS(), options)
}
