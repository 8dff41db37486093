package cache

import (
	"fmt"
	"os"
	"path/filepath"
)

// ForRun returns a cache folder that the processes of one run can share, and a
// function to call when the run is over. The folder outlasts the run unless the
// cache is off or there is no safe place for one.
func ForRun() (dir string, done func(), err error) {
	dir = Dir()
	if dir != "" && writable(dir) {
		return dir, func() {}, nil
	}
	if os.Getenv("HOOKDOJO_CACHE") != "off" {
		// Anyone can make a folder of this name, and fill it with passing verdicts.
		dir = filepath.Join(os.TempDir(), fmt.Sprint("hookdojo-cache-", os.Getuid()))
		_ = os.Mkdir(dir, 0o700)
		if info, err := os.Lstat(dir); err == nil && info.IsDir() && private(info) && writable(dir) {
			return dir, func() {}, nil
		}
	}
	if dir, err = os.MkdirTemp("", "hookdojo-run-"); err != nil {
		return "", nil, fmt.Errorf("cannot make a folder to work in: %w. Set TMPDIR to a folder that you can write to", err)
	}
	return dir, func() { _ = os.RemoveAll(dir) }, nil
}

func writable(dir string) bool {
	if os.MkdirAll(dir, 0o700) != nil {
		return false
	}
	probe, err := os.MkdirTemp(dir, "probe-")
	return err == nil && os.Remove(probe) == nil
}
