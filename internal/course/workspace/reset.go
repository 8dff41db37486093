package workspace

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
)

// Reset puts the starter back in the exercise folder dir. The learner's Go
// files move to a new backup folder, whose path Reset returns. The path is
// empty if there was no work to keep.
//
// Extra files move too, since they would rarely compile beside the starter.
func (w *Workspace) Reset(dir string, starter []byte) (backup string, err error) {
	entries, err := os.ReadDir(w.Path(dir))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", err
	}
	var work []string
	for _, entry := range entries {
		if !entry.IsDir() && isSource(entry.Name()) {
			work = append(work, entry.Name())
		}
	}
	handler := path.Join(dir, HandlerFile)
	if len(work) == 1 && w.Holds(handler, starter) {
		return "", nil
	}
	if len(work) > 0 {
		if backup, err = w.backUp(dir, work); err != nil {
			return "", fmt.Errorf("nothing was reset, because the backup failed: %w", err)
		}
	}
	for _, name := range work {
		if err := os.Remove(w.Path(path.Join(dir, name))); err != nil {
			return backup, fmt.Errorf("%w; your work is safe in %s", err, w.Display(backup))
		}
	}
	return backup, w.write(handler, starter)
}

func (w *Workspace) backUp(dir string, names []string) (string, error) {
	if err := w.makeStateDir(); err != nil {
		return "", err
	}
	backup := w.unusedName(path.Join(stateDir, "backups", path.Base(dir)) + "-")
	for _, name := range names {
		data, err := os.ReadFile(w.Path(path.Join(dir, name)))
		if err != nil {
			return "", err
		}
		if err := w.write(path.Join(backup, name), data); err != nil {
			return "", err
		}
	}
	return backup, nil
}

// unusedName returns prefix followed by the lowest number that is free.
func (w *Workspace) unusedName(prefix string) string {
	for n := 1; ; n++ {
		if name := prefix + strconv.Itoa(n); !exists(w.Path(name)) {
			return name
		}
	}
}

// isSource tells Go files from editors' lock files and the others that the Go
// tools skip.
func isSource(name string) bool {
	return strings.EqualFold(path.Ext(name), ".go") && name[0] != '.' && name[0] != '_'
}
