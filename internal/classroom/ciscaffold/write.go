package ciscaffold

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"hookdojo/internal/base/files"
)

// Write stores the files. If one would replace different content it writes
// nothing, unless force is set: then the old file becomes one of backups.
func Write(all []File, force bool) (backups []string, err error) {
	var pending []File
	var inTheWay []string
	for _, file := range all {
		file.Path = filepath.Clean(filepath.FromSlash(file.Path))
		switch info, err := os.Lstat(file.Path); {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return nil, fmt.Errorf("%w. Choose another place with --out", err)
		case info.IsDir():
			return nil, fmt.Errorf("%s is a folder, and a file must go there. Choose another place with --out", file.Path)
		case info.Mode().IsRegular() && holds(file):
			continue
		default:
			inTheWay = append(inTheWay, file.Path)
		}
		pending = append(pending, file)
	}
	if len(inTheWay) > 0 && !force {
		return nil, fmt.Errorf("nothing was written, because it would replace %s. Add --force to replace with a backup, or choose another place with --out", strings.Join(inTheWay, ", "))
	}
	for _, file := range pending {
		backup, err := store(file)
		if backup != "" {
			backups = append(backups, backup)
		}
		if err != nil {
			return backups, fmt.Errorf("cannot write %s: %w", file.Path, err)
		}
	}
	return backups, nil
}

func holds(file File) bool {
	data, err := os.ReadFile(file.Path)
	return err == nil && bytes.Equal(data, file.Data)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// store moves the old file aside only once the new one is whole.
func store(file File) (backup string, err error) {
	if err := os.MkdirAll(filepath.Dir(file.Path), 0o777); err != nil {
		return "", err
	}
	draft, err := files.NewDraft(file.Path, file.Mode)
	if err != nil {
		return "", err
	}
	defer draft.Discard()
	_, err = draft.Write(file.Data)
	if err := errors.Join(err, draft.Sync(), os.Chmod(draft.Name(), file.Mode)); err != nil {
		return "", err
	}
	if exists(file.Path) {
		for n := 1; backup == "" || exists(backup); n++ {
			backup = fmt.Sprintf("%s.backup-%d", file.Path, n)
		}
		if err := os.Rename(file.Path, backup); err != nil {
			return "", err
		}
	}
	return backup, draft.Commit()
}
