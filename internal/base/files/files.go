// Package files replaces files whole, reads within a limit, and words file errors.
package files

import (
	"cmp"
	"crypto/rand"
	"io/fs"
	"os"
	"path/filepath"
)

// A Draft is the next content of a file. Until [Draft.Commit], a reader of the
// file sees its old content, and after it the new: never a part.
type Draft struct {
	*os.File
	target string
}

// NewDraft begins to replace, or make, the file at path. The caller must Discard it in the end.
func NewDraft(path string, mode fs.FileMode) (*Draft, error) {
	// It lies beside its target, since a rename cannot cross file systems.
	name := filepath.Join(filepath.Dir(path), ".hookdojo-draft-"+rand.Text())
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return nil, &fs.PathError{Op: "write", Path: path, Err: Cause(err)}
	}
	return &Draft{File: file, target: path}, nil
}

// Commit puts the draft in its target's place.
func (d *Draft) Commit() error {
	if err := cmp.Or(d.Sync(), d.Close()); err != nil {
		return err
	}
	return os.Rename(d.Name(), d.target)
}

// Discard removes the draft, unless it has been committed.
func (d *Draft) Discard() {
	d.Close()
	os.Remove(d.Name())
}

// Replace gives the file at path this content, and makes any folder that it needs.
func Replace(path string, data []byte, mode fs.FileMode) error {
	// Whoever may read the file may enter its folder.
	const readable, readableToEnterable = 0o444, 2
	if err := os.MkdirAll(filepath.Dir(path), mode|mode&readable>>readableToEnterable); err != nil {
		return err
	}
	draft, err := NewDraft(path, mode)
	if err != nil {
		return err
	}
	defer draft.Discard()
	if _, err := draft.Write(data); err != nil {
		return err
	}
	return draft.Commit()
}
