// Package ciscaffold makes the files that let a hosted system grade an
// assignment. hookdojo has no public address to install from, so each set-up
// carries a Linux build of it, or fetches one from an address of the teacher's.
package ciscaffold

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/sha256"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/template"
	"time"

	"hookdojo/internal/classroom/assignment"
	"hookdojo/internal/classroom/pack"
	"hookdojo/internal/engine/sandbox"
)

// The Go that a set-up installs, and the SHA-256 of its linux-amd64 archive.
const (
	goVersion  = "1.26.8"
	goChecksum = "d0f743b33e8d8945e6b1f432edd15785c70507121d6e2a723b21285eddf8b57b"
)

const (
	packedBinary   = "hookdojo.gz"
	assignmentFile = "assignment.yaml"
)

//go:embed templates
var templates embed.FS

// A System is a place where submissions are graded.
type System struct {
	Name       string
	DefaultOut string
	Next       string // what the teacher does with the files

	zipped      bool
	wholePoints bool
	parts       []part
	// binaryDir is the folder of the packed binary, if there is no URL for it.
	binaryDir string
	// bundled says that binaryDir is the teacher's, and of limited size. Otherwise it is in the students' repository.
	bundled bool
}

// A part is a file of a set-up, and the template that makes it.
type part struct{ path, source string }

func under(dir string, names ...string) (parts []part) {
	for _, name := range names {
		parts = append(parts, part{dir + name, name})
	}
	return parts
}

// inRepository is what a student's own repository holds for its CI job.
func inRepository(dir string) []part {
	return append(under(dir, "ci.sh", "hookdojo.sh", assignmentFile), part{dir + ".gitattributes", "gitattributes"})
}

// Systems returns every system that there is a set-up for.
func Systems() []System {
	const editable = "\n\nStudents can edit these files, so a green mark is feedback, not a grade. For grades, collect the repositories and run hookdojo grade on them."
	return []System{
		{
			Name: "github", DefaultOut: ".", binaryDir: ".github/hookdojo/",
			Next:  "Commit these files at the top of the repository that students start from. Each push is then graded." + editable,
			parts: append(inRepository(".github/hookdojo/"), part{".github/workflows/hookdojo.yml", "github.yml"}),
		},
		{
			Name: "gitlab", DefaultOut: ".", binaryDir: ".gitlab/hookdojo/",
			Next:  "Commit these files at the top of the project that students start from. Each push is then graded." + editable,
			parts: append(inRepository(".gitlab/hookdojo/"), part{".gitlab-ci.yml", "gitlab.yml"}),
		},
		{
			Name: "gradescope", DefaultOut: "autograder.zip", zipped: true,
			Next: "Upload the zip as the autograder of a programming assignment, on Ubuntu 22.04, and give the autograder that many points. " +
				"Students hand in their workspace.\n\nStudents cannot change the grader, and their code cannot reach its files.",
			parts: under("", "setup.sh", "run_autograder", "hookdojo.sh", assignmentFile),
		},
		{
			Name: "classroom50", DefaultOut: "hookdojo-classroom50", wholePoints: true, binaryDir: "autograder/", bundled: true,
			Next: "Copy what is in autograder to CLASSROOM/autograders/ASSIGNMENT/ in your classroom50 repository.\n\n" +
				"Students cannot change the grader, but the job runs in a repository that the student can write to. For final grades, collect the repositories and run hookdojo grade on them.",
			parts: under("autograder/", "autograder.py", "hookdojo.sh", assignmentFile),
		},
	}
}

// A File is one file of a set-up.
type File struct {
	Path string // with forward slashes
	Data []byte
	Mode fs.FileMode

	piece int // its number, if it is a piece of the binary
}

// A Request is what a teacher asks of a system.
type Request struct {
	assignment.Assignment
	Out string // a folder, or the name of the zip
	// BinaryURL, if set, is where the teacher will put the packed binary.
	BinaryURL string
}

// plainURL has nothing that a shell would read inside single quotes.
var plainURL = regexp.MustCompile(`^https://[\w.-]+(:\d+)?/[\w.~:/?@!$&()*+,;=%-]+$`)

// Accepts refuses what the system cannot do as it is asked.
func (s System) Accepts(r Request) error {
	switch {
	case r.BinaryURL == "":
	case s.zipped:
		return fmt.Errorf("%s takes the binary in its zip, which no student gets. Leave --binary-url out", s.Name)
	case !plainURL.MatchString(r.BinaryURL):
		return errors.New("--binary-url must be the https address of a file, such as https://example.edu/cs1/hookdojo.gz, with any space or quote percent-encoded")
	}
	for _, exercise := range r.Exercises {
		if s.wholePoints && exercise.Weight != math.Trunc(exercise.Weight) {
			return fmt.Errorf("%s takes only whole points, and %s is worth %v. Scale the weights to whole numbers", s.Name, exercise.Name, exercise.Weight)
		}
	}
	return nil
}

// A Setup is the files for a system, and what the teacher does with them.
type Setup struct {
	Files []File
	Next  string
}

// Make returns the set-up, with paths that begin with r.Out. Equal arguments give equal bytes.
func (s System) Make(ctx context.Context, r Request, binary []byte) (Setup, error) {
	packed, err := compress(ctx, binary, s.bundled && r.BinaryURL == "")
	if err != nil {
		return Setup{}, err
	}
	setup := s.place(packed, r)
	for _, p := range s.parts {
		file := File{Path: p.path, Mode: 0o644}
		if file.Data, err = render(p.source, r, packed); err != nil {
			return Setup{}, err
		}
		if bytes.HasPrefix(file.Data, []byte("#!")) {
			file.Mode = 0o755
		}
		setup.Files = append(setup.Files, file)
		if p.source == assignmentFile {
			setup.Files = append(setup.Files, packFiles(path.Dir(p.path), r.Packs)...)
		}
	}
	if s.zipped {
		if !strings.EqualFold(path.Ext(r.Out), ".zip") {
			r.Out = path.Join(r.Out, s.DefaultOut)
		}
		archive, err := zipOf(setup.Files)
		return Setup{[]File{{Path: r.Out, Data: archive, Mode: 0o644}}, setup.Next}, err
	}
	for i, file := range setup.Files {
		setup.Files[i].Path = strings.TrimRight(r.Out, "/") + "/" + file.Path
	}
	return setup, nil
}

// packFiles leaves the solutions out, since students can read most set-ups.
func packFiles(dir string, packs []pack.Pack) (files []File) {
	for _, p := range packs {
		kept := p.WithoutSolutions()
		for _, name := range slices.Sorted(maps.Keys(kept)) {
			files = append(files, File{Path: path.Join(dir, "packs", p.Name, name), Data: kept[name], Mode: 0o644})
		}
	}
	return files
}

func render(name string, r Request, binary packed) ([]byte, error) {
	number := func(n float64) string { return strconv.FormatFloat(n, 'f', -1, 64) }
	// Go's usual braces are also those of GitHub's expressions.
	t, err := template.New(name).Delims("<%", "%>").Funcs(template.FuncMap{"number": number}).ParseFS(templates, "templates/"+name)
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	err = t.Execute(&text, struct {
		Request
		GoVersion, GoChecksum, OldestGo, Checksum, Unpacker string
		Size, Pieces                                        int
	}{r, goVersion, goChecksum, sandbox.GoVersion, fmt.Sprintf("%x", sha256.Sum256(binary.data)), binary.unpacker, len(binary.data), binary.pieces()})
	// A clone on Windows may have given the templates line ends that bash cannot read.
	return bytes.ReplaceAll(text.Bytes(), []byte("\r\n"), []byte("\n")), err
}

func zipOf(files []File) ([]byte, error) {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for _, file := range files {
		header := &zip.FileHeader{Name: file.Path, Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)}
		header.SetMode(file.Mode)
		entry, err := w.CreateHeader(header)
		if err != nil {
			return nil, err
		}
		if _, err := entry.Write(file.Data); err != nil {
			return nil, err
		}
	}
	err := w.Close()
	return archive.Bytes(), err
}
