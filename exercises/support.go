package exercises

import (
	"context"
	_ "embed" // the workspace's README

	"hookdojo/internal/engine/guest"
	"hookdojo/internal/engine/sandbox"
)

//go:embed workspace.md
var workspaceReadme string

// Support returns the files of a fresh workspace that belong to no exercise, by slash-separated path.
func Support() map[string][]byte {
	files := guest.Shop()
	files["go.mod"] = []byte(sandbox.GoMod)
	files["README.md"] = []byte(workspaceReadme)
	return files
}

// Warm fills Go's build cache with the standard library for wasip1, which
// otherwise makes the first check slow.
func Warm(ctx context.Context) error {
	first := All()[0]
	source := &sandbox.Source{Dir: first.Dir(), Files: map[string][]byte{
		"go.mod":                    []byte(sandbox.GoMod),
		first.Dir() + "/handler.go": first.Solution(),
		first.Dir() + "/later.go":   []byte("package " + first.Name + "\nimport (_ \"crypto/hmac\"; _ \"encoding/hex\"; _ \"log/slog\")"),
	}}
	_, err := sandbox.Compile(ctx, source, first.spec.Role)
	return err
}
