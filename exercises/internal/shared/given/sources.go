// Package given is the code that several starters and solutions share, because
// an earlier exercise was about it. A learner gets it pasted at the end of
// handler.go, a file at a time; see kit.Bundle.
package given

import (
	"embed"
)

//go:embed *.go
var files embed.FS

// Sources returns the text of the package's other files.
func Sources() []string {
	entries, _ := files.ReadDir(".") // embedded, so it cannot fail
	var sources []string
	for _, entry := range entries {
		if data, err := files.ReadFile(entry.Name()); err == nil && entry.Name() != "sources.go" {
			sources = append(sources, string(data))
		}
	}
	return sources
}
