package sandbox

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"
	"time"
)

func TestCompileBombsAreRefused(t *testing.T) {
	if testing.Short() || runtime.GOOS != "linux" {
		t.Skip("needs builds, and the limits of Linux")
	}
	source := func(body string) *Source {
		return mustLoad(t, map[string]string{"ex/a.go": blankHandler + body})
	}
	// The standard library is built first, so that only the bombs meet the low limits.
	if _, err := Compile(t.Context(), source(""), Receiver()); err != nil {
		t.Fatal(err)
	}
	doubling := func(first, next string, times int) string {
		for i := range times {
			first += fmt.Sprintf("\n"+next, i+1, i)
		}
		return first
	}
	for _, c := range []struct {
		body, want string
		lower      func(*buildLimits)
	}{
		{doubling(`const C0 = "boom"`, "const C%d = C%[2]d + C%[2]d", 28) + "\nvar S = C28", "more than 300 MiB of memory", func(l *buildLimits) { l.memory = 300 << 20 }},
		{doubling("type T0 = struct{ a, b int }", "type T%d = struct{ a, b T%d }", 40) + "\nvar V any = T40{}", "after 2s of CPU time", func(l *buildLimits) { l.cpu = 2 * time.Second }},
		{"var A = [40 << 20]byte{40<<20 - 1: 1}", "a file of more than 16 MiB", func(l *buildLimits) { l.file = 16 << 20 }},
	} {
		limits := usualBuildLimits()
		c.lower(&limits)
		_, err := compile(t.Context(), source(c.body), Receiver(), limits)
		if refusal, ok := errors.AsType[*SourceError](err); !ok || !strings.Contains(refusal.Summary, c.want) {
			t.Errorf("got %#v, want a refusal with %q", err, c.want)
		}
	}
}
