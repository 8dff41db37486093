package exercises

import (
	"bytes"
	_ "embed" // the list
	"fmt"
	"hash/fnv"
	"strings"

	"hookdojo/exercises/internal/shared/kit"
)

//go:embed released.txt
var releasedFiles string

// AsReleased reports whether a workspace's file is as some release of hookdojo wrote it, apart from its spacing.
func AsReleased(path string, text []byte) bool {
	return strings.Contains(releasedFiles, releasedLine(path, text))
}

func releasedLine(path string, text []byte) string {
	sum := fnv.New64a()
	sum.Write(squeezed(text))
	return fmt.Sprintf("%016x %s\n", sum.Sum64(), path)
}

func squeezed(text []byte) []byte { return bytes.Join(bytes.Fields(text), nil) }

// Untouched reports whether a handler is the starter, of this release or an earlier one.
func (e Exercise) Untouched(handler []byte) bool {
	return bytes.Equal(squeezed(handler), squeezed(e.Starter())) || AsReleased(e.Dir()+"/handler.go", handler)
}

// ReleasedPlumbing is code that the first release's starters for signatures held, and today's do not.
func ReleasedPlumbing() []byte { return kit.Bundle("verify", "package verify\nvar _ = given.Handle\n") }
