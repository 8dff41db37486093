//go:build unix

package probe

import (
	"strings"
	"testing"
	"time"
)

func TestCommand(t *testing.T) {
	for line, want := range map[string]int{`printf '  3\r\n'`: 3, `echo evt_1 | grep -c "$HOOKDOJO_EVENT_ID"`: 1, `echo a | grep -c b`: 0} {
		if got, err := Command(line, time.Minute)(t.Context(), "evt_1"); got != want || err != nil {
			t.Errorf("%s: %d, %v; want %d", line, got, err, want)
		}
	}
	for line, want := range map[string]string{
		"true": "one whole number", "echo 3 orders": "3 orders", "echo -1": "one whole number",
		"echo 3; exit 1": "failed", "echo 0; echo no database >&2; exit 1": "no database",
	} {
		if _, err := Command(line, time.Minute)(t.Context(), "evt_1"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", line, err, want)
		}
	}
	if _, err := Command("sleep 60 | cat", 50*time.Millisecond)(t.Context(), "evt_1"); err == nil || !strings.Contains(err.Error(), "did not end") {
		t.Errorf("a command that hangs: %v", err)
	}
}
