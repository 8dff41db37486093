package exercises

import (
	"maps"
	"slices"
	"strings"
	"testing"
)

// A file that is missing from the list would look like a learner's work to every later release.
func TestEveryWorkspaceFileIsListedAsReleased(t *testing.T) {
	files := Support()
	for _, e := range All() {
		files[e.Dir()+"/README.md"] = []byte(e.Task())
		files[e.Dir()+"/handler.go"] = e.Starter()
	}
	delete(files, "go.mod") // it holds the learner's requirements, and is never renewed
	var missing strings.Builder
	for _, path := range slices.Sorted(maps.Keys(files)) {
		if !AsReleased(path, files[path]) {
			missing.WriteString(releasedLine(path, files[path]))
		}
	}
	if missing.Len() > 0 {
		t.Errorf("add these lines to released.txt:\n%s", &missing)
	}
}
