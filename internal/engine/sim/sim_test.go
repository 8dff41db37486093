package sim

import (
	"testing"
	"time"

	"pgregory.net/rapid"
)

func TestClockNeverSkipsAFirmTimer(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var c clock
		var last time.Duration
		fired, want := 0, 0
		for range rapid.IntRange(1, 20).Draw(t, "timers") {
			due, kind := time.Duration(rapid.IntRange(0, 100).Draw(t, "due")), timerKind(rapid.IntRange(0, 2).Draw(t, "kind"))
			timer := c.after(due, kind, func() {
				if c.now < due || c.now < last || kind == firm && c.now != due {
					t.Fatalf("a timer of kind %d for %d fired at %d, after one at %d", kind, due, c.now, last)
				}
				last, fired = c.now, fired+1
			})
			if want++; rapid.Bool().Draw(t, "cancel") {
				c.cancel(timer)
				want--
			}
		}
		for len(c.queue) > 0 {
			c.skip(time.Duration(rapid.IntRange(0, 50).Draw(t, "skip")))
			c.fireNext()
		}
		if fired != want {
			t.Fatalf("%d timers fired, want %d", fired, want)
		}
	})
}

func TestSummarize(t *testing.T) {
	for sql, want := range map[string]string{
		"insert or ignore into seen values (?)":                 "INSERT INTO seen",
		"-- from here\n UPDATE OR FAIL \"jobs\" SET a = 1":      "UPDATE jobs",
		"/* table x */ CREATE TABLE IF NOT EXISTS inbox (id)":   "CREATE TABLE inbox",
		"SELECT EXISTS (SELECT 1\n\tFROM paid WHERE id = ?)":    "SELECT FROM paid",
		"UPDATE a SET x = (SELECT y FROM b)":                    "UPDATE a",
		"BEGIN IMMEDIATE":                                       "BEGIN",
		"commit;":                                               "COMMIT",
		"":                                                      "",
		"SELECT * FROM a_name_that_goes_on_and_on_and_on_again": "SELECT FROM a_name_that_goes_on_and_…",
	} {
		if got := summarize(sql); got != want {
			t.Errorf("summarize(%q) = %q, want %q", sql, got, want)
		}
	}
}
