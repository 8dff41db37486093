package ciscaffold

import (
	"bytes"
	"debug/elf"
	"go/version"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"hookdojo/internal/classroom/assignment"
	"hookdojo/internal/dev/depth"
	"hookdojo/internal/engine/sandbox"
)

func TestThePinnedGoCanGrade(t *testing.T) {
	if version.Compare("go"+goVersion, "go"+sandbox.GoVersion) < 0 {
		t.Errorf("set-ups pin Go %s, and grading needs %s", goVersion, sandbox.GoVersion)
	}
}

func TestTheBundledAssignmentIsTheGivenOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := assignment.Usual()
		want.Seed, want.Exercises = rapid.Uint64().Draw(t, "seed"), want.Exercises[:rapid.IntRange(1, 5).Draw(t, "exercises")]
		for i := range want.Exercises {
			want.Exercises[i].Weight = float64(rapid.IntRange(1, 1e8).Draw(t, "hundredths")) / 100
		}
		if rapid.Bool().Draw(t, "modules") {
			want.Modules = []string{"example.com/a/v2@v2.0.1", "example.com/b@v3.0.0+incompatible"}
		}
		if rapid.Bool().Draw(t, "challenge") {
			want.Level = "async"
			want.Exercises[0].Name = "challenge"
		}
		text, err := render(assignmentFile, Request{Assignment: want}, packed{})
		if err != nil {
			t.Fatal(err)
		}
		if got, err := assignment.Parse(text, nil); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("read back %+v, %v", got, err)
		}
	})
}

func TestClassroom50GetsNoFileThatItRefuses(t *testing.T) {
	system := Systems()[3]
	for _, size := range []int{maxInBundle, maxInBundle + 1, 14 << 20} {
		total := 0
		for _, file := range system.place(packed{data: make([]byte, size)}, Request{}).Files {
			total += len(file.Data)
			if inTemplate := strings.HasPrefix(file.Path, "template/"); inTemplate && (len(file.Data) >= 1e6 || size == maxInBundle) || len(file.Data) > 10<<20 {
				t.Errorf("of %d bytes, %s has %d", size, file.Path, len(file.Data))
			}
		}
		if total != size {
			t.Errorf("the pieces of %d bytes add up to %d", size, total)
		}
	}
}

func TestNoFileInARepositoryIsOverAMegabyte(t *testing.T) {
	binary := bytes.Repeat([]byte("0123456"), 2<<20)
	for _, system := range Systems()[:2] {
		var joined []byte
		for _, file := range system.place(packed{data: binary}, Request{}).Files {
			joined = append(joined, file.Data...)
			if len(file.Data) >= 1e6 {
				t.Errorf("%s has %d bytes", file.Path, len(file.Data))
			}
		}
		if !bytes.Equal(joined, binary) {
			t.Errorf("the pieces for %s are not the binary", system.Name)
		}
	}
}

func TestWhatABinaryMayNeed(t *testing.T) {
	for _, c := range []struct{ loader, library, symbol, refusal string }{
		{glibcLoader, "libc.so.6", "GLIBC_2.2.5", ""},
		{glibcLoader, "libc.so.6", "GLIBC_2.35", ""},
		{glibcLoader, "libc.so.6", "GLIBC_2.38", "glibc 2.38"},
		{glibcLoader, "libtsan.so.2", "", "libtsan"},
		{"/lib/ld-musl-x86_64.so.1", "libc.so.6", "", "musl"},
	} {
		err := checkNeeds(c.loader, []string{c.library}, []elf.ImportedSymbol{{Version: c.symbol}})
		if (err == nil) != (c.refusal == "") || err != nil && !strings.Contains(err.Error(), c.refusal) {
			t.Errorf("%+v gave %v", c, err)
		}
	}
}

func TestAnUnsuitableBinaryIsBuiltOnlyInAClone(t *testing.T) {
	depth.NeedsFull(t)
	dir, built := t.TempDir(), false
	put := func(name, text string) {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	put("hookdojo.exe", "MZ")
	find := func() ([]byte, error) {
		return FindBinary(t.Context(), filepath.Join(dir, "hookdojo.exe"), filepath.Join(dir, "below"), func() { built = true })
	}
	if _, err := find(); built || err == nil || !strings.Contains(err.Error(), "GOOS=linux GOARCH=amd64 go build") {
		t.Errorf("outside a clone, got %v", err)
	}
	if testing.Short() {
		return
	}
	put("go.mod", "module hookdojo\n")
	put("main.go", "package main\nfunc main() {}\n")
	if binary, err := find(); !built || err != nil || !strings.HasPrefix(string(binary), elf.ELFMAG) {
		t.Errorf("inside a clone, got %v", err)
	}
}

func TestWriteLosesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	file := func(path, text string) File { return File{Path: path, Data: []byte(text), Mode: 0o644} }
	for range 2 {
		if _, err := Write([]File{file("a b/ci.yml", "1")}, false); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := Write([]File{file("new", "x"), file("a b/ci.yml", "2")}, false); err == nil || exists("new") {
		t.Fatalf("without force, got %v", err)
	}
	for _, text := range []string{"2", "3"} {
		if backups, err := Write([]File{file("a b/ci.yml", text)}, true); err != nil || len(backups) != 1 {
			t.Fatalf("with force, got %v, %v", backups, err)
		}
	}
	for _, want := range []File{file("a b/ci.yml.backup-1", "1"), file("a b/ci.yml.backup-2", "2"), file("a b/ci.yml", "3")} {
		if !holds(want) {
			t.Errorf("%s does not hold %s", want.Path, want.Data)
		}
	}
}

func TestThePiecesAreListedInOneLine(t *testing.T) {
	setup := Setup{Files: append(inPieces("ci/", make([]byte, 11*maxPiece)), File{Path: "ci/hookdojo.sh"})}
	if got, want := filepath.ToSlash(strings.Join(setup.Listing(), "; ")), "ci/hookdojo.1 to .11; ci/hookdojo.sh"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
