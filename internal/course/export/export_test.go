package export

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"hookdojo/exercises"
	"hookdojo/internal/base/files"
	"hookdojo/internal/dev/depth"
)

func made(name string, edit func(fstest.MapFS)) (Module, error) {
	e, _ := exercises.Find(name)
	workspace := fstest.MapFS{e.Dir() + "/handler.go": {Data: e.Solution()}}
	if edit != nil {
		edit(workspace)
	}
	return Make(e, workspace, "My Shop")
}

// written returns the folder of an exercise's solution, exported.
func written(t *testing.T, name string) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "my shop")
	m, err := made(name, nil)
	if err == nil {
		err = files.Fill(dir, m.Files)
	}
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

func goIn(t *testing.T, dir string, args ...string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "go", args...)
	cmd.Dir = dir
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("go %s: %v\n%s", args[0], err, output)
	}
}

func TestAnExportPassesItsOwnTests(t *testing.T) {
	depth.NeedsFull(t)
	for _, name := range []string{"ack", "isolation", "receiver", "github", "hubspot", "slack", "standard", "sender", "outbox"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := written(t, name)
			goIn(t, dir, "mod", "tidy", "-diff")
			goIn(t, dir, "test", "-trimpath", "./...")
		})
	}
}

func TestAnExportNeedsNothingOfOurs(t *testing.T) {
	for _, name := range []string{"reconcile", "send"} {
		m, err := made(name, nil)
		if err != nil {
			t.Fatal(err)
		}
		for file, text := range m.Files {
			for _, ours := range []string{"dojo", "grader", "simulation", "a check says"} {
				if strings.Contains(string(text), ours) {
					t.Errorf("%s of %s speaks of %q", file, name, ours)
				}
			}
		}
	}
}

func TestTheLearnersOwnPackagesAndModulesComeAlong(t *testing.T) {
	m, err := made("ack", func(w fstest.MapFS) {
		w["go.mod"] = &fstest.MapFile{Data: []byte("\ufeffmodule mine\r\ngo 1.26.2\r\nrequire (\r\n\tgolang.org/x/sys v0.1.0\r\n\texample.org/lib v1.2.3\r\n)\r\n")}
		w["go.sum"] = &fstest.MapFile{Data: []byte("example.org/lib v1.2.3 h1:x=\n")}
		w["exercises/ack/more.go"] = &fstest.MapFile{Data: []byte("package ack\nimport (_ \"mine/util\"; _ \"mine/exercises/ack/inner\")\nconst q = `SELECT 1 FOR UPDATE SKIP LOCKED`\nconst say = \"dojo/ for update\"")}
		w["exercises/ack/inner/a.go"] = &fstest.MapFile{Data: []byte("package inner")}
		w["util/a.go"] = &fstest.MapFile{Data: []byte("package util")}
	})
	if err != nil {
		t.Fatal(err)
	}
	for file, wants := range map[string][]string{
		"ack/more.go":    {`"example.com/my-shop/util"`, `"example.com/my-shop/ack/inner"`, "`SELECT 1 `", `"dojo/ for update"`},
		"ack/inner/a.go": {"inner"}, "util/a.go": {"util"},
		"go.mod": {"module example.com/my-shop", "go 1.26.2", "example.org/lib v1.2.3", "golang.org/x/sys v0.5"},
		"go.sum": {"example.org/lib", "go-sqlite3"},
	} {
		for _, want := range wants {
			if !strings.Contains(string(m.Files[file]), want) {
				t.Errorf("%s lacks %s:\n%s", file, want, m.Files[file])
			}
		}
	}
	if len(m.Notes) != 1 || !strings.HasPrefix(m.Notes[0], "exercises/ack/more.go:3: FOR UPDATE") {
		t.Errorf("the notes are %q", m.Notes)
	}
	_, err = made("ack", func(w fstest.MapFS) {
		w["exercises/ack/more.go"] = &fstest.MapFile{Data: []byte("package ack\nconst q = `LOCK TABLE seen`")}
	})
	if !strings.Contains(fmt.Sprint(err), "more.go:2 has a statement that only Postgres runs") {
		t.Errorf("got %v", err)
	}
}

// The grader's tests prove the simulation against this very driver.
func TestTheDriverIsTheOneThatHookdojoUses(t *testing.T) {
	ours, err := os.ReadFile("../../../go.sum")
	if err != nil {
		t.Fatal(err)
	}
	theirs, _ := templates.ReadFile("templates/go.sum.txt")
	for line := range strings.Lines(string(theirs)) {
		if strings.Contains(line, "ncruces") && !strings.Contains(string(ours), strings.TrimSpace(line)) {
			t.Errorf("hookdojo's go.sum lacks %s", line)
		}
	}
}

func TestTheReadmeNamesWhatAnExerciseLeftOut(t *testing.T) {
	gaps := []string{"checks no signature", "a signature's age", "several signatures", "duplicates"}
	for name, want := range map[string]string{"ack": "ynny", "verify": "nyyy", "replay": "nnyy", "atomic": "nnnn", "github": "nnnn"} {
		m, err := made(name, nil)
		for i, gap := range gaps {
			if named := strings.Contains(string(m.Files["README.md"]), gap); err != nil || named != (want[i] == 'y') {
				t.Errorf("%s: %q is named: %t, %v", name, gap, named, err)
			}
		}
	}
}
