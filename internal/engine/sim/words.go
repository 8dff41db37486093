package sim

import (
	"database/sql/driver"
	"fmt"
	"math"
	"regexp"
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

// Clip shortens text of the learner's to at most limit bytes and an ellipsis.
func Clip(text string, limit int) string {
	if len(text) <= limit {
		return text
	}
	return strings.ToValidUTF8(text[:limit], "") + "…"
}

var (
	sqlComment = regexp.MustCompile(`--[^\n]*|/\*(?s:.*?)\*/`)
	sqlTarget  = regexp.MustCompile(`(?i)\b(INTO|FROM|UPDATE|TABLE|INDEX)\s+(?:OR \w+\s+|IF (?:NOT )?EXISTS\s+)?["` + "`" + `]?(\w+)`)
)

// summarize names a statement by its verb and table, such as "INSERT INTO seen".
func summarize(sql string) string {
	sql = strings.Join(strings.Fields(sqlComment.ReplaceAllString(Clip(sql, 2000), " ")), " ")
	verb, _, _ := strings.Cut(sql, " ")
	verb = Clip(strings.ToUpper(strings.TrimRight(verb, ";")), 12)
	target := sqlTarget.FindStringSubmatch(sql)
	switch {
	case target == nil:
		return verb
	case verb == "UPDATE":
		return verb + " " + Clip(target[2], 24)
	}
	return verb + " " + strings.ToUpper(target[1]) + " " + Clip(target[2], 24)
}

// spellOut gives a statement with its arguments.
func spellOut(sql string, args []driver.NamedValue) string {
	var text strings.Builder
	text.WriteString(Clip(strings.TrimSpace(sql), 600))
	for i, arg := range args[:min(len(args), 12)] {
		text.WriteString("\n  " + strconv.Itoa(i+1) + ": ")
		switch v := arg.Value.(type) {
		case string:
			text.WriteString(strconv.Quote(Clip(v, 60)))
		case []byte:
			text.WriteString(Count(len(v), "byte"))
		case nil:
			text.WriteString("NULL")
		default:
			fmt.Fprint(&text, v)
		}
	}
	return text.String()
}
