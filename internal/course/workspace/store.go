package workspace

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/gofrs/flock"

	"hookdojo/internal/base/textfile"
)

const (
	lockPatience    = 3 * time.Second
	maxProgressSize = 1 << 20
)

var errDamaged = errors.New("damaged")

// ErrBusy means that nothing was saved, and that trying again may work.
var ErrBusy = errors.New("another hookdojo is holding the workspace's lock; close it and try again")

// Progress returns the stored progress. As with [Workspace.Update], an error
// is a warning to show, and the Progress can be used regardless.
func (w *Workspace) Progress() (Progress, error) {
	progress, err := w.load()
	if errors.Is(err, errDamaged) {
		return w.Update(func(*Progress) {})
	}
	return progress, err
}

// Update applies change to the stored progress and returns the outcome. It
// rereads the file under a lock, so copies of hookdojo that share a workspace
// keep each other's changes.
//
// Progress is never worth failing for. An error is a warning to show: the file
// was damaged and set aside, or could not be saved. The returned Progress has
// the change either way.
func (w *Workspace) Update(change func(*Progress)) (Progress, error) {
	unlock, lockErr := w.lock()
	if lockErr == nil {
		defer unlock()
	}
	progress, loadErr := w.load()
	before := encode(progress)
	change(&progress)
	after := encode(progress)

	var warning error
	switch {
	case lockErr == nil && errors.Is(loadErr, errDamaged):
		aside := w.unusedName(progressFile + ".damaged-")
		if err := os.Rename(w.Path(progressFile), w.Path(aside)); err != nil {
			return progress, fmt.Errorf("%w, and cannot be moved aside: %w", loadErr, err)
		}
		warning = fmt.Errorf("%w. It is kept as %s, and progress starts afresh. Your code is untouched: `hookdojo check` ticks off the exercises again", loadErr, w.Display(aside))
	case loadErr != nil:
		return progress, loadErr
	case bytes.Equal(before, after):
		return progress, nil
	case lockErr != nil:
		return progress, fmt.Errorf("progress was not saved: %w", lockErr)
	}
	if err := w.write(progressFile, after); err != nil {
		return progress, errors.Join(warning, fmt.Errorf("progress was not saved: %w", err))
	}
	return progress, warning
}

// load returns fresh progress along with any error.
func (w *Workspace) load() (Progress, error) {
	fresh := Progress{Version: progressVersion}
	data, err := readAtMost(w.Path(progressFile), maxProgressSize+1)
	if errors.Is(err, fs.ErrNotExist) {
		return fresh, nil
	}
	if err != nil {
		return fresh, fmt.Errorf("progress cannot be read or saved: %w", err)
	}
	progress, err := decode(data)
	if progress.Version > progressVersion {
		return fresh, fmt.Errorf("%s is from a newer hookdojo (format %d), so it is neither read nor changed. Upgrade hookdojo to keep your progress", w.Display(progressFile), progress.Version)
	}
	if err != nil {
		return fresh, fmt.Errorf("%s is %w (%w)", w.Display(progressFile), errDamaged, err)
	}
	return progress, nil
}

// decode fills in Version even when other fields have a shape it does not know.
func decode(data []byte) (Progress, error) {
	var progress Progress
	if len(data) > maxProgressSize {
		return progress, errors.New("it is larger than 1 MiB")
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return progress, err
	}
	if err := json.Unmarshal(text, &progress); err != nil {
		return progress, err
	}
	if progress.Version < 1 {
		return progress, errors.New("it has no version")
	}
	return progress, nil
}

func encode(progress Progress) []byte {
	data, _ := json.MarshalIndent(progress, "", "  ") // plain data always marshals
	return append(data, '\n')
}

func (w *Workspace) lock() (unlock func(), err error) {
	if err := w.makeStateDir(); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), lockPatience)
	defer cancel()
	lock := flock.New(w.Path(stateDir + "/lock"))
	if _, err := lock.TryLockContext(ctx, 5*time.Millisecond); err != nil {
		if ctx.Err() != nil {
			return nil, ErrBusy
		}
		return nil, err
	}
	return func() { lock.Close() }, nil
}

// makeStateDir also tells git to commit nothing of it but the progress.
func (w *Workspace) makeStateDir() error {
	ignore := w.Path(stateDir + "/.gitignore")
	if err := os.Mkdir(w.Path(stateDir), 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	if exists(ignore) {
		return nil
	}
	return os.WriteFile(ignore, []byte("*\n!.gitignore\n!progress.json\n"), 0o666)
}

// readAtMost refuses pipes and devices, whose reads might never return.
func readAtMost(path string, limit int64) ([]byte, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a regular file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, limit))
}
