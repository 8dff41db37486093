package cli

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"

	"github.com/spf13/cobra"

	"hookdojo/exercises"
	"hookdojo/internal/base/words"
	"hookdojo/internal/course/workspace"
	"hookdojo/internal/report"
)

func (a *app) initCommand() *cobra.Command {
	var solved bool
	cmd := &cobra.Command{
		Use:   "init [DIR]",
		Short: "Make a workspace, or add what one lacks",
		Long: "Make a workspace in DIR, or add what it lacks. Your edits are never overwritten.\n" +
			"With no DIR, init uses the nearest workspace, or else makes ./dojo.",
		Args: atMostOne,
		RunE: func(_ *cobra.Command, args []string) error {
			dir := a.dir
			if len(args) > 0 {
				if dir != "" && dir != args[0] {
					return errors.New("name the folder once: as DIR or with --dir")
				}
				dir = args[0]
			}
			if nearest, err := workspace.Find("."); dir == "" && err == nil {
				dir = nearest.Display(".")
			}
			return a.initWorkspace(cmp.Or(dir, workspace.DefaultDir), solved)
		},
	}
	cmd.Flags().BoolVar(&solved, "solved", false, "write the solutions in place of missing or untouched starters")
	return cmd
}

func (a *app) initWorkspace(dir string, solved bool) error {
	w, changes, err := workspace.Init(dir, courseFiles(solved))
	if err != nil {
		return err
	}
	say := func(text string) { fmt.Fprintln(a.stdout, report.Clean(text)) }
	if len(changes.Added) > 0 {
		say(fmt.Sprintf("Added %s to the workspace in %s.", words.Count(len(changes.Added), "file"), dir))
	} else {
		say(fmt.Sprintf("The workspace in %s lacks nothing.", dir))
	}
	if len(changes.Replaced) > 0 {
		say(fmt.Sprintf("Solved %s.", words.Count(len(changes.Replaced), "untouched starter")))
	}
	if len(changes.Kept) > 0 {
		say("Left alone, because they differ from what init would write:")
	}
	for _, name := range changes.Kept {
		say("  " + name)
	}
	if nearest, err := workspace.Find("."); err == nil && nearest.Path(".") == w.Path(".") {
		say("Start the course with: hookdojo")
	} else {
		say("Start the course with: hookdojo --dir " + workspace.Quote(dir))
	}
	return nil
}

// courseFiles returns the files of a fresh workspace.
func courseFiles(solved bool) []workspace.File {
	var files []workspace.File
	support := exercises.Support()
	for _, name := range slices.Sorted(maps.Keys(support)) {
		files = append(files, workspace.File{Path: name, Data: support[name]})
	}
	for _, exercise := range exercises.All() {
		handler := workspace.File{Path: path.Join(exercise.Dir(), workspace.HandlerFile), Data: exercise.Starter()}
		if solved {
			handler.Data = exercise.Solution()
			handler.Replaces = exercise.Starter()
		}
		files = append(files, handler, workspace.File{Path: path.Join(exercise.Dir(), "README.md"), Data: []byte(exercise.Task())})
	}
	return files
}
