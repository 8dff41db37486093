package roster

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"html"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"hookdojo/internal/report"
)

const newColumn = "hookdojo"

// HandedNothing is the note for a student with no submission.
const HandedNothing = "Nothing was handed in."

// Of makes up the roster of a class from the ids in its download, for a teacher who has exported none.
func Of(class report.Class, format string) *Roster {
	r := &Roster{Format: format, header: []string{"Student", "ID", "SIS User ID", "SIS Login ID", "Section"}}
	if format == Moodle {
		r.header = []string{"Identifier", "Full name", "Grade", "Last modified (grade)"}
		r.worksheet = true
	}
	for _, row := range class.Submissions {
		cells := []string{row.Name, row.ID, "", "", ""}
		if format == Moodle {
			cells = []string{"Participant " + row.ID, row.Name, "", "-"}
		}
		r.students = append(r.students, &student{cells: cells, name: row.Name, ids: []string{row.ID}})
	}
	return r
}

// A Column is where the grades go.
type Column struct {
	Title string
	index int // in the roster, or -1 for a new one
}

// IsNew reports whether the roster lacks the column.
func (c Column) IsNew() bool { return c.index < 0 }

var canvasID = regexp.MustCompile(` \(\d+\)$`)

// Column finds the one with this title, or makes a new one. With no title it is a worksheet's Grade, or else one of our own.
func (r *Roster) Column(title string) (Column, error) {
	if r.worksheet {
		title = cmp.Or(title, "Grade")
	}
	title = cmp.Or(title, newColumn)
	var found []int
	for i, heading := range r.header {
		if strings.EqualFold(heading, title) || strings.EqualFold(canvasID.ReplaceAllString(heading, ""), title) {
			found = append(found, i)
		}
	}
	switch {
	case len(found) > 1:
		return Column{}, fmt.Errorf("the roster has the columns %q and %q. Give --column one of them in full", r.header[found[0]], r.header[found[1]])
	case len(found) == 1:
		return Column{r.header[found[0]], found[0]}, nil
	case r.worksheet:
		return Column{}, fmt.Errorf("the worksheet has no column %q. Name its grade column with --column", title)
	}
	return Column{title, -1}, nil
}

// Write writes the file that the roster's site imports. A student with no submission gets 0, and one whom the grader failed gets no grade.
func (p Pairing) Write(w io.Writer, column Column) error {
	write := p.withColumn
	if p.roster.worksheet {
		write = p.worksheet
	}
	records := write(column)
	for _, record := range records {
		for i, text := range record {
			if text != "-" { // Moodle's blank
				record[i] = report.Cell(text)
			}
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}

func (p Pairing) grade(s *student, outOf float64) string {
	if i, ok := p.rows[s]; ok {
		return p.gradeOfRow(i, outOf)
	}
	return "0"
}

func (p Pairing) gradeOfRow(i int, outOf float64) string {
	if p.class.Submissions[i].Incomplete {
		return ""
	}
	return p.class.Grade(p.class.Submissions[i], outOf)
}

// worksheet keeps every column, since Moodle wants its own back. The most points stand just after the grade.
func (p Pairing) worksheet(column Column) [][]string {
	r := p.roster
	records := [][]string{slices.Clone(r.header)}
	for _, s := range r.students {
		record := slices.Clone(s.cells)
		record[column.index] = p.grade(s, number(record[min(column.index+1, len(record)-1)]))
		if comments := r.column("feedback comments"); comments >= 0 && record[comments] == "" {
			record[comments] = HandedNothing
			if i, ok := p.rows[s]; ok {
				// Moodle takes a comment for HTML.
				record[comments] = html.EscapeString(strings.Join(report.Notes(p.class.Submissions[i]), " "))
			}
		}
		records = append(records, record)
	}
	return records
}

// withColumn gives the columns that tell who is who, and the grades. Other assignments are left out, so that an import cannot change them.
func (p Pairing) withColumn(column Column) [][]string {
	r := p.roster
	identity := len(r.header)
	if r.Format == Canvas {
		identity = r.column("section") + 1
	}
	record := func(cells []string, grade string) []string {
		kept := make([]string, identity)
		copy(kept, cells)
		if !column.IsNew() && column.index < identity {
			kept[column.index] = grade
			return kept
		}
		return append(kept, grade)
	}
	outOf := p.class.Worth()
	if !column.IsNew() && r.possible != nil {
		outOf = cmp.Or(number(r.possible[column.index]), outOf)
	}
	records := [][]string{record(r.header, column.Title)}
	if r.Format == Canvas {
		records = append(records, record([]string{"Points Possible"}, strconv.FormatFloat(outOf, 'f', -1, 64)))
	}
	for _, s := range r.students {
		records = append(records, record(s.cells, p.grade(s, outOf)))
	}
	for _, i := range p.unpaired() {
		if r.Format == Canvas { // which asks who is meant
			records = append(records, record([]string{p.class.Submissions[i].Name}, p.gradeOfRow(i, outOf)))
		}
	}
	return records
}
