package workspace

import (
	"crypto/sha256"
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"time"
)

// PollInterval is how often to ask a [Watcher].
const PollInterval = 40 * time.Millisecond

// maxWatchedSize is far above any source file that the grader accepts.
const maxWatchedSize = 4 << 20

// maxWatchedAssets is above the number of files that the grader accepts.
const maxWatchedAssets = 256

// A Watcher notices saves by comparing contents. That works where file events
// and timestamps do not: on shared drives, in containers, and with editors that
// save by renaming.
type Watcher struct {
	workspace        *Workspace
	dir              string
	reported, latest [sha256.Size]byte
}

// Watch starts watching the Go files of the exercise folder dir, those of the
// workspace packages that they import, the files that they may embed, go.mod
// and go.sum.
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

func (w *Workspace) fingerprint(dir string) [sha256.Size]byte {
	hash := sha256.New()
	add := func(name string) []byte {
		data, err := readAtMost(w.Path(name), maxWatchedSize)
		fmt.Fprintln(hash, name, len(data), err == nil)
		hash.Write(data)
		return data
	}
	add("go.mod")
	add("go.sum")
	dirs := []string{dir}
	for i := 0; i < len(dirs); i++ {
		entries, _ := os.ReadDir(w.Path(dirs[i])) // a missing folder is a state like any other
		embeds := false
		for _, entry := range entries {
			if !isSource(entry.Name()) {
				continue
			}
			for _, imported := range imports(add(path.Join(dirs[i], entry.Name()))) {
				embeds = embeds || imported == "embed"
				if local, ok := strings.CutPrefix(imported, moduleName+"/"); ok && !slices.Contains(dirs, local) {
					dirs = append(dirs, local)
				}
			}
		}
		if embeds {
			for _, name := range w.assets(dirs[i]) {
				add(name)
			}
		}
	}
	return [sha256.Size]byte(hash.Sum(nil))
}

// assets returns the files in and below dir that a go:embed line could name,
// but not editors' swap files. It stops once they are more than can be graded.
func (w *Workspace) assets(dir string) (names []string) {
	var size int64
	_ = fs.WalkDir(w.FS(), dir, func(name string, entry fs.DirEntry, err error) error {
		switch {
		case len(names) >= maxWatchedAssets || size > maxWatchedSize:
			return fs.SkipAll
		case err != nil, entry.IsDir() && entry.Name()[0] == '.':
			return fs.SkipDir
		case !entry.Type().IsRegular(), entry.Name()[0] == '.', entry.Name()[0] == '#', strings.HasSuffix(name, "~"):
			return nil
		}
		if info, err := entry.Info(); err == nil {
			names = append(names, name)
			size = size + info.Size()
		}
		return nil
	})
	return names
}

// imports returns what a Go file imports, as far as it can be parsed.
func imports(source []byte) (paths []string) {
	file, _ := parser.ParseFile(token.NewFileSet(), "", source, parser.ImportsOnly)
	for _, spec := range file.Imports {
		paths = append(paths, path.Clean(strings.Trim(spec.Path.Value, "\"`")))
	}
	return paths
}
