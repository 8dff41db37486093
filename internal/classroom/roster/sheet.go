package roster

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"hookdojo/internal/base/textfile"
)

// readSheet returns the rows of a spreadsheet that was saved as text, from its headings on, all of one length, and without the blank ones.
func readSheet(data []byte) ([][]string, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return nil, errors.New("it is a spreadsheet's own file, such as .xlsx, .xls or .ods. Save it as CSV")
	}
	text, err := textfile.Decode(data)
	if err != nil && bytes.Contains(data, []byte{0}) {
		return nil, err
	} else if err != nil { // Excel's plain "CSV"
		text = textfile.FromWindows1252(data)
	}
	text = separatorLine.ReplaceAll(text, nil)
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comma = separatorOf(string(text))
	reader.LazyQuotes = true
	reader.FieldsPerRecord = -1
	reader.TrimLeadingSpace = reader.Comma != '\t'
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("it is not CSV: %w", err)
	}
	rows = slices.DeleteFunc(rows, func(row []string) bool { return strings.TrimSpace(strings.Join(row, "")) == "" })
	if len(rows) == 0 {
		return nil, errors.New("it is empty")
	}
	if rows = rows[max(slices.IndexFunc(rows[:min(len(rows), maxTitleRows)], isHeadings), 0):]; len(rows) == 1 {
		return nil, errors.New("it has only one row. It needs headings, and then a row for each student")
	}
	if len(rows)*len(rows[0]) > maxCells {
		return nil, fmt.Errorf("it has over %d cells. Keep the students' columns and the assignment's", maxCells)
	}
	for i, row := range rows {
		rows[i] = make([]string, len(rows[0]))
		for j := range min(len(row), len(rows[0])) {
			rows[i][j] = strings.TrimSpace(row[j])
		}
	}
	return rows, nil
}

var (
	separatorLine = regexp.MustCompile(`(?i)^"?sep=."?\r?\n`)
	quoted        = regexp.MustCompile(`"[^"]*"`)
)

// maxTitleRows may come before the headings.
const maxTitleRows = 10

func isHeadings(row []string) bool {
	r := Roster{header: row}
	return r.column(slices.Concat(nameHeadings(), idHeadings(), []string{"identifier", "first name"})...) >= 0
}

// separatorOf returns the one that the first rows have most of. A comma may also be in names and numbers, so it must have clearly more.
func separatorOf(text string) rune {
	lines := strings.SplitN(quoted.ReplaceAllString(strings.TrimSpace(text), ""), "\n", maxTitleRows+1)
	first := strings.Join(lines[:min(len(lines), maxTitleRows)], "")
	count := func(separator rune) int {
		if separator == ',' {
			return strings.Count(first, ",")
		}
		return 2 * strings.Count(first, string(separator))
	}
	return slices.MaxFunc([]rune{',', ';', '\t'}, func(a, b rune) int { return count(a) - count(b) })
}

var thousands = regexp.MustCompile(`[,. ](\d{3})\b`)

// number reads "10", "10.00", "10,00" or "1,000.00". It returns 0 for anything else.
func number(text string) float64 {
	n, err := strconv.ParseFloat(strings.ReplaceAll(thousands.ReplaceAllString(norm.NFKC.String(text), "$1"), ",", "."), 64)
	if err != nil || !(n > 0 && n < 1e15) {
		return 0
	}
	return n
}
