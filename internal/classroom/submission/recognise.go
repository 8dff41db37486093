package submission

import (
	"fmt"
	"go/parser"
	"go/token"
	"io"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"hookdojo/internal/base/files"
	"hookdojo/internal/base/textfile"
)

// exerciseOf returns the exercise that a file's folder, package, own name or zip is called after, or "".
func (s *Submission) exerciseOf(src *source, file string) string {
	if folder := strings.ToLower(path.Base(path.Dir(file))); slices.Contains(s.exercises, folder) {
		return folder
	}
	parsed, _ := parser.ParseFile(token.NewFileSet(), "", s.peek(src, file), parser.PackageClauseOnly)
	if name := strings.ToLower(parsed.Name.Name); slices.Contains(s.exercises, name) {
		return name
	}
	// Without New, retry.go is just a helper.
	for _, name := range []string{stem(file), stem(src.name)} {
		if name = strings.ToLower(name); slices.Contains(s.exercises, name) && s.declaresNew(src, file) {
			return name
		}
	}
	return ""
}

var (
	declarationOfNew = regexp.MustCompile(`(?m)^\s*func New\s*\(`)
	buildConstraint  = regexp.MustCompile(`(?m)^//go:build `)
)

// declaresNew is false of a file that a build may leave out.
func (s *Submission) declaresNew(src *source, file string) bool {
	text := s.peek(src, file)
	return declarationOfNew.MatchString(text) && !buildConstraint.MatchString(text)
}

// peek leaves whatever is wrong with a file for the build to report.
func (s *Submission) peek(src *source, name string) string {
	text, err := peek(src.files, name)
	if err != nil && files.IsMachineFault(err) {
		s.note(unreadable(fmt.Sprintf("The file %q", name), err))
	}
	return text
}

// peek returns the start of a file.
func peek(files fs.FS, name string) (string, error) {
	file, err := openOrdinary(files, name)
	if err != nil {
		return "", err
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, 64<<10))
	if text, err := textfile.Decode(start); err == nil {
		return string(text), nil
	}
	return string(start), nil
}

// moduleRoot returns the folder that imports of the code in dir are relative to.
func (src *source) moduleRoot(dir string) string {
	if strings.EqualFold(path.Base(path.Dir(dir)), "exercises") {
		return path.Dir(path.Dir(dir))
	}
	for root := dir; ; root = path.Dir(root) {
		if _, err := fs.Stat(src.files, path.Join(root, "go.mod")); err == nil {
			return root
		}
		if root == "." {
			return path.Dir(dir)
		}
	}
}
