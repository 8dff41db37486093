package cli

import (
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/spf13/cobra"

	"hookdojo/exercises"
	"hookdojo/internal/course/syllabus"
	"hookdojo/internal/course/workspace"
	"hookdojo/internal/tui"
	"hookdojo/internal/tui/dialogue"
)

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "hookdojo",
		Short: "Learn webhooks by writing handlers that get attacked",
		Long: "Learn webhooks by writing handlers that get attacked.\n\n" +
			"With no command, hookdojo opens the course where you left off.\n" +
			"Exit status: 0 passed, 1 your work failed, 2 wrong usage or hookdojo could not run.",
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if !a.interactive() {
				return errors.New("the course needs an interactive terminal. Without one, use the commands init, list, lesson, quiz and check; see hookdojo --help")
			}
			w, err := a.optionalWorkspace()
			if err != nil {
				return err
			}
			return tui.Run(cmd.Context(), a.tuiConfig(w))
		},
	}
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w. See %s --help", err, cmd.CommandPath())
	})
	root.PersistentFlags().StringVar(&a.dir, "dir", "", "the workspace's `folder` (default: here, ./dojo or above)")
	addGroup(root, "Learning:", a.initCommand(), a.listCommand(), a.lessonCommand(), a.quizCommand(), a.checkCommand(), a.hintCommand(),
		a.solutionCommand(), a.resetCommand(), a.labCommand(), a.challengeCommand(), a.serveCommand(), a.exportCommand())
	addGroup(root, "Preparing for an interview:", a.reviewCommand(), a.drillCommand(), a.interviewCommand(), a.cheatsheetCommand())
	addGroup(root, "Teaching:", a.gradeCommand(), a.gradeTaskCommand(), a.mergeCommand(), a.setupCommand(), a.packCommand())
	addGroup(root, "Working on a real endpoint:", a.signCommand(), a.verifyCommand(), a.sendCommand(), a.listenCommand(), a.probeCommand())
	const others = "For everyone:"
	addGroup(root, others, a.doctorCommand())
	root.SetHelpCommandGroupID(others)
	root.SetCompletionCommandGroupID(others)
	return root
}

// addGroup lists commands under a heading of their own in the help.
func addGroup(root *cobra.Command, heading string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: heading, Title: heading})
	for _, cmd := range commands {
		cmd.GroupID = heading
	}
	root.AddCommand(commands...)
}

func (a *app) tuiConfig(w *workspace.Workspace) tui.Config {
	return tui.Config{
		Lessons:   a.course().Lessons,
		Exercises: a.course().Exercises,
		Questions: a.course().Questions,
		Shuffle:   rand.Uint64(),
		Grade:     a.gradeForReading,
		Warm:      exercises.Warm,
		Workspace: w,
		Init: func(dir string) (*workspace.Workspace, error) {
			w, _, err := workspace.Init(dir, a.course().Files(false))
			return w, err
		},
	}
}

func (a *app) workspace() (*workspace.Workspace, error) {
	if a.dir != "" {
		return workspace.Open(a.dir)
	}
	return workspace.Find(".")
}

// optionalWorkspace returns nil if there is none, unless --dir named one.
func (a *app) optionalWorkspace() (*workspace.Workspace, error) {
	w, err := a.workspace()
	if a.dir == "" && errors.Is(err, workspace.ErrNotFound) {
		return nil, nil
	}
	return w, err
}

// course returns what the workspace can study, or the course alone if there is none.
func (a *app) course() syllabus.Syllabus {
	if a.syllabus == nil {
		w, _ := a.workspace() // a command that needs one says so
		s, err := syllabus.Of(w)
		a.warn(err)
		a.syllabus = &s
	}
	return *a.syllabus
}

// progress returns no progress if w is nil.
func (a *app) progress(w *workspace.Workspace) workspace.Progress {
	if w == nil {
		return workspace.Progress{}
	}
	progress, err := w.Progress()
	a.warn(err)
	return progress
}

// record changes the progress, which is forgotten at once if w is nil.
func (a *app) record(w *workspace.Workspace, change func(*workspace.Progress)) (progress workspace.Progress) {
	if w == nil {
		change(&progress)
		return progress
	}
	progress, err := w.Update(change)
	a.warn(err)
	return progress
}

// dialogue keeps no progress if w is nil.
func (a *app) dialogue(w *workspace.Workspace) *dialogue.Dialogue {
	return &dialogue.Dialogue{
		Course: a.course(), In: a.stdin, Out: a.stdout, Err: a.stderr, Text: a.stdout.text(), Warn: a.warn, Grade: a.gradeOrRecall,
		Progress: func() workspace.Progress { return a.progress(w) },
		Record:   func(change func(*workspace.Progress)) workspace.Progress { return a.record(w, change) },
	}
}
