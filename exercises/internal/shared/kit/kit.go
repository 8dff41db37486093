// Package kit is what an exercise's folder is made from.
package kit

import (
	"embed"

	"hookdojo/checker"
)

// A Spec defines an exercise.
type Spec struct {
	checker.Suite
	Title, Lesson string
	// Files holds task.md, hints.md, starter/handler.go and solution/handler.go.
	Files embed.FS
	// StarterBreaks names the guards that a blank starter fails.
	StarterBreaks []string
}

// Read returns one of the exercise's files.
func (s Spec) Read(name string) string {
	data, err := s.Files.ReadFile(name)
	if err != nil {
		panic("exercise " + s.Name + " is incomplete: " + err.Error())
	}
	return string(data)
}
