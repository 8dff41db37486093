package classroom

import (
	"maps"
	"path"

	"hookdojo/exercises"
	"hookdojo/internal/classroom/submission"
	"hookdojo/internal/engine/sandbox"
)

// codeOf returns the Go files that are graded for an exercise, by path. Where they cannot be read it returns none, and the grade says why.
func codeOf(shelf *submission.Shelf, entry submission.Entry, e exercises.Exercise, onlyExercise bool) map[string][]byte {
	work, err := shelf.Open(entry)
	if err != nil {
		return nil
	}
	defer work.Close()
	workspace, _, err := work.Workspace(e, onlyExercise)
	if err != nil {
		return nil
	}
	source, err := sandbox.Load(workspace, e.Dir())
	if err != nil {
		return nil
	}
	maps.DeleteFunc(source.Files, func(name string, _ []byte) bool { return path.Ext(name) != ".go" })
	return source.Files
}
