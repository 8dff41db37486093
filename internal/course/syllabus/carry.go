package syllabus

import (
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"slices"
	"strings"

	"hookdojo/exercises"
	"hookdojo/internal/course/workspace"
)

// CarryOver starts an exercise from the learner's code for another. It returns the folder that the exercise's own work was backed up in, if any.
func CarryOver(w *workspace.Workspace, from, to exercises.Exercise) (backup string, err error) {
	switch {
	case from.Name == to.Name:
		return "", fmt.Errorf("%s cannot start from itself. Name an earlier exercise", to.Name)
	case from.Suite().Role != to.Suite().Role:
		return "", fmt.Errorf("one of %s and %s receives and the other sends. Name an exercise of the same kind", from.Name, to.Name)
	}
	names, _ := fs.Glob(w.FS(), from.Dir()+"/*.go") // the pattern is sound
	var files []workspace.File
	for _, name := range names {
		if !workspace.IsSource(path.Base(name)) {
			continue
		}
		text := w.Text(name)
		file, err := parser.ParseFile(token.NewFileSet(), "", text, parser.PackageClauseOnly)
		if err != nil || text == nil {
			return "", fmt.Errorf("%s cannot be read as Go. See what hookdojo check %s says", w.Display(name), from.Name)
		}
		start, end := file.Name.Pos()-file.FileStart, file.Name.End()-file.FileStart
		pkg := to.Name
		if strings.HasSuffix(file.Name.Name, "_test") {
			pkg += "_test"
		}
		head := strings.Replace(string(text[:start]), "Package "+file.Name.Name, "Package "+pkg, 1)
		files = append(files, workspace.File{Path: path.Join(to.Dir(), path.Base(name)), Data: slices.Concat([]byte(head+pkg), text[end:])})
	}
	if len(files) == 0 {
		return "", fmt.Errorf("%s has no Go file. hookdojo init puts its starter back", w.Display(from.Dir()))
	}
	return w.StartOver(to.Dir(), to.Starter(), files)
}

// Furthest returns the passed exercise that gives a capstone the best start: of those that it builds on, the one with most checks.
func Furthest(capstone exercises.Exercise, progress workspace.Progress) (best exercises.Exercise, found bool) {
	for _, e := range capstone.BuildsOn() {
		if progress.Exercises[e.Name].Done && len(e.Checks()) > len(best.Checks()) {
			best, found = e, true
		}
	}
	return best, found
}
