package sandbox

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func staged(t *testing.T, files map[string]string) *stage {
	t.Helper()
	src := mustLoad(t, files)
	if _, err := src.FindGo(t.Context()); err != nil {
		t.Fatal(err)
	}
	st, err := newStage(src.marked(), Receiver())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(st.remove)
	return st
}

// learn builds twice, since the first build may have libraries to compile.
func learn(t *testing.T, files map[string]string) {
	t.Helper()
	for range 2 {
		wantMatch(t, outcome(t, files), "built")
	}
}

func TestTheShortcutBuildsTheSameBytesAsTheGoCommand(t *testing.T) {
	if testing.Short() {
		t.Skip("needs builds")
	}
	t.Setenv("HOOKDOJO_CACHE", t.TempDir())
	spaced := filepath.Join(t.TempDir(), "a folder")
	if err := os.Mkdir(spaced, 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("TMPDIR", spaced)
	for _, goMod := range []string{GoMod, "module dojo\ngo 1.21"} { // the second changes both the language and GODEBUG
		edition := func(n int) map[string]string {
			return map[string]string{"go.mod": goMod, "ex/a.go": blankHandler, "ex/B.go": fmt.Sprintf(`package ex
				import ("runtime"; "time")
				var later []func()
				func init() {
					for i := 0; i < %d; i++ { later = append(later, func() { println(i, runtime.GOROOT()); time.LoadLocation("") }) }
					later[0]()
				}`, n)}
		}
		learn(t, edition(1))
		direct, usual := staged(t, edition(2)), staged(t, edition(2))
		if !findShortcut(t.Context(), direct).take(t.Context(), usualBuildLimits()) {
			t.Fatalf("no shortcut after an edit, with %q", goMod)
		}
		if err := runGoBuild(t.Context(), usual, Receiver(), usualBuildLimits()); err != nil {
			t.Fatal(err)
		}
		got, _ := os.ReadFile(direct.output())
		want, err := os.ReadFile(usual.output())
		if err != nil || !bytes.Equal(got, want) {
			t.Errorf("with %q the programs differ: %d and %d bytes, %v", goMod, len(got), len(want), err)
		}
	}
}

func TestTheShortcutLeavesEveryChoiceToTheGoCommand(t *testing.T) {
	if testing.Short() {
		t.Skip("needs builds")
	}
	cacheDir := t.TempDir()
	t.Setenv("HOOKDOJO_CACHE", cacheDir)
	with := func(name, text string) map[string]string {
		files := map[string]string{"ex/a.go": blankHandler, "ex/b.go": "package ex\n"}
		files[name] = text
		return files
	}
	known := with("go.mod", GoMod)
	learn(t, known)
	for name, files := range map[string]map[string]string{
		"an internal library": with("ex/b.go", `package ex; import _ "internal/abi"`),
		"a setting of main's": with("ex/b.go", "//go:debug panicnil=1\npackage ex\n"),
		"another system":      with("ex/b_linux.go", "package ex"),
		"another language":    with("go.mod", "module dojo\ngo 1.22"),
		"a compile error":     with("ex/b.go", "package ex\nvar _ = missing"),
	} {
		if findShortcut(t.Context(), staged(t, files)).take(t.Context(), usualBuildLimits()) {
			t.Errorf("the shortcut built code with %s", name)
		}
	}

	// Go trims its cache, so a remembered library may be gone.
	short := findShortcut(t.Context(), staged(t, known))
	file := filepath.Join(cacheDir, short.cacheFile())
	list, _ := os.ReadFile(file)
	if err := os.WriteFile(file, bytes.ReplaceAll(list, []byte("-d\n"), []byte("-gone\n")), 0o600); err != nil || short.take(t.Context(), usualBuildLimits()) {
		t.Fatalf("the list was not spoiled: %v", err)
	}
	wantMatch(t, outcome(t, known), "built")
	if !short.take(t.Context(), usualBuildLimits()) {
		t.Error("the list was not renewed")
	}
}

func TestATranscriptCountsLibrariesAndKeepsComplaints(t *testing.T) {
	const complaint = "# dojo/ex\nex/a.go:1:1: wrong\n\thave\nno end of line"
	said := "WORK=/a b\nruntime\nnet/http\r\ndojo/shop\nexample.com/mine\n" + strings.Replace(complaint, "\n", "\nexample.com/x/v2\n", 1)
	for size := 1; size <= len(said); size++ {
		compiled := 0
		src := &Source{main: goMod{path: "dojo"}, replacements: []goMod{{path: "example.com/mine"}}, OnLibrary: func(n int) { compiled = n }}
		script := transcript{src: src}
		for piece := range slices.Chunk([]byte(said), size) {
			_, _ = script.Write(piece)
		}
		if script.String() != complaint || compiled != 3 {
			t.Fatalf("in pieces of %d: %d libraries, and %q", size, compiled, &script)
		}
	}
}
