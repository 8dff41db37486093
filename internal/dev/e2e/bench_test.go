//go:build !windows

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"hookdojo/exercises"
	"hookdojo/internal/dev/baseline"
)

// BenchmarkFeel times the real binary at the moments when a learner waits for
// it. x-go-test is the ratio to `go test` after an edit, timed in the same rounds.
func BenchmarkFeel(b *testing.B) {
	b.Setenv("HOOKDOJO_CACHE", b.TempDir())
	binary, err := Build(b.TempDir())
	must(b, err)
	dir, reference := b.TempDir(), b.TempDir()
	baseline.GoTest(b, reference)
	measure := func(name string, wait func(*testing.B) time.Duration) {
		b.Run(name, func(b *testing.B) {
			wait(b)
			var waited, goTest time.Duration
			for b.Loop() {
				waited += wait(b)
				goTest += baseline.GoTest(b, reference)
			}
			b.ReportMetric(float64(waited.Nanoseconds())/float64(b.N), "ns/op")
			b.ReportMetric(float64(goTest.Milliseconds())/float64(b.N), "go-test-ms")
			b.ReportMetric(float64(waited)/float64(goTest), "x-go-test")
		})
	}
	command := func(args ...string) func(*testing.B) time.Duration {
		return func(b *testing.B) time.Duration {
			cmd, began := exec.Command(binary, args...), time.Now()
			cmd.Dir = dir
			must(b, cmd.Run())
			return time.Since(began)
		}
	}
	command("init", "--solved")(b)
	measure("list", command("list"))
	measure("unchanged", command("check", "verify"))
	measure("first-frame", func(b *testing.B) time.Duration {
		began := time.Now()
		l := sitDown(b, binary, dir)
		l.press("", "Exercise  verify")
		waited := time.Since(began)
		l.press("q")
		l.leave(0)
		return waited
	})

	verify, _ := exercises.Find("verify")
	handler := filepath.Join(dir, "dojo", verify.Dir(), "handler.go")
	l := sitDown(b, binary, dir)
	l.press("", "Exercise  verify")
	l.press("gjjjjjjj"+enter, "verify passed")
	measure("first-failure", func(b *testing.B) time.Duration {
		began := time.Now()
		must(b, os.WriteFile(handler, baseline.Edited(verify.Starter()), 0o666))
		must(b, l.Await("✗ forged/"))
		waited := time.Since(began)
		must(b, os.WriteFile(handler, verify.Solution(), 0o666))
		must(b, l.Await("verify passed", "Every check passed"))
		return waited
	})
}
