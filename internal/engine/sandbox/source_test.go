package sandbox

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"syscall"
	"testing"
	"testing/fstest"
	"unicode/utf8"

	"golang.org/x/mod/modfile"
)

func tree(files map[string]string) fstest.MapFS {
	fsys := fstest.MapFS{}
	for name, text := range files {
		fsys[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return fsys
}

func TestLoadTakesOnlyWhatTheHandlerNeeds(t *testing.T) {
	src, err := Load(tree(map[string]string{
		"go.mod":           "module example.com/mine\ngo 1.99\ntoolchain go1.99.0\nrequire example.com/a v1.0.0\nreplace example.com/a => ../a\n",
		"go.sum":           "",
		"ex/Handler.GO":    "\ufeffpackage main\r\nimport (_ \"embed\"; \"example.com/mine/lib\"; \"example.com/mine/shop\")\r\n",
		"ex/sql/up.sql":    "",
		"lib/lib.go":       "package lib\nimport \"example.com/mine/ex\"",
		"ex/a_test.go":     "",
		"ex/_old.go":       "",
		"ex/.#handler.go":  "",
		"ex/include.s":     "",
		"shop/shop.go":     "",
		"other/handler.go": "",
	}), "ex")
	if err != nil {
		t.Fatal(err)
	}
	equal(t, "files", fmt.Sprint(slices.Sorted(maps.Keys(src.Files))), "[ex/Handler.go ex/sql/up.sql go.sum lib/lib.go]")
	equal(t, "go.mod", string(src.main.text(toolchain{version: "go1.26.0"})), GoMod+"require \"example.com/a\" v1.0.0\n")
	equal(t, "handler", string(src.Files["ex/Handler.go"]), "package handler\r\nimport (_ \"embed\"; \"dojo/lib\"; \"dojo/shop\")\r\n")
}

func TestLoadRefuses(t *testing.T) {
	many := map[string]string{}
	for i := range maxSourceFiles + 1 {
		many[fmt.Sprintf("ex/f%d.go", i)] = "package ex"
	}
	for _, c := range []struct {
		fsys fstest.MapFS
		want string
	}{
		{tree(nil), "no Go file in ex"},
		{tree(map[string]string{"ex/handler.go.txt": ""}), "no Go file in ex"},
		{tree(map[string]string{"ex/a.go": `package ex; import "dojo/lib"`}), "no Go file in the folder lib"},
		{tree(map[string]string{"ex/a.go": `package ex; import "C"`}), "cgo"},
		{tree(map[string]string{"ex/a.go": "package ex\nconst s = `caf\xe9`"}), "ex/a.go is in an encoding that Go cannot read: line 2"},
		{tree(map[string]string{"ex/a.go": strings.Repeat(" ", maxSourceBytes+1)}), "over its limit"},
		{tree(many), "over its limit"},
		{tree(map[string]string{"go.mod": "module (", "ex/a.go": "package ex"}), "go.mod cannot be read"},
		{fstest.MapFS{"ex/a.go": {Mode: fs.ModeNamedPipe}}, "not an ordinary file"},
	} {
		_, err := Load(c.fsys, "ex")
		if _, ok := errors.AsType[*SourceError](err); !ok || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want a SourceError with %q", err, c.want)
		}
	}
}

func FuzzAdaptKeepsLines(f *testing.F) {
	f.Add("package main\nimport (\n\"mine/shop\"\n`os/signal`\n)\n")
	f.Add("package main\r\nimport `mine/a\r\nb`\r\n")
	f.Add("")
	f.Fuzz(func(t *testing.T, src string) {
		adapted, _ := (&Source{module: "mine"}).adapt([]byte(src))
		equal(t, "lines", strings.Count(string(adapted), "\n"), strings.Count(src, "\n"))
	})
}

// deniedFS refuses to open one file, as the system does to a user without the right.
type deniedFS struct {
	files fs.FS
	name  string
}

func (d deniedFS) Open(name string) (fs.File, error) {
	if name == d.name {
		return nil, &fs.PathError{Op: "open", Path: name, Err: syscall.EACCES}
	}
	return d.files.Open(name)
}

func TestADeniedFileIsNotTheLearnersFault(t *testing.T) {
	files := tree(map[string]string{"go.mod": GoMod + "require example.com/a v1.0.0", "go.sum": "", "ex/a.go": `package ex; import _ "embed"`, "ex/a.txt": ""})
	for _, name := range []string{"go.mod", "go.sum", "ex", "ex/a.go", "ex/a.txt"} {
		_, err := Load(deniedFS{files, name}, "ex")
		if _, blamed := errors.AsType[*SourceError](err); blamed || !errors.Is(err, fs.ErrPermission) || !strings.Contains(err.Error(), name) {
			t.Errorf("%s: got %#v, want the system's error and the name", name, err)
		}
	}
}

func TestALegacyByteIsReadOnlyInAComment(t *testing.T) {
	for text, readable := range map[string]bool{
		"// Jos\xe9\npackage p /* \x95\x5c */": true, "package p\nconst s = \"Jos\xe9\"": false, "package p\nvar jos\xe9 int": false,
	} {
		source, err := Load(fstest.MapFS{"p/p.go": {Data: []byte(text)}}, "p")
		if readable && (err != nil || !utf8.Valid(source.Files["p/p.go"])) || !readable && !strings.Contains(fmt.Sprint(err), "encoding") {
			t.Errorf("%q gave %v", text, err)
		}
	}
}

// What a build keeps of a go.mod is a go.mod, and leads nowhere outside the workspace.
func FuzzGoMod(f *testing.F) {
	f.Add(GoMod + "require example.com/lib v0.0.0\nreplace example.com/lib => ./lib\ngodebug panicnil=1\nexclude example.com/a v1.0.0\n")
	f.Add("module mine\ngo 1.21\nrequire lib v1.0.0\nreplace lib v1.0.0 => ../lib\ntoolchain go1.99.0\n")
	f.Fuzz(func(t *testing.T, text string) {
		src, err := Load(tree(map[string]string{"go.mod": text, "ex/a.go": "package ex", "lib/go.mod": text}), "ex")
		if err != nil {
			return
		}
		kept := src.main.text(toolchain{version: "go" + usualGoLine})
		file, err := modfile.Parse("go.mod", kept, nil)
		if err != nil {
			t.Fatalf("%v in\n%s", err, kept)
		}
		for _, replaced := range file.Replace {
			if replaced.New.Version == "" && replaced.New.Path != "./lib" {
				t.Fatalf("it leads to %s", replaced.New.Path)
			}
		}
	})
}
