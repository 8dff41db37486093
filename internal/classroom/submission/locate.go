package submission

import (
	"fmt"
	"go/parser"
	"go/token"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"hookdojo/exercises"
	"hookdojo/internal/base/textfile"
)

// Workspace returns the submission as a workspace that has e's code in the
// usual place. If e is the only exercise asked for, code that names no exercise
// is taken for it. An error other than [ErrDenied] is a message for the student.
func (s *Submission) Workspace(e exercises.Exercise, onlyExercise bool) (fs.FS, error) {
	// From the surest sign to the least sure.
	signs := []func(file string) bool{
		func(file string) bool { return path.Dir(file) == e.Dir() },
		func(file string) bool { return strings.HasSuffix("/"+strings.ToLower(path.Dir(file)), "/"+e.Dir()) },
		func(file string) bool { return s.exerciseOf(file) == e.Name },
		func(file string) bool {
			return onlyExercise && s.exerciseOf(file) == "" && !strings.EqualFold(path.Base(path.Dir(file)), "shop")
		},
	}
	for _, sign := range signs {
		var files, dirs []string
		for _, file := range s.goFiles {
			if sign(file) {
				files = append(files, file)
				dirs = append(dirs, path.Dir(file))
			}
		}
		slices.Sort(dirs)
		dirs = slices.Compact(dirs)
		if len(dirs) > 1 {
			return nil, refuse("Several folders could hold %s: %s. Keep one, as %s.", e.Name, some(dirs), e.Dir())
		} else if len(dirs) == 1 {
			return view{files: s.files, root: s.moduleRoot(dirs[0]), usual: e.Dir(), actual: dirs[0], hidden: s.othersBeside(files, e.Name)}, nil
		}
	}
	if s.denied != nil { // the code may be there
		return nil, s.denied
	}
	if loose := slices.DeleteFunc(slices.Clone(s.goFiles), func(file string) bool { return path.Dir(file) != "." || s.exerciseOf(file) != "" }); len(loose) > 0 {
		return nil, refuse("There is no Go file in %s, and nothing says which exercise %s is for. Put each handler in exercises/NAME, or begin it with `package NAME`.", e.Dir(), some(loose))
	}
	return nil, refuse("There is no Go file in %s. Hand in the handler as %s/handler.go.", e.Dir(), e.Dir())
}

// exerciseOf returns the exercise that a file's folder, package or own name is called after, or "".
func (s *Submission) exerciseOf(file string) string {
	if folder := strings.ToLower(path.Base(path.Dir(file))); slices.Contains(s.exercises, folder) {
		return folder
	}
	text := s.peek(file)
	parsed, _ := parser.ParseFile(token.NewFileSet(), "", text, parser.PackageClauseOnly)
	if name := strings.ToLower(parsed.Name.Name); slices.Contains(s.exercises, name) {
		return name
	}
	// Without New, retry.go is just a helper.
	stem := strings.ToLower(strings.TrimSuffix(path.Base(file), path.Ext(file)))
	if slices.Contains(s.exercises, stem) && strings.Contains(text, "func New(") {
		return stem
	}
	return ""
}

// peek returns the start of a file. Whatever is wrong with it is left for the build to report.
func (s *Submission) peek(name string) string {
	file, err := openOrdinary(s.files, name)
	if err != nil {
		s.noteDenied(unreadable(fmt.Sprintf("The file %q", name), err))
		return ""
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, 64<<10))
	if text, err := textfile.Decode(start); err == nil {
		return string(text)
	}
	return string(start)
}

// othersBeside returns the names of the Go files in the same folder as mine that are other exercises'.
func (s *Submission) othersBeside(mine []string, exercise string) (names []string) {
	for _, file := range s.goFiles {
		if path.Dir(file) != path.Dir(mine[0]) || slices.Contains(mine, file) {
			continue
		}
		if other := s.exerciseOf(file); other != "" && other != exercise {
			names = append(names, path.Base(file))
		}
	}
	return names
}

// moduleRoot returns the folder that imports of the code in dir are relative to.
func (s *Submission) moduleRoot(dir string) string {
	if strings.EqualFold(path.Base(path.Dir(dir)), "exercises") {
		return path.Dir(path.Dir(dir))
	}
	for root := dir; ; root = path.Dir(root) {
		if _, err := fs.Stat(s.files, path.Join(root, "go.mod")); err == nil {
			return root
		}
		if root == "." {
			return path.Dir(dir)
		}
	}
}
