package submission

import (
	"io/fs"
	"path"
	"slices"
	"strings"
)

// A view shows a submission as a workspace, so that its report is that of a tidy one.
type view struct {
	files         fs.FS
	root          string   // where the module is
	usual, actual string   // the exercise's folder in a workspace, and in files
	hidden        []string // files of that folder to leave out
}

func (v view) resolve(name string) string {
	if !fs.ValidPath(name) {
		return name // for files to refuse
	}
	if rest, ok := strings.CutPrefix(name+"/", v.usual+"/"); ok {
		return path.Join(v.actual, rest)
	}
	return path.Join(v.root, name)
}

func (v view) Open(name string) (fs.File, error) { return openOrdinary(v.files, v.resolve(name)) }

func (v view) Stat(name string) (fs.FileInfo, error) { return fs.Stat(v.files, v.resolve(name)) }

func (v view) ReadDir(name string) ([]fs.DirEntry, error) {
	if info, err := v.Stat(name); err != nil {
		return nil, err
	} else if !info.IsDir() {
		return nil, fs.ErrNotExist
	}
	entries, err := fs.ReadDir(v.files, v.resolve(name))
	return slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return name == v.usual && slices.Contains(v.hidden, e.Name()) }), err
}
