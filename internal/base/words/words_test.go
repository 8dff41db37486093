package words

import (
	"testing"
	"time"
)

func TestSpan(t *testing.T) {
	for d, want := range map[time.Duration]string{
		40 * time.Millisecond: "40 ms", 1500 * time.Millisecond: "1.5 s", time.Minute: "1 min", 90 * time.Second: "90 s",
		15 * time.Minute: "15 min", time.Hour: "1 h", 24 * time.Hour: "24 h", 72 * time.Hour: "3 days",
	} {
		if got := Span(d); got != want {
			t.Errorf("Span(%v) = %q, want %q", d, got, want)
		}
	}
}

func TestClipCutsBetweenCharacters(t *testing.T) {
	for limit, want := range map[int]string{0: "…", 2: "a…", 3: "aé…", 4: "aéb"} {
		if got := Clip("aéb", limit); got != want {
			t.Errorf("Clip to %d = %q, want %q", limit, got, want)
		}
	}
}
