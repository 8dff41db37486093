package cache

import (
	"os"
	"path/filepath"
	"testing"
)

func TestWriteReplacesAndLeavesNothingElse(t *testing.T) {
	t.Setenv("HOOKDOJO_CACHE", filepath.Join(t.TempDir(), "not made yet"))
	if got := Read("a"); got != nil {
		t.Errorf("an empty cache gave %q", got)
	}
	Write("a", []byte("first and longer"))
	Write("a", []byte("second"))
	if got := string(Read("a")); got != "second" {
		t.Errorf("read %q, want second", got)
	}
	if entries, _ := os.ReadDir(Dir()); len(entries) != 1 {
		t.Errorf("the folder holds %v, want only a", entries)
	}
}

func TestNoUsableFolderIsAMiss(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("a", []byte("not the cache's"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"HOME", "XDG_CACHE_HOME", "LocalAppData"} {
		t.Setenv(name, "")
	}
	for _, setting := range []string{"off", "", filepath.Join("a", "under a file")} {
		t.Setenv("HOOKDOJO_CACHE", setting)
		Write("b", []byte("x"))
		if entries, _ := os.ReadDir("."); Read("a") != nil || Read("b") != nil || len(entries) != 1 {
			t.Errorf("HOOKDOJO_CACHE=%q read or wrote the current folder: %v", setting, entries)
		}
	}
}
