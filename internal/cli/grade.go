package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"hookdojo/internal/classroom"
	"hookdojo/internal/classroom/assignment"
	"hookdojo/internal/classroom/submission"
	"hookdojo/internal/course/workspace"
	"hookdojo/internal/report"
)

const (
	maxJobs = 256
	longRun = 40 // exercises; a shorter run logs no progress
)

// A gradeRun is one use of the grade command.
type gradeRun struct {
	*app
	classOutput
	assignmentFile, shardText string
	seed                      uint64
	jobs                      int
	class                     bool

	assignment assignment.Assignment
	roster     submission.Roster
	shard      report.Shard
	paths      []string
}

func (a *app) gradeCommand() *cobra.Command {
	g := &gradeRun{app: a}
	cmd := &cobra.Command{
		Use:   "grade DIR...",
		Short: "Grade a submission or a whole class",
		Long: "Grade submissions with the same checks as check. Each argument is a folder, a zip\n" +
			"or a Go file. A folder that is no submission itself but holds several is a class.\n" +
			"Verdicts are remembered, so the same command resumes an interrupted run.",
		Example: "  hookdojo grade ada.zip\n  hookdojo grade class --assignment week1.yaml --format csv --out grades.csv",
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := g.prepare(args, cmd.Flags()); err != nil {
				return err
			}
			return g.run(cmd.Context())
		},
	}
	flags := cmd.Flags()
	g.addFlags(flags)
	flags.StringVar(&g.assignmentFile, "assignment", "", "take the exercises, weights and seed from this YAML `FILE` (default: the first release's 20)")
	flags.Uint64Var(&g.seed, "seed", 0, "use seed `N` (default: the assignment's, or else 1)")
	flags.StringVar(&g.shardText, "shard", "", "grade only part `I/N` of the class, for hookdojo merge")
	flags.IntVar(&g.jobs, "jobs", 0, "grade `N` exercises at once (default: one for each core, for a class)")
	flags.BoolVar(&g.class, "class", false, "take each folder for a class, or with --class=false for one submission")
	return cmd
}

func (a *app) gradeTaskCommand() *cobra.Command {
	return &cobra.Command{
		Use:    classroom.ChildCommand,
		Hidden: true,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return classroom.Child(cmd.Context(), a.stdin, a.stdout.file)
		},
	}
}

// prepare refuses wrong usage before any slow work starts.
func (g *gradeRun) prepare(paths []string, flags *pflag.FlagSet) (err error) {
	if g.dir != "" {
		paths = append(paths, g.dir)
	}
	g.paths = paths
	if len(paths) == 0 {
		return errors.New("name a submission or a class, as in hookdojo grade submissions/. See hookdojo grade --help")
	}
	if flags.Changed("jobs") && (g.jobs < 1 || g.jobs > maxJobs) {
		return fmt.Errorf("--jobs must be from 1 to %d", maxJobs)
	}
	if err := g.classOutput.prepare(); err != nil {
		return err
	}
	g.assignment = assignment.Usual()
	if flags.Changed("assignment") {
		if g.assignment, err = assignment.Read(g.assignmentFile); err != nil {
			return err
		}
	}
	if flags.Changed("seed") {
		g.assignment.Seed = g.seed
	}
	if g.roster, err = submission.List(paths, g.reading(flags.Changed("class"))); err != nil {
		return err
	}
	if flags.Changed("shard") {
		if g.shard, err = classroom.ParseShard(g.shardText); err != nil {
			return err
		}
		g.roster.Entries = classroom.Deal(g.roster.Entries, g.shard)
		g.roster.Alone = false
	}
	if err := g.refuseToReplace(append(paths, g.assignmentFile)); err != nil {
		return err
	}
	return report.CheckFormat(g.format, len(g.roster.Entries))
}

func (g *gradeRun) reading(told bool) submission.Reading {
	switch {
	case g.class:
		return submission.AsClass
	case told, report.CheckFormat(g.format, 2) != nil:
		// A student who hands in two copies must still get a report in a format for one student.
		return submission.AsSubmission
	}
	return submission.Guess
}

func (g *gradeRun) run(ctx context.Context) error {
	ours := []string{filepath.Base(g.out), filepath.Base(g.assignmentFile)}
	if skipped := slices.DeleteFunc(g.roster.Skipped, func(name string) bool { return slices.Contains(ours, name) }); len(skipped) > 0 {
		g.warn(fmt.Errorf("not graded, since they are no folder, zip or Go file: %q", skipped))
	}
	progress, finish := g.progressBar()
	class, fault := classroom.Grade(ctx, g.roster.Entries, g.assignment, classroom.Options{Jobs: g.jobs, Progress: progress})
	finish()
	if fault != nil && !errors.Is(fault, classroom.ErrIncomplete) {
		if ctx.Err() != nil && os.Getenv("HOOKDOJO_CACHE") != "off" {
			g.warn(errors.New("the verdicts so far are kept. Run the same command again to resume"))
		}
		return fault
	}
	class.Shard = g.shard
	class.Alone = g.roster.Alone
	g.pointReruns(class)
	if err := cmp.Or(g.write(g.stdout, class), fault); err != nil {
		return err
	}
	return verdictOn(class)
}

// pointReruns makes the commands in a lone submission's text work from here, if it is a workspace.
func (g *gradeRun) pointReruns(class report.Class) {
	if !class.Alone || g.format != "text" || len(class.Submissions) != 1 {
		return
	}
	if _, err := workspace.Open(g.paths[0]); err == nil {
		results := class.Submissions[0].Report.Exercises
		for i := range results {
			results[i] = rerunIn(g.paths[0], results[i])
		}
	}
}

func verdictOn(class report.Class) error {
	if !class.Passed() {
		return errFailed
	}
	return nil
}

// progressBar keeps a bar on a terminal. In a long run it gives a log a line for each tenth of the work.
func (g *gradeRun) progressBar() (progress func(done, total int), finish func()) {
	students := len(g.roster.Entries)
	if !g.stderr.terminal {
		return func(done, total int) {
			if students > 1 && total >= longRun && done*10/total > (done-1)*10/total {
				fmt.Fprintf(g.stderr, "Graded %d of %d exercises in %d submissions.\n", done, total, students)
			}
		}, func() {}
	}
	styles := g.stderr.text().Styles
	width := g.stderr.width()
	show := func(words ...string) {
		// Straight to the file, because the colour filter may drop the erasing sequence.
		fmt.Fprint(g.stderr.file, "\r"+ansi.EraseEntireLine)
		fmt.Fprint(g.stderr, ansi.Truncate(strings.Join(words, " "), width-1, ""))
	}
	progress = func(done, total int) {
		show("Grading", styles.Bar(done, total, 24), fmt.Sprintf("%d/%d exercises", done, total))
	}
	if students > 0 {
		progress(0, students*len(g.assignment.Exercises))
	}
	return progress, func() { show() }
}
