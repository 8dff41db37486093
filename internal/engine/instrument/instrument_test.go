package instrument

import (
	"bytes"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"hookdojo/internal/engine/guest"
)

// mark returns the marked source, or false if it does not parse.
func mark(source []byte) ([]byte, bool) {
	const name = "p/p.go"
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, name, source, parser.SkipObjectResolution)
	if err != nil {
		return nil, false
	}
	if marked := Files(fset, []*ast.File{file}, map[string][]byte{name: source})[name]; marked != nil {
		return marked, true
	}
	return source, true
}

func awkward(tb testing.TB) []byte {
	tb.Helper()
	source, err := os.ReadFile("testdata/awkward.go.txt")
	if err != nil {
		tb.Fatal(err)
	}
	return source
}

func TestMarkedSourceStillCompiles(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a build")
	}
	marked, _ := mark(awkward(t))
	files := guest.Bridge()
	files["p/p.go"] = marked
	files["go.mod"] = []byte("module " + guest.Module + "\ngo 1.26\n")
	dir := t.TempDir()
	for name, data := range files {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, data, 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	build := exec.Command("go", "build", "./p")
	build.Dir = dir
	if out, err := build.CombinedOutput(); err != nil || !bytes.Contains(marked, []byte(watch)) {
		t.Errorf("%v: %s\n%s", err, out, marked)
	}
}

func TestOnlySharedMemoryIsMarked(t *testing.T) {
	for body, want := range map[string]string{
		"n := 0; n++; return n":                        "",
		"return fixed":                                 "",
		"n := 0; go func() { n++ }(); return 0":        "Wrote(&n,",
		"total++; return 0":                            "Wrote(&total,",
		"seen[1] = true; return 0":                     "WroteKey(seen,",
		"_ = seen[1]; return 0":                        "Reads(seen,",
		"total = <-make(chan int); return total":       "Read(&total,",
		"for n := 0; n < fixed; n++ {}; return 0":      "Turn(",
		"var p struct{ n int }; p.n = 1; return p.n":   "",
		"p := new(struct{ n int }); p.n = 1; return 0": "Wrote(&p.n,",
	} {
		marked, _ := mark([]byte("package p\nvar total, fixed int\nvar seen map[int]bool\nfunc f() int { " + body + " }"))
		if want == "" && bytes.Contains(marked, []byte(watch)) || !strings.Contains(string(marked), want) {
			t.Errorf("want %q, or no mark if that is empty, in\n%s", want, marked)
		}
	}
}

func TestOnlyWhatCanBlowUpMayBeCostly(t *testing.T) {
	var doubling strings.Builder
	for i := range 20 {
		fmt.Fprintf(&doubling, "type T%d = struct{ a, b T%d }\n", i+1, i)
	}
	for source, want := range map[string]bool{
		doubling.String(): true,
		"var v " + strings.Repeat("struct{ a, b ", 20) + "int" + strings.Repeat("}", 20): true,
		"func pair[T any](x T) (p struct{ a, b T }) { return }":                          true,
		"func all[T any](next func(*T)) ([]T, error) { return nil, nil }":                false,
		"type job struct{ next *job; a, b int }\nconst n, m = 1, 2 * n":                  false,
	} {
		file, err := parser.ParseFile(token.NewFileSet(), "", "package p\n"+source, 0)
		if err != nil || MayBeCostly([]*ast.File{file}) != want {
			t.Errorf("want %t of %s: %v", want, source, err)
		}
	}
}

func FuzzMarksKeepEveryLine(f *testing.F) {
	f.Add(awkward(f))
	f.Add([]byte("package p\nvar m map[int]int\nfunc f() { m[\n1]++; copy(); append(); goto a; a: for {} }"))
	f.Fuzz(func(t *testing.T, source []byte) {
		marked, parses := mark(source)
		if newline := []byte("\n"); parses && bytes.Count(marked, newline) != bytes.Count(source, newline) {
			t.Errorf("the lines have moved in\n%s", marked)
		}
	})
}
