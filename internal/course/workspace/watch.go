package workspace

import (
	"time"

	"hookdojo/internal/engine/sandbox"
)

// PollInterval is how often to ask a [Watcher].
const PollInterval = 40 * time.Millisecond

// A Watcher notices saves by comparing contents. That works where file events
// and timestamps do not: on shared drives, in containers, and with editors that
// save by renaming.
type Watcher struct {
	workspace        *Workspace
	dir              string
	reported, latest string
}

// Watch starts watching all that the grader reads for the exercise in dir.
func (w *Workspace) Watch(dir string) *Watcher {
	sum := w.fingerprint(dir)
	return &Watcher{workspace: w, dir: dir, reported: sum, latest: sum}
}

// Changed reports each change once. It waits for two calls in a row to see the
// same contents, so that a save in progress is not taken for the learner's work.
func (w *Watcher) Changed() bool {
	sum := w.workspace.fingerprint(w.dir)
	settled := sum == w.latest
	w.latest = sum
	if !settled || sum == w.reported {
		return false
	}
	w.reported = sum
	return true
}

func (w *Workspace) fingerprint(dir string) string { return sandbox.Fingerprint(w.FS(), dir) }
