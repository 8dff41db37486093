package exercises

import (
	"context"
	_ "embed" // the workspace's README
	"testing/fstest"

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
	source, err := sandbox.Load(fstest.MapFS{
		first.Dir() + "/handler.go": {Data: first.Solution()},
		first.Dir() + "/later.go":   {Data: []byte("package " + first.Name + "\nimport (_ \"crypto/hmac\"; _ \"encoding/hex\"; _ \"log/slog\")")},
	}, first.Dir())
	if err == nil {
		_, err = sandbox.Compile(ctx, source, first.spec.Role)
	}
	return err
}
