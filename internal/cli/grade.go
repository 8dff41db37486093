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

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"hookdojo/internal/base/words"
	"hookdojo/internal/classroom"
	"hookdojo/internal/classroom/assignment"
	"hookdojo/internal/classroom/submission"
	"hookdojo/internal/course/workspace"
	"hookdojo/internal/report"
)

const maxJobs = 256

// A gradeRun is one use of the grade command.
type gradeRun struct {
	*app
	gradesOutput
	assigned
	shardText, feedback, idsFile string
	ids                          []string
	seed                         uint64
	jobs                         int
	class, matches               bool

	assignment assignment.Assignment
	listing    submission.Listing
	entries    []submission.Entry // of this shard
	shard      report.Shard
	paths      []string
}

func (a *app) gradeCommand() *cobra.Command {
	g := &gradeRun{app: a}
	cmd := &cobra.Command{
		Use:   "grade DIR...",
		Short: "Grade a submission or a whole class",
		Long: "Grade submissions with the same checks as check. Each argument is a folder, a zip\n" +
			"or a Go file. It may be a class: a folder of submissions, or a download from Canvas,\n" +
			"Moodle, Blackboard or Gradescope.\n" +
			"Verdicts are remembered, so the same command resumes an interrupted run.",
		Example: "  hookdojo grade ada.zip\n  hookdojo grade class --assignment week1.yaml --format csv --out grades.csv\n" +
			"  hookdojo grade submissions.zip --roster roster.csv --out import.csv --feedback pages",
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := g.prepare(cmd.Context(), args, cmd.Flags()); err != nil {
				return err
			}
			return g.run(cmd.Context())
		},
	}
	flags := cmd.Flags()
	g.addFlags(flags)
	flags.StringVar(&g.assignmentFile, "assignment", "", "take the exercises, weights and seed from this YAML `FILE` (default: the usual 20)")
	g.addPackFlag(flags)
	flags.StringArrayVar(&g.ids, "id", nil, "know one submission's student by this `ID`, from which a challenge is drawn")
	flags.StringVar(&g.idsFile, "ids-from", "", "take --id from `FILE`, the submission_metadata.json of Gradescope's autograder")
	flags.Uint64Var(&g.seed, "seed", 0, "use seed `N` (default: the assignment's, or else 1)")
	flags.StringVar(&g.shardText, "shard", "", "grade only part `I/N` of the class, for hookdojo merge")
	flags.StringVar(&g.feedback, "feedback", "", "also write a page for each student in this `FOLDER`")
	flags.IntVar(&g.jobs, "jobs", 0, "grade `N` exercises at once (default: one for each core, for a class)")
	flags.BoolVar(&g.class, "class", false, "take each folder for a class, or with --class=false for one submission")
	flags.BoolVar(&g.matches, "matches", true, "mark work that is much like a solution or a classmate's")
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
func (g *gradeRun) prepare(ctx context.Context, paths []string, flags *pflag.FlagSet) (err error) {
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
	if err := g.gradesOutput.prepare(ctx, flags); err != nil {
		return err
	}
	if g.assignment, err = g.read(g.app, flags.Changed("assignment")); err != nil {
		return err
	}
	if flags.Changed("seed") {
		g.assignment.Seed = g.seed
	}
	if g.listing, err = submission.List(paths, g.reading(flags.Changed("class"))); err != nil {
		return err
	}
	if err := g.identify(); err != nil {
		return err
	}
	g.entries = g.listing.Entries
	if flags.Changed("shard") {
		if g.roster != nil && g.forGradebook() {
			return errors.New("a shard lacks most of the roster's students. Write it with --format json, and give --roster to hookdojo merge")
		}
		g.roster = nil // it has told each student's ids, and the others are not absent
		if g.shard, err = classroom.ParseShard(g.shardText); err != nil {
			return err
		}
		g.entries = classroom.Deal(g.entries, g.shard)
		g.listing.Alone = false
	}
	if err := g.refuseToReplace(append(paths, g.assignmentFile)); err != nil {
		return err
	}
	if err := g.checkSize(len(g.entries)); err != nil || g.feedback == "" {
		return err
	}
	return classroom.PrepareFeedback(g.feedback)
}

// identify gives the entries the other ids that their students are known by.
func (g *gradeRun) identify() error {
	entries := g.listing.Entries
	if g.idsFile != "" {
		ids, err := submission.AutograderIDs(g.idsFile)
		if err != nil {
			return err
		}
		g.ids = append(g.ids, ids...)
	}
	g.ids = slices.DeleteFunc(g.ids, func(id string) bool { return strings.TrimSpace(id) == "" }) // as a script gives for a variable that is not set
	if len(g.ids) > 0 && len(entries) != 1 {
		return errors.New("--id is for one submission. A class's ids come from its download, the names of its folders, and --roster")
	} else if len(g.ids) > 0 {
		entries[0].Aliases = slices.Concat(g.ids, entries[0].Aliases)
	}
	if g.roster != nil {
		var rows []report.Submission
		for _, entry := range entries {
			rows = append(rows, report.Submission{Name: entry.Name, ID: entry.ID})
		}
		for i, ids := range g.roster.IDs(rows) {
			if entries[i].ID == "" && len(entries[i].Aliases) == 0 && len(ids) > 0 && !g.listing.Alone { // its name was its id, and stays one
				ids = append([]string{entries[i].Name}, ids...)
			}
			entries[i].Aliases = append(entries[i].Aliases, ids...)
		}
	}
	return nil
}

func (g *gradeRun) reading(told bool) submission.Reading {
	switch {
	case g.class:
		return submission.AsClass
	case told, g.checkSize(2) != nil:
		// A student who hands in two copies must still get a report in a format for one student.
		return submission.AsSubmission
	}
	return submission.Guess
}

func (g *gradeRun) run(ctx context.Context) error {
	for _, sentence := range g.listing.Understood {
		g.tell("%s", sentence)
	}
	ours := []string{filepath.Base(g.out), filepath.Base(g.assignmentFile), filepath.Base(g.rosterFile)}
	if skipped := slices.DeleteFunc(g.listing.Skipped, func(name string) bool { return slices.Contains(ours, name) }); len(skipped) > 0 {
		g.warn(fmt.Errorf("not graded, since they are no folder, zip or Go file: %q", skipped))
	}
	keys := classroom.ChooseKeys(g.listing, g.assignment)
	progress, finish := g.progressBar()
	class, fault := classroom.Grade(ctx, g.entries, g.assignment, classroom.Options{Jobs: g.jobs, Progress: progress, Keys: keys})
	finish()
	if fault != nil && !errors.Is(fault, classroom.ErrIncomplete) {
		if ctx.Err() != nil && os.Getenv("HOOKDOJO_CACHE") != "off" {
			g.warn(errors.New("the verdicts so far are kept. Run the same command again to resume"))
		}
		return fault
	}
	class.Shard = g.shard
	class.Alone = g.listing.Alone
	g.pointReruns(class)
	if g.matches {
		if err := classroom.MarkMatches(ctx, class, g.assignment, g.listing.Entries); err != nil {
			return err
		}
	}
	class, err := g.give(g.app, class)
	if err == nil && g.feedback != "" {
		err = classroom.WriteFeedback(g.feedback, class, g.assignment, g.entries)
	}
	if err := cmp.Or(err, fault); err != nil {
		return err
	}
	if g.out != "" && !class.Alone {
		g.sumUp(class)
	}
	return verdictOn(class)
}

// sumUp says what a report holds that has gone to a file.
func (g *gradeRun) sumUp(class report.Class) {
	var unread []string
	passed := 0
	for _, row := range class.Submissions {
		if row.Report.Passed() {
			passed++
		} else if row.Unread() {
			unread = append(unread, row.Name)
		}
	}
	written := g.out
	if g.feedback != "" {
		written += ", and a page for each student in " + g.feedback
	}
	g.tell("Wrote %s. %d of %s passed everything.", report.Clean(written), passed, words.Count(len(class.Submissions), "student"))
	if len(unread) > 0 {
		g.tell("There was no work to read from: %q", unread)
	}
}

// pointReruns makes the commands in a lone submission's text work from here, if it is a workspace.
func (g *gradeRun) pointReruns(class report.Class) {
	if !class.Alone || g.format != "text" || len(class.Submissions) != 1 {
		return
	}
	if _, err := workspace.Open(g.paths[0]); err == nil {
		results := class.Submissions[0].Report.Exercises
		for i := range results {
			results[i] = workspace.RerunIn(g.paths[0], results[i])
		}
	}
}

func verdictOn(class report.Class) error {
	if !class.Passed() {
		return errFailed
	}
	return nil
}

// progressBar keeps a bar on a terminal. For a class it gives a log a line for each tenth of the work.
func (g *gradeRun) progressBar() (progress func(done, total int), finish func()) {
	students := len(g.entries)
	if !g.stderr.terminal {
		return func(done, total int) {
			if students > 1 && done*10/total > (done-1)*10/total {
				fmt.Fprintf(g.stderr, "Graded %d of %d exercises in %d submissions.\n", done, total, students)
			}
		}, func() {}
	}
	styles := g.stderr.text().Styles
	progress = func(done, total int) {
		g.stderr.status(fmt.Sprintf("Grading %s %d/%d exercises", styles.Bar(done, total, 24), done, total))
	}
	if students > 0 {
		progress(0, students*len(g.assignment.Exercises))
	}
	return progress, func() { g.stderr.status("") }
}
