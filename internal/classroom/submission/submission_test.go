package submission

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"hookdojo/exercises"
	"hookdojo/internal/engine/sandbox"
)

const (
	usual   = "exercises/ack/handler.go"
	handler = "package ack\nimport _ \"dojo/shop\"\nfunc New() {}\n"
)

// A tree is some files, by path.
type tree map[string]string

func (files tree) write(t *testing.T) string {
	dir := t.TempDir()
	for name, text := range files {
		file := filepath.Join(dir, name)
		must(t, os.MkdirAll(filepath.Dir(file), 0o700))
		must(t, os.WriteFile(file, []byte(text), 0o600))
	}
	return dir
}

func (files tree) zip(extra ...zip.FileHeader) string {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		file, _ := archive.Create(name)
		fmt.Fprint(file, files[name])
	}
	for _, header := range extra {
		_, _ = archive.CreateRaw(&header)
	}
	archive.Close()
	return data.String()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// load returns the source that the grader would build for ack.
func load(path string, onlyExercise bool) (*sandbox.Source, error) {
	return loadEntry(Entry{Path: path}, "ack", onlyExercise)
}

func loadEntry(entry Entry, exercise string, onlyExercise bool) (*sandbox.Source, error) {
	var shelf Shelf
	defer shelf.Close()
	s, err := shelf.Open(entry)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	e, _ := exercises.Find(exercise)
	workspace, _, err := s.Workspace(e, onlyExercise)
	if err != nil {
		return nil, err
	}
	return sandbox.Load(workspace, e.Dir())
}

func TestUntidyWorkLoadsAsTidyWorkDoes(t *testing.T) {
	want, err := load(tree{usual: handler}.write(t), false)
	must(t, err)
	same := func(name, path string) {
		if got, err := load(path, false); err != nil || !bytes.Equal(got.Digest(), want.Digest()) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
	for name, files := range map[string]tree{
		"outer folders":    {"Zoë Ångström/week 1/dojo/" + usual: handler},
		"macOS":            {"dojo/" + usual: handler, "__MACOSX/dojo/" + usual: "junk", "dojo/exercises/ack/._handler.go": "junk", ".DS_Store": ""},
		"letter case":      {"Exercises/ACK/handler.go": handler},
		"no exercises/":    {"ack/handler.go": handler, "verify/handler.go": "package verify"},
		"renamed folder":   {"part 1/handler.go": handler, "part 2/handler.go": "package verify"},
		"lone handler":     {"handler.go": "\ufeff" + handler},
		"flat handlers":    {"handler.go": handler, "handler (1).go": "package verify", "replay.go": "package main\nfunc New() {}"},
		"extras":           {usual: handler, "exercises/ack/a_test.go": "junk", "shop/shop.go": "junk", ".hookdojo/backups/ack/handler.go": handler},
		"a copy beside it": {usual: handler, "old/" + usual: "junk"},
		"renamed module":   {"w/go.mod": "module mine\nreplace a => /", "w/src/ack/handler.go": strings.Replace(handler, "dojo/", "mine/", 1)},
	} {
		same(name, files.write(t))
		zipped := tree{"work.ZIP": files.zip()}.write(t)
		same(name+", zipped", filepath.Join(zipped, "work.ZIP"))
		same(name+", zipped in a folder", zipped)
		same(name+", zipped twice", tree{"outer.zip": tree{"work.zip": files.zip()}.zip()}.write(t))
	}
	for name, files := range map[string]tree{
		"backslashes": {`dojo\`: "", `dojo\exercises\ack\handler.go`: handler},
		"code page":   {"Zo\x89/" + usual: handler},
		"dot slash":   {"./": "", "./" + usual: handler},
		"top folder":  {"/": "", "a/../": "", `b\..`: "", usual: handler},
	} {
		same(name, tree{"work.zip": files.zip()}.write(t))
	}
	same("a file among others' files", filepath.Join(tree{"handler.go": handler, "theirs.go": handler, "go.mod": "junk"}.write(t), "handler.go"))
}

func TestNamelessCodeIsTakenOnlyForTheOnlyExercise(t *testing.T) {
	dir := tree{"main.go": "package main", "retry.go": "package main", "shop/shop.go": "package shop"}.write(t)
	if source, err := load(dir, true); err != nil || source.Files["exercises/ack/main.go"] == nil || source.Files["exercises/ack/retry.go"] == nil {
		t.Errorf("got %v, %v", source, err)
	}
	if _, err := load(dir, false); !strings.Contains(fmt.Sprint(err), `nothing says which exercise "main.go"`) {
		t.Errorf("got %v", err)
	}
}

func wantRefusal(t *testing.T, dir, want string) {
	t.Helper()
	if _, err := load(dir, true); !strings.Contains(fmt.Sprint(err), want) || strings.Contains(fmt.Sprint(err), dir) {
		t.Errorf("got %v, want %q and no path of this machine", err, want)
	}
}

func TestWhatCannotBeGradedIsNamed(t *testing.T) {
	with := func(extra ...zip.FileHeader) tree { return tree{"w.zip": tree{usual: handler}.zip(extra...)} }
	many := func(n int, name string) (headers []zip.FileHeader) {
		for i := range n {
			headers = append(headers, zip.FileHeader{Name: fmt.Sprint(name, i)})
		}
		return headers
	}
	for _, c := range []struct {
		files tree
		want  string
	}{
		{tree{}, "holds no Go file"},
		{tree{"exercises/verify/handler.go": "package verify"}, "There is no Go file in exercises/ack"},
		{tree{"a/" + usual: handler, "b/" + usual: handler + "// mine"}, `Several copies could be ack: "a/exercises/ack", "b/exercises/ack"`},
		{tree{"w.rar": "Rar!"}, `"w.rar" is not a zip`},
		{tree{"w.zip": tree{usual: handler}.zip()[:60]}, "cut short"},
		{tree{"report.pdf": ""}, `no Go file, only "report.pdf"`},
		{tree{"a.zip": tree{"b.zip": tree{"c.zip": with().zip()}.zip()}.zip()}, "3 deep"},
		{with(zip.FileHeader{Name: "../evil.go"}), `leads outside it, "../evil.go"`},
		{with(zip.FileHeader{Name: `a\..\..\evil.go`}), "leads outside it"},
		{with(zip.FileHeader{Name: "/evil.go"}), "leads outside it"},
		{with(zip.FileHeader{Name: `C:\evil.go`}), "leads outside it"},
		{with(zip.FileHeader{Name: usual}), "twice"},
		{with(zip.FileHeader{Name: "secret", Flags: 1}), "password"},
		{with(zip.FileHeader{Name: "huge", UncompressedSize64: 1 << 63}), "unpacks to more than 512 MiB"},
		{with(zip.FileHeader{Name: strings.Repeat("a/", 600)}), "path of more than"},
		{with(many(maxEntries, "f")...), "more than 20000 files"},
		{with(many(200, strings.Repeat("long", 15_000))...), "more than 20000 files"},
		{tree{"w.zip": tree{usual: handler + strings.Repeat(" ", 20<<20)}.zip()}, "over its limit"},
	} {
		wantRefusal(t, c.files.write(t), c.want)
	}
}

func TestLinksAndPipesLeadNowhere(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and named pipes")
	}
	theirs := tree{usual: handler, "go.mod": "module theirs", "lib/lib.go": "package lib"}.write(t)
	for link, want := range map[string]string{usual: "escapes", "go.mod": "escapes", "lib": "escapes", "exercises": "holds no Go file"} {
		dir := tree{usual: "package ack\nimport _ \"dojo/lib\""}.write(t)
		must(t, os.RemoveAll(filepath.Join(dir, link)))
		must(t, os.Symlink(filepath.Join(theirs, link), filepath.Join(dir, link)))
		wantRefusal(t, dir, want)
	}
	for pipe, want := range map[string]string{"exercises/ack/more.go": "not an ordinary file", "lib": "no Go file in the folder lib"} {
		dir := tree{usual: "package ack\nimport _ \"dojo/lib\""}.write(t)
		must(t, exec.Command("mkfifo", filepath.Join(dir, pipe)).Run())
		wantRefusal(t, dir, want)
	}
	zipped := zip.FileHeader{Name: usual}
	zipped.SetMode(fs.ModeSymlink)
	wantRefusal(t, tree{"w.zip": tree{}.zip(zipped)}.write(t), "not an ordinary file")

	class := t.TempDir()
	must(t, os.Symlink(theirs, filepath.Join(class, "copycat")))
	listing, err := List([]string{class}, AsClass)
	must(t, err)
	if _, err := new(Shelf).Open(listing.Entries[0]); !strings.Contains(fmt.Sprint(err), "symbolic link") {
		t.Errorf("a link in a class gave %v", err)
	}
}

func TestList(t *testing.T) {
	two := tree{"b/" + usual: "", "A/ack/handler.go": ""}
	for _, c := range []struct {
		files   tree
		reading Reading
		want    []string // nil for one submission
	}{
		{two, Guess, []string{"A", "b"}},
		{two, AsSubmission, nil},
		{tree{"dojo/" + usual: "", "__MACOSX/dojo/" + usual: "", "notes/a.txt": ""}, Guess, nil},
		{tree{"dojo/" + usual: ""}, AsClass, []string{"dojo"}},
		{tree{"ack/a.go": "", "verify/a.go": ""}, Guess, nil},
		{tree{"go.mod": "", "one/a.go": "", "two/a.go": ""}, Guess, nil},
		{tree{"Zoe\u0308.zip": "", "al.go": "", "idle/a.txt": "", "slack/" + usual: "", "notes.md": "", ".git/a": ""}, Guess, []string{"al", "idle", "slack", "Zo\u00eb"}},
		{tree{"al.zip": "", "al/handler.go": ""}, Guess, []string{"al", "al.zip"}},
	} {
		dir := c.files.write(t)
		listing, err := List([]string{dir}, c.reading)
		var names []string
		for _, entry := range listing.Entries {
			names = append(names, entry.Name)
		}
		if c.want == nil && !listing.Alone || c.want != nil && (listing.Alone || !slices.Equal(names, c.want)) || err != nil {
			t.Errorf("%v gave %q, %v; want %q", c.files, names, err, c.want)
		}
	}
	dir := tree{"al/dojo/" + usual: "", "bo/dojo/" + usual: ""}.write(t)
	al, bo := filepath.Join(dir, "al", "dojo"), filepath.Join(dir, "bo", "dojo")
	if listing, _ := List([]string{bo, al, bo}, Guess); len(listing.Entries) != 2 || listing.Entries[0].Name != "al/dojo" {
		t.Errorf("folders of one name gave %v", listing)
	}
}

func FuzzZipPaths(f *testing.F) {
	f.Add("a/b.go", "a")
	f.Add("./", `..\a.go`)
	f.Add("", "/")
	f.Fuzz(func(t *testing.T, first, second string) {
		data := tree{}.zip(zip.FileHeader{Name: first}, zip.FileHeader{Name: second})
		limits := studentLimits()
		files, err := limits.readZip(strings.NewReader(data), int64(len(data)), "w.zip")
		if err != nil {
			return
		}
		src := &source{files: files}
		_ = new(Submission).scan(src)
		for _, name := range src.goFiles {
			if !fs.ValidPath(name) || strings.Contains(name, `\`) {
				t.Fatalf("found %q", name)
			}
		}
	})
}
