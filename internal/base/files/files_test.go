package files

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestADraftShowsOnlyOnceCommitted(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new folder", "file")
	if err := Replace(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"old", "new"} {
		draft, err := NewDraft(path, 0o600)
		if err != nil {
			t.Fatal(err)
		}
		if _, err = draft.WriteString("new"); err == nil && want == "new" {
			err = draft.Commit()
		}
		draft.Discard()
		got, _ := os.ReadFile(path)
		left, _ := os.ReadDir(filepath.Dir(path))
		if err != nil || string(got) != want || len(left) != 1 {
			t.Errorf("got %q among %v, error %v; want only %q", got, left, err, want)
		}
	}
}

func TestReadAllKeepsToItsLimitAndContext(t *testing.T) {
	if data, err := ReadAll(t.Context(), strings.NewReader("abc"), 3); string(data) != "abc" || err != nil {
		t.Errorf("at the limit: got %q, %v", data, err)
	}
	if _, err := ReadAll(t.Context(), strings.NewReader("abcd"), 3); !errors.Is(err, ErrTooLarge) {
		t.Errorf("past the limit: got %v", err)
	}
	silent, writer := io.Pipe()
	defer writer.Close()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := ReadAll(ctx, silent, 3); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
}

func TestIsMachineFault(t *testing.T) {
	for cause, want := range map[error]bool{
		syscall.EACCES: true, syscall.EIO: true, syscall.EMFILE: true, syscall.ENOMEM: true, fs.ErrPermission: true,
		syscall.ENOENT: false, syscall.ELOOP: false, syscall.ENOTDIR: false, io.ErrUnexpectedEOF: false,
	} {
		if got := IsMachineFault(&fs.PathError{Op: "open", Path: "a.go", Err: cause}); got != want {
			t.Errorf("%v: got %t", cause, got)
		}
	}
}
