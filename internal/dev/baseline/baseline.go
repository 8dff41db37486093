// Package baseline times what other Go exercise runners do on a save, so that
// benchmarks can state hookdojo's speed in a unit that holds on any machine.
package baseline

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"hookdojo/internal/engine/sandbox"
)

// Edited appends code that no cache has seen, and that the linker must keep.
func Edited(src []byte) []byte {
	return fmt.Appendf(src, "\nvar edited int64\n\nfunc init() { if edited == %d { println(&edited) } }\n", time.Now().UnixNano())
}

// GoTest edits a one-test net/http package in dir, and times `go test` on it.
func GoTest(b *testing.B, dir string) time.Duration {
	b.Helper()
	for name, data := range map[string][]byte{
		"go.mod": []byte(sandbox.GoMod),
		"handler.go": Edited([]byte(`package dojo
			import "net/http"
			func handle(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusNoContent) }`)),
		"handler_test.go": []byte(`package dojo
			import ("net/http/httptest"; "testing")
			func TestHandle(t *testing.T) {
				w := httptest.NewRecorder()
				if handle(w, httptest.NewRequest("POST", "/", nil)); w.Code != 204 { t.Fatal(w.Code) }
			}`),
	} {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
			b.Fatal(err)
		}
	}
	cmd := exec.CommandContext(b.Context(), "go", "test")
	cmd.Dir = dir
	began := time.Now()
	if said, err := cmd.CombinedOutput(); err != nil {
		b.Fatalf("go test: %v\n%s", err, said)
	}
	return time.Since(began)
}
