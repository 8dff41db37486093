package workspace

import (
	"os"
	"path/filepath"
	"testing"
)

func TestWatcherFollowsEmbeddedFiles(t *testing.T) {
	w := &Workspace{t.TempDir()}
	watcher := w.Watch("exercises/a")
	for _, save := range []struct {
		name, text string
		noticed    bool
	}{
		{"handler.go", "package a", true},
		{"sql/schema.sql", "one", false},
		{"handler.go", "package a\nimport _ \"embed\"", true},
		{"sql/schema.sql", "two", true},
		{"sql/.schema.sql.swp", "swap", false},
		{"handler.go~", "backup", false},
	} {
		file := w.Path("exercises/a/" + save.name)
		if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(file, []byte(save.text), 0o666); err != nil {
			t.Fatal(err)
		}
		watcher.Changed() // the first look only sees a save in progress
		if noticed := watcher.Changed(); noticed != save.noticed {
			t.Errorf("saving %q in %s: noticed is %t", save.text, save.name, noticed)
		}
	}
}
