package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"regexp"
	"strings"

	"hookdojo/internal/base/words"
)

// formula finds where a spreadsheet would start a formula: at the start of a
// cell, or after a semicolon, which ends a cell in many countries. A colon is
// there for CI runners, which obey a line that starts with two.
var formula = regexp.MustCompile(`(^|;)([\s\p{Z}"]*[-=+@:＝＋－＠])`)

func writeCSV(w io.Writer, c Class) error {
	columns := c.columns()
	header := []string{"student", "points", "max_points", "percent"}
	for _, name := range columns {
		header = append(header, cell(name))
	}
	records := [][]string{append(header, "notes")}
	for _, s := range c.Submissions {
		total := c.total(s)
		record := []string{cell(s.Name), total.Earned.String(), total.Worth.String(), fmt.Sprintf("%.1f", total.percent())}
		for _, name := range columns {
			record = append(record, c.tally(s.result(name)).Earned.String())
		}
		records = append(records, append(record, cell(strings.Join(notes(s), " "))))
	}
	return csv.NewWriter(w).WriteAll(records)
}

func cell(text string) string {
	return formula.ReplaceAllString(words.Clip(oneLine(text), 2000), "$1'$2")
}
