package workspace

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
)

// Reset puts the starter back in the exercise folder dir. The learner's Go
// files move to a new backup folder, whose path Reset returns. The path is
// empty if there was no work to keep.
//
// Extra files move too, since they would rarely compile beside the starter.
func (w *Workspace) Reset(dir string, starter []byte) (backup string, err error) {
	return w.StartOver(dir, starter, []File{{Path: path.Join(dir, HandlerFile), Data: starter}})
}

// StartOver gives an exercise's folder these files in place of its own. If it had work, which is any Go
// file but the starter or any other that would change, then all its files are first copied to a new backup folder, whose path is returned.
func (w *Workspace) StartOver(dir string, starter []byte, files []File) (backup string, err error) {
	entries, unreadable := os.ReadDir(w.Path(dir))
	if unreadable != nil && !errors.Is(unreadable, fs.ErrNotExist) {
		return "", unreadable
	}
	written := func(name string) bool {
		return slices.ContainsFunc(files, func(f File) bool { return f.Path == path.Join(dir, name) })
	}
	isDisposable := func(name string) bool {
		if IsSource(name) {
			return name == HandlerFile && w.Holds(path.Join(dir, name), starter)
		}
		return slices.ContainsFunc(files, func(f File) bool { return f.Path == path.Join(dir, name) && w.Holds(f.Path, f.Data) })
	}
	var old []string
	worked := false
	for _, entry := range entries {
		if !entry.IsDir() && (IsSource(entry.Name()) || written(entry.Name())) {
			old = append(old, entry.Name())
			worked = worked || !isDisposable(entry.Name())
		}
	}
	if worked {
		if backup, err = w.backUp(dir, old); err != nil {
			return "", fmt.Errorf("nothing was changed, because the backup failed: %w", err)
		}
	}
	for _, name := range slices.DeleteFunc(old, written) {
		err = errors.Join(err, os.Remove(w.Path(path.Join(dir, name))))
	}
	for _, file := range files {
		err = errors.Join(err, w.write(file.Path, file.Data))
	}
	if err != nil && backup != "" {
		err = fmt.Errorf("%w; your work is safe in %s", err, w.Display(backup))
	}
	return backup, err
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

// IsSource tells Go files from editors' lock files and the others that the Go
// tools skip.
func IsSource(name string) bool {
	return strings.EqualFold(path.Ext(name), ".go") && name[0] != '.' && name[0] != '_'
}
