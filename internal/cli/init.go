package cli

import (
	"cmp"
	"errors"
	"path"
	"slices"

	"github.com/spf13/cobra"

	"hookdojo/internal/base/words"
	"hookdojo/internal/classroom/pack"
	"hookdojo/internal/course/syllabus"
	"hookdojo/internal/course/workspace"
)

func (a *app) initCommand() *cobra.Command {
	var solved bool
	var packDirs []string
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
			return a.initWorkspace(cmp.Or(dir, workspace.DefaultDir), solved, packDirs)
		},
	}
	cmd.Flags().BoolVar(&solved, "solved", false, "write the solutions in place of missing or untouched starters")
	cmd.Flags().StringArrayVar(&packDirs, "pack", nil, "also add the lessons and exercises of the pack in `FOLDER`")
	return cmd
}

// fillWorkspace makes one in dir if need be, installs the packs, and adds what is then lacking.
func (a *app) fillWorkspace(dir string, solved bool, packs []pack.Pack) (*workspace.Workspace, workspace.Changes, error) {
	w, support, err := workspace.Init(dir, syllabus.SupportFiles())
	for i := 0; i < len(packs) && err == nil; i++ {
		err = syllabus.Install(w, packs[i])
	}
	if err != nil {
		return nil, support, err
	}
	course, err := syllabus.Of(w)
	a.warn(err)
	w, changes, err := workspace.Init(dir, course.Files(solved))
	changes.Added = append(support.Added, changes.Added...)
	changes.Replaced = append(support.Replaced, changes.Replaced...)
	return w, changes, err
}

func (a *app) initWorkspace(dir string, solved bool, packDirs []string) error {
	packs, err := pack.LoadAll(packDirs)
	if err != nil {
		return err
	}
	w, changes, err := a.fillWorkspace(dir, solved, packs)
	if err != nil {
		return err
	}
	for _, p := range packs {
		a.say("Added the pack %s: %s.", p.Name, contents(p))
	}
	if len(changes.Added) > 0 {
		a.say("Added %s to the workspace in %s.", words.Count(len(changes.Added), "file"), dir)
	} else if len(packs) == 0 {
		a.say("The workspace in %s lacks nothing.", dir)
	}
	verb, untouched := "Renewed", "untouched file"
	if solved {
		verb, untouched = "Solved", "untouched starter"
		changes.Replaced = slices.DeleteFunc(changes.Replaced, func(name string) bool { return path.Base(name) != workspace.HandlerFile })
	}
	if len(changes.Replaced) > 0 {
		a.say("%s %s.", verb, words.Count(len(changes.Replaced), untouched))
	}
	if len(changes.Kept) > 0 {
		a.say("Left alone, because they differ from what init would write:")
	}
	for _, name := range changes.Kept {
		a.say("  %s", name)
	}
	if nearest, err := workspace.Find("."); err == nil && nearest.Path(".") == w.Path(".") {
		a.say("Start the course with: hookdojo")
	} else {
		a.say("Start the course with: hookdojo --dir %s", workspace.Quote(dir))
	}
	return nil
}
