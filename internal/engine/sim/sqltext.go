package sim

import (
	"database/sql/driver"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"hookdojo/internal/base/words"
)

var (
	sqlComment = regexp.MustCompile(`--[^\n]*|/\*(?s:.*?)\*/`)
	sqlTarget  = regexp.MustCompile(`(?i)\b(INTO|FROM|UPDATE|TABLE|INDEX)\s+(?:OR \w+\s+|IF (?:NOT )?EXISTS\s+)?["` + "`" + `]?(\w+)`)
)

// summarize names a statement by its verb and table, such as "INSERT INTO seen".
func summarize(sql string) string {
	sql = strings.Join(strings.Fields(sqlComment.ReplaceAllString(words.Clip(sql, 2000), " ")), " ")
	sql, _, _ = strings.Cut(sql, ";")
	verb, _, _ := strings.Cut(sql, " ")
	verb = words.Clip(strings.ToUpper(verb), 12)
	target := sqlTarget.FindStringSubmatch(sql)
	switch {
	case target == nil:
		return verb
	case verb == "UPDATE":
		return verb + " " + words.Clip(target[2], 24)
	}
	return verb + " " + strings.ToUpper(target[1]) + " " + words.Clip(target[2], 24)
}

// spellOut gives a statement with its arguments.
func spellOut(sql string, args []driver.NamedValue) string {
	var text strings.Builder
	text.WriteString(words.Clip(strings.TrimSpace(sql), 600))
	for i, arg := range args[:min(len(args), 12)] {
		text.WriteString("\n  " + strconv.Itoa(i+1) + ": ")
		switch v := arg.Value.(type) {
		case string:
			text.WriteString(strconv.Quote(words.Clip(v, 60)))
		case []byte:
			text.WriteString(words.Count(len(v), "byte"))
		case nil:
			text.WriteString("NULL")
		default:
			fmt.Fprint(&text, v)
		}
	}
	return text.String()
}
