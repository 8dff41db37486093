// Package words spells counts and durations, and shortens text.
package words

import (
	"math"
	"strconv"
	"strings"
	"time"
)

// Count spells a number of things, such as "1 row" or "3 rows".
func Count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return strconv.Itoa(n) + " " + thing + "s"
}

// Span spells a duration in the one unit that suits it.
func Span(d time.Duration) string {
	in := func(unit time.Duration, name string) string {
		return strconv.FormatFloat(math.Round(10*float64(d)/float64(unit))/10, 'f', -1, 64) + " " + name
	}
	switch {
	case d >= 48*time.Hour:
		return in(24*time.Hour, "days")
	case d >= 2*time.Hour || d == time.Hour:
		return in(time.Hour, "h")
	case d >= 2*time.Minute || d == time.Minute:
		return in(time.Minute, "min")
	case d >= time.Second:
		return in(time.Second, "s")
	}
	return in(time.Millisecond, "ms")
}

// Clip shortens text to at most limit bytes and an ellipsis.
func Clip(text string, limit int) string {
	if len(text) <= limit {
		return text
	}
	return strings.ToValidUTF8(text[:limit], "") + "…"
}
