// Package workspace keeps the learner's files and progress.
//
// A workspace is a Go module named dojo with a folder for each exercise. What
// hookdojo writes for itself goes in .hookdojo, which the Go tools ignore.
package workspace

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/mod/modfile"

	"hookdojo/internal/base/files"
	"hookdojo/internal/base/textfile"
)

// DefaultDir is the folder that a workspace gets when the learner names none.
const DefaultDir = "dojo"

// HandlerFile is the file that the learner edits in each exercise's folder.
const HandlerFile = "handler.go"

const (
	moduleName   = "dojo"
	stateDir     = ".hookdojo"
	progressFile = stateDir + "/progress.json"
)

// ErrNotFound means that there is no workspace where one was looked for.
var ErrNotFound = errors.New("no workspace")

// A Workspace is a learner's folder. Its methods take slash-separated paths
// relative to that folder.
type Workspace struct {
	root string
}

// Open returns the workspace that dir is or lies in, or else dir's ./dojo.
// Unlike [Find], it tells a mistyped folder from one without a workspace.
func Open(dir string) (*Workspace, error) {
	info, err := os.Stat(dir)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%w at %s: the folder does not exist. Make one with: hookdojo init %s", ErrNotFound, dir, Quote(dir))
	case err != nil:
		return nil, err
	case !info.IsDir():
		return nil, fmt.Errorf("%s is a file; name the workspace's folder", dir)
	}
	root, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	if w, ok := at(root); ok {
		return w, nil
	}
	// Only a workspace's own folders lead up to it. Grading an enclosing
	// workspace in place of the named folder would grade someone else's work.
	if w, err := Find(root); err == nil && w.Contains("exercises", root) {
		return w, nil
	}
	return nil, fmt.Errorf("%w in %s. Make one with: hookdojo init %s", ErrNotFound, dir, Quote(dir))
}

// Find returns the nearest workspace: start, its ./dojo, or a folder above.
func Find(start string) (*Workspace, error) {
	dir, err := filepath.Abs(start)
	if err != nil {
		return nil, err
	}
	if w, ok := at(dir); ok {
		return w, nil
	}
	for parent := filepath.Dir(dir); parent != dir; dir, parent = parent, filepath.Dir(parent) {
		if isWorkspace(parent) {
			return &Workspace{parent}, nil
		}
	}
	return nil, fmt.Errorf("%w here or above. Make one with `hookdojo init`, or name one with --dir", ErrNotFound)
}

func at(dir string) (*Workspace, bool) {
	for _, root := range []string{dir, filepath.Join(dir, DefaultDir)} {
		if isWorkspace(root) {
			return &Workspace{root}, true
		}
	}
	return nil, false
}

// isWorkspace accepts any one sign, because each can be deleted or left out
// of a commit.
func isWorkspace(dir string) bool {
	if exists(filepath.Join(dir, progressFile)) {
		return true
	}
	module, hasModule := moduleIn(dir)
	if module == moduleName && exists(filepath.Join(dir, "exercises")) {
		return true
	}
	handlers, _ := fs.Glob(os.DirFS(dir), "exercises/*/"+HandlerFile)
	return len(handlers) > 0 && (!hasModule || exists(filepath.Join(dir, "shop")))
}

func moduleIn(dir string) (name string, found bool) {
	data, err := os.ReadFile(filepath.Join(dir, "go.mod"))
	if err != nil {
		return "", false
	}
	text, _ := textfile.Decode(data) // an unreadable go.mod names no module
	return modfile.ModulePath(text), true
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// FS returns the workspace's files.
func (w *Workspace) FS() fs.FS { return os.DirFS(w.root) }

// Path returns the absolute path of name.
func (w *Workspace) Path(name string) string {
	return filepath.Join(w.root, filepath.FromSlash(name))
}

// Display returns the path of name as the learner would type it: relative to
// the current folder, unless that is longer.
func (w *Workspace) Display(name string) string {
	path := w.Path(name)
	if here, err := os.Getwd(); err == nil {
		if relative, err := filepath.Rel(here, path); err == nil && len(relative) < len(path) {
			return relative
		}
	}
	return path
}

// Contains reports whether the folder at path is the workspace's folder dir or
// lies below it.
func (w *Workspace) Contains(dir, path string) bool {
	want, err := os.Stat(w.Path(dir))
	if err != nil {
		return false
	}
	path, err = filepath.Abs(path)
	if err != nil {
		return false
	}
	for previous := ""; path != previous; previous, path = path, filepath.Dir(path) {
		if info, err := os.Stat(path); err == nil && os.SameFile(info, want) {
			return true
		}
	}
	return false
}

// Holds reports whether the file name has the given text, whatever encoding
// and line endings it was saved with.
func (w *Workspace) Holds(name string, text []byte) bool {
	held := w.Text(name)
	return held != nil && bytes.Equal(held, text)
}

// Text returns a file as UTF-8 with plain line endings, or nil if it cannot be read as that.
func (w *Workspace) Text(name string) []byte {
	data, err := os.ReadFile(w.Path(name))
	if err == nil {
		data, err = textfile.Decode(data)
	}
	if err != nil {
		return nil
	}
	return bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
}

// write leaves the old content or the new under name, never a part.
func (w *Workspace) write(name string, data []byte) error {
	return files.Replace(w.Path(name), data, 0o666)
}
