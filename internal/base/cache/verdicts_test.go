package cache

import (
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// gradings returns how often two requests for one key are graded, with between called in between.
func gradings(t *testing.T, dir string, grade func() (bool, error), between func()) (n int) {
	const verdict = "not UTF-8: \xff"
	for range 2 {
		before := n
		got, hit, _ := Verdict(t.Context(), dir, "key", func() (string, bool, error) {
			n++
			keep, err := grade()
			return verdict, keep, err
		})
		if got != verdict || hit != (n == before) {
			t.Errorf("got %q and hit %v, after %d gradings", got, hit, n)
		}
		between()
	}
	return n
}

func TestWhatIsRemembered(t *testing.T) {
	var dir string
	fine, nothing := func() (bool, error) { return true, nil }, func() {}
	for name, c := range map[string]struct {
		grade   func() (bool, error)
		between func()
		want    int
	}{
		"a verdict":       {fine, nothing, 1},
		"a fault":         {func() (bool, error) { return true, errors.New("disk full") }, nothing, 2},
		"one not to keep": {func() (bool, error) { return false, nil }, nothing, 2},
		"a deleted cache": {fine, func() { _ = os.RemoveAll(dir) }, 2},
		"a damaged file": {fine, func() {
			data, _ := os.ReadFile(verdictPath(dir, "key"))
			data[len(data)/2] ^= 1
			_ = os.WriteFile(verdictPath(dir, "key"), data, 0o600)
		}, 2},
	} {
		dir = t.TempDir()
		if got := gradings(t, dir, c.grade, c.between); got != c.want {
			t.Errorf("%s was graded %d times, want %d", name, got, c.want)
		}
	}
	if got := gradings(t, "", fine, nothing); got != 2 {
		t.Errorf("with no cache it was graded %d times, want 2", got)
	}
}

func TestWorkUnderWayIsWaitedFor(t *testing.T) {
	dir := t.TempDir()
	var graded atomic.Int32
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			_, _, _ = Verdict(t.Context(), dir, "key", func() (int32, bool, error) {
				time.Sleep(50 * time.Millisecond)
				return graded.Add(1), true, nil
			})
		})
	}
	if group.Wait(); graded.Load() != 1 {
		t.Errorf("graded %d times, want once", graded.Load())
	}
}

func TestAFullBucketDropsWhatWasUsedLongestAgo(t *testing.T) {
	bucket, large := t.TempDir(), make([]byte, maxBucketBytes*2/5)
	rand.Read(large)
	for i, name := range []string{"used again", "idle"} {
		save(filepath.Join(bucket, name), large)
		_ = os.Chtimes(filepath.Join(bucket, name), time.Time{}, time.Unix(int64(i+1), 0))
	}
	load[[]byte](filepath.Join(bucket, "used again"))
	save(filepath.Join(bucket, "new"), large)
	if left, _ := os.ReadDir(bucket); fmt.Sprint(left) != "[- new - used again]" {
		t.Errorf("the bucket holds %v", left)
	}
}

func TestBinariesWithNoBuildIDAreToldApartByTheirLastByte(t *testing.T) {
	file, ids := filepath.Join(t.TempDir(), "binary"), map[string]bool{"": true, binaryID(): true}
	for last := range byte(2) {
		_ = os.WriteFile(file, append(make([]byte, 1<<20), last), 0o600)
		ids[identify(file)] = true
	}
	if len(ids) != 4 {
		t.Errorf("want three ids and the empty one, got %v", ids)
	}
}

func TestForRunWithNoHome(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("uses Unix permissions")
	}
	t.Setenv("TMPDIR", t.TempDir())
	t.Setenv("HOME", "")
	t.Setenv("XDG_CACHE_HOME", "")
	run := func(setting string) (dir string, lasts bool) {
		t.Setenv("HOOKDOJO_CACHE", setting)
		dir, done, err := ForRun()
		if err != nil || !writable(dir) {
			t.Fatalf("got %q, %v", dir, err)
		}
		done()
		_, err = os.Stat(dir)
		return dir, err == nil
	}
	first, _ := run("")
	if again, lasts := run(""); again != first || !lasts {
		t.Errorf("a second run got %s, not %s, so it cannot resume", again, first)
	}
	if dir, lasts := run("off"); lasts {
		t.Errorf("%s is left although the cache is off", dir)
	}
	_ = os.Chmod(first, 0o777)
	if dir, _ := run(""); dir == first {
		t.Error("a folder that anyone can write to is trusted")
	}
}
