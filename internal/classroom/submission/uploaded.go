package submission

import (
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
)

// uploaded shows some files of a class as a folder of their own, under the names that their student gave them.
type uploaded struct {
	class fs.FS
	paths map[string]string
}

// add returns the file's name in the folder.
func (u uploaded) add(part Part) string {
	if part.Name == "." { // the folder would hold itself
		part.Name = path.Base(part.Path)
	}
	name := part.Name
	for n := 2; u.paths[name] != ""; n++ {
		name = fmt.Sprintf("%s (%d)%s", stem(part.Name), n, path.Ext(part.Name))
	}
	u.paths[name] = part.Path
	return name
}

func (u uploaded) Open(name string) (fs.File, error) {
	if u.paths[name] == "" {
		return nil, fs.ErrNotExist
	}
	return u.class.Open(u.paths[name])
}

func (u uploaded) Stat(name string) (fs.FileInfo, error) {
	switch {
	case name == ".":
		return fs.Stat(u.class, name)
	case u.paths[name] == "":
		return nil, fs.ErrNotExist
	}
	info, err := fs.Stat(u.class, u.paths[name])
	return renamed{info, name}, err
}

func (u uploaded) ReadDir(dir string) (entries []fs.DirEntry, err error) {
	if dir != "." {
		return nil, fs.ErrNotExist
	}
	for _, name := range slices.Sorted(maps.Keys(u.paths)) {
		info, err := u.Stat(name)
		if err != nil {
			return nil, err
		}
		entries = append(entries, fs.FileInfoToDirEntry(info))
	}
	return entries, nil
}

type renamed struct {
	fs.FileInfo
	name string
}

func (r renamed) Name() string { return r.name }
