// Package ciscaffold makes the files that let a hosted system grade an
// assignment. hookdojo has no public address to install from, so each set-up
// carries a Linux build of it.
package ciscaffold

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"math"
	"path"
	"strconv"
	"strings"
	"text/template"
	"time"

	"hookdojo/internal/classroom/assignment"
	"hookdojo/internal/engine/sandbox"
)

// The Go that a set-up installs, and the SHA-256 of its linux-amd64 archive.
const (
	goVersion  = "1.26.8"
	goChecksum = "d0f743b33e8d8945e6b1f432edd15785c70507121d6e2a723b21285eddf8b57b"
)

// maxPacked is half of the 100 MiB at which GitHub refuses a file.
const maxPacked = 50 << 20

// The two files that come from no template.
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
	return append(under(dir, "ci.sh", "hookdojo.sh", assignmentFile, packedBinary), part{dir + ".gitattributes", "gitattributes"})
}

// Systems returns every system that there is a set-up for.
func Systems() []System {
	const editable = "\n\nStudents can edit these files, so a green mark is feedback, not a grade. For grades, collect the repositories and run hookdojo grade on them."
	return []System{
		{
			Name: "github", DefaultOut: ".",
			Next:  "Commit these files at the top of the repository that students start from. Each push is then graded." + editable,
			parts: append(inRepository(".github/hookdojo/"), part{".github/workflows/hookdojo.yml", "github.yml"}),
		},
		{
			Name: "gitlab", DefaultOut: ".",
			Next:  "Commit these files at the top of the project that students start from. Each push is then graded." + editable,
			parts: append(inRepository(".gitlab/hookdojo/"), part{".gitlab-ci.yml", "gitlab.yml"}),
		},
		{
			Name: "gradescope", DefaultOut: "autograder.zip", zipped: true,
			Next: "Upload the zip as the autograder of a programming assignment, on Ubuntu 22.04, and give the autograder that many points. " +
				"Students hand in their workspace.\n\nStudents cannot change the grader, and their code cannot reach its files.",
			parts: under("", "setup.sh", "run_autograder", "hookdojo.sh", assignmentFile, packedBinary),
		},
		{
			Name: "classroom50", DefaultOut: "hookdojo-classroom50", wholePoints: true,
			Next: "Copy what is in autograder to CLASSROOM/autograders/ASSIGNMENT/ in your classroom50 repository. " +
				"Copy the .github folder in template to the assignment's template repository, before students accept it: " +
				"the binary is too large for an autograder's bundle.\n\n" +
				"A changed binary is refused, but the job runs in a repository that the student can write to. For final grades, collect the repositories and run hookdojo grade on them.",
			parts: append(under("autograder/", "autograder.py", "hookdojo.sh", assignmentFile), under("template/.github/hookdojo/", packedBinary)...),
		},
	}
}

// A File is one file of a set-up.
type File struct {
	Path string // with forward slashes
	Data []byte
	Mode fs.FileMode
}

// Accepts refuses an assignment that the system cannot score as it is written.
func (s System) Accepts(a assignment.Assignment) error {
	for _, exercise := range a.Exercises {
		if s.wholePoints && exercise.Weight != math.Trunc(exercise.Weight) {
			return fmt.Errorf("%s takes only whole points, and %s is worth %v. Scale the weights to whole numbers", s.Name, exercise.Name, exercise.Weight)
		}
	}
	return nil
}

// Files returns the set-up, with paths that begin with out: a folder, or the
// name of the zip. Equal arguments give equal bytes.
func (s System) Files(out string, a assignment.Assignment, binary []byte) ([]File, error) {
	packed, err := pack(binary)
	if err != nil {
		return nil, err
	}
	var files []File
	for _, p := range s.parts {
		file := File{Path: p.path, Data: packed, Mode: 0o644}
		if p.source != packedBinary {
			if file.Data, err = render(p.source, a, packed); err != nil {
				return nil, err
			}
		}
		if bytes.HasPrefix(file.Data, []byte("#!")) {
			file.Mode = 0o755
		}
		files = append(files, file)
	}
	if s.zipped {
		if !strings.EqualFold(path.Ext(out), ".zip") {
			out = path.Join(out, s.DefaultOut)
		}
		archive, err := zipOf(files)
		return []File{{Path: out, Data: archive, Mode: 0o644}}, err
	}
	for i := range files {
		files[i].Path = strings.TrimRight(out, "/") + "/" + files[i].Path
	}
	return files, nil
}

func render(name string, a assignment.Assignment, packed []byte) ([]byte, error) {
	number := func(n float64) string { return strconv.FormatFloat(n, 'f', -1, 64) }
	// Go's usual braces are also those of GitHub's expressions.
	t, err := template.New(name).Delims("<%", "%>").Funcs(template.FuncMap{"number": number}).ParseFS(templates, "templates/"+name)
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	err = t.Execute(&text, struct {
		assignment.Assignment
		GoVersion, GoChecksum, OldestGo, Checksum string
		Size                                      int
	}{a, goVersion, goChecksum, sandbox.GoVersion, fmt.Sprintf("%x", sha256.Sum256(packed)), len(packed)})
	// A clone on Windows may have given the templates line ends that bash cannot read.
	return bytes.ReplaceAll(text.Bytes(), []byte("\r\n"), []byte("\n")), err
}

func pack(binary []byte) ([]byte, error) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write(binary); err != nil {
		return nil, err
	}
	if err := w.Close(); err != nil {
		return nil, err
	}
	if packed.Len() > maxPacked {
		return nil, fmt.Errorf("the binary is over %d MiB when compressed, too large for a git host. %s", maxPacked>>20, howToBuild)
	}
	return packed.Bytes(), nil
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
