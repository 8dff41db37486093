package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing/fstest"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"hookdojo/checker"
	"hookdojo/exercises"
	"hookdojo/internal/base/cache"
	"hookdojo/internal/base/files"
	"hookdojo/internal/course/workspace"
	"hookdojo/internal/engine/sandbox"
	"hookdojo/internal/report"
)

// A finding is what doctor learnt about one thing.
type finding struct {
	mark string
	text string // with the way to mend it, unless all is well
}

// The marks of a finding. Only a fault stops the course from working.
const well, caution, fault = "✓", "!", "✗"

func (a *app) doctorCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "doctor",
		Short: "Check your set-up, and say how to mend it",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			fmt.Fprintln(a.stdout, "hookdojo", version())
			faults := 0
			show := func(name string, f finding) {
				lead := fmt.Sprintf("%s %-10s ", f.mark, name)
				for _, line := range report.Wrap(report.Clean(f.text), a.stdout.width()-13) {
					fmt.Fprintln(a.stdout, lead+line)
					lead = strings.Repeat(" ", 13)
				}
				if f.mark == fault {
					faults++
				}
			}
			show("Terminal", a.examineTerminal())
			show("Workspace", a.examineWorkspace())
			show("Cache", examineCache())
			if goVersion, err := sandbox.CheckGo(cmd.Context()); err != nil {
				show("Go", finding{fault, err.Error()})
			} else {
				show("Go", finding{well, goVersion})
				show("Grading", a.examineGrading(cmd.Context()))
			}
			if faults > 0 {
				return errors.New("mend what is marked " + fault + ", and run hookdojo doctor again")
			}
			return nil
		},
	}
}

func (a *app) examineTerminal() finding {
	if os.Getenv("TERM") == "dumb" {
		return finding{caution, "TERM is dumb, so the course cannot draw. Set it to what your terminal is, such as xterm-256color. The other commands work."}
	}
	width, height, err := term.GetSize(int(a.stdout.file.Fd()))
	if err != nil || !a.interactive() {
		return finding{caution, "Input or output is not a terminal, so the course cannot draw. Run hookdojo directly in one. The other commands work."}
	}
	if width < 80 || height < 24 {
		return finding{caution, fmt.Sprintf("It is %d by %d. Make it at least 80 by 24, or diagrams will be cut.", width, height)}
	}
	for _, name := range []string{"LC_ALL", "LC_CTYPE", "LANG"} {
		if locale := os.Getenv(name); strings.Contains(strings.ToLower(locale), "utf") {
			break
		} else if locale != "" {
			return finding{caution, fmt.Sprintf("%s is %s, so lines and marks may be garbled. Set it to a UTF-8 locale, such as C.UTF-8.", name, locale)}
		}
	}
	return finding{well, fmt.Sprintf("%d by %d", width, height)}
}

func (a *app) examineWorkspace() finding {
	w, err := a.workspace()
	if a.dir == "" && errors.Is(err, workspace.ErrNotFound) {
		return finding{caution, "There is none here or above. Make one with hookdojo init, or name yours with --dir."}
	} else if err != nil {
		return finding{fault, err.Error()}
	}
	if _, err := w.Progress(); err != nil {
		return finding{caution, err.Error()}
	}
	if err := canWriteIn(w.Path(".")); err != nil {
		return finding{caution, fmt.Sprintf("Progress cannot be saved: %v. Give yourself the right to write in %s.", err, w.Path("."))}
	}
	var missing []string
	for _, file := range a.course().Files(false) {
		if _, err := fs.Stat(w.FS(), file.Path); err != nil {
			missing = append(missing, file.Path)
		}
	}
	if len(missing) > 0 {
		return finding{caution, fmt.Sprintf("%s is missing (%d in all). Run hookdojo init in %s, which only adds.", missing[0], len(missing), w.Path("."))}
	}
	return finding{well, w.Path(".")}
}

func examineCache() finding {
	dir := cache.Dir()
	if dir == "" {
		return finding{caution, "It is off, or you have no home folder, so checks are slower. Set HOOKDOJO_CACHE to a folder."}
	}
	if err := errors.Join(os.MkdirAll(dir, 0o700), canWriteIn(dir)); err != nil {
		return finding{caution, fmt.Sprintf("%s cannot be written, so checks are slower. Delete it, or set HOOKDOJO_CACHE to another folder.", dir)}
	}
	return finding{well, dir + " (safe to delete)"}
}

func canWriteIn(dir string) error {
	draft, err := files.NewDraft(filepath.Join(dir, "doctor"), 0o600)
	if err != nil {
		return files.Cause(err)
	}
	draft.Discard()
	return nil
}

// examineGrading grades a solution, which tries Go's build cache, the temporary folder and the sandbox.
func (a *app) examineGrading(ctx context.Context) finding {
	e := exercises.All()[0]
	solved := fstest.MapFS{e.Dir() + "/" + workspace.HandlerFile: {Data: e.Solution()}}
	const mend = " Check that `go env GOCACHE` and the temporary folder can be written and have room. Then try `go clean -cache`, and last of all install Go again."
	result, err := a.grade(e, ctx, solved, checker.Options{Seed: checker.DefaultSeed})
	if err != nil {
		return finding{fault, err.Error() + "." + mend}
	} else if result.Status != checker.Passed {
		return finding{fault, "A known good handler does not pass. " + result.Message + mend}
	}
	if sandbox.OnlyInterprets() {
		return finding{caution, "A known good handler passes, but this machine runs code in an interpreter, which is many times slower. An amd64 or arm64 machine would compile it."}
	}
	return finding{well, "a known good handler builds and passes"}
}
