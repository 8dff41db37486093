// Package cache keeps files that only save time. Its folder can be deleted at
// any moment, and a file that cannot be read or written is simply a miss.
package cache

import (
	"os"
	"path/filepath"

	"hookdojo/internal/base/files"
)

// Dir returns the cache's folder: $HOOKDOJO_CACHE, or else hookdojo in the
// user's cache folder. It is empty if there is none, or HOOKDOJO_CACHE is "off".
func Dir() string {
	switch dir := os.Getenv("HOOKDOJO_CACHE"); dir {
	case "off":
		return ""
	case "":
		if base, err := os.UserCacheDir(); err == nil {
			return filepath.Join(base, "hookdojo")
		}
		return ""
	default:
		return dir
	}
}

// Read returns a file of the cache, or nil.
func Read(name string) []byte {
	if Dir() == "" {
		return nil
	}
	data, _ := os.ReadFile(filepath.Join(Dir(), name))
	return data
}

// Write replaces a file of the cache, so that a reader sees all of it or none.
func Write(name string, data []byte) {
	if Dir() != "" {
		_ = files.Replace(filepath.Join(Dir(), name), data, 0o600) // at worst, a miss next time
	}
}
