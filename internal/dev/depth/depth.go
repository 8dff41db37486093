// Package depth tells a test how much to do. There are three depths: -short,
// the usual one, and the full one that .ci/run asks for.
package depth

import (
	"os"
	"path/filepath"
	"testing"

	"hookdojo/internal/base/cache"
	"hookdojo/internal/engine/sandbox"
)

// Full reports whether HOOKDOJO_TEST is "full".
func Full() bool { return os.Getenv("HOOKDOJO_TEST") == "full" }

// NeedsFull skips a slow test whose ground the usual run covers in part.
func NeedsFull(t *testing.T) {
	t.Helper()
	if !Full() {
		t.Skip("runs with HOOKDOJO_TEST=full")
	}
}

// NewCache returns a cache folder with no verdicts. It has the machine's list of
// functions that run, without which every program would be compiled whole.
func NewCache(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, sandbox.SeenFile), cache.Read(sandbox.SeenFile), 0o600); err != nil {
		t.Fatal(err)
	}
	return dir
}
