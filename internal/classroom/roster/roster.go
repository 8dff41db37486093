// Package roster reads the list of a class as a course site or a spreadsheet
// saved it, pairs it with graded submissions, and writes the file that the site imports.
package roster

import (
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"hookdojo/internal/base/files"
)

const (
	maxBytes = 16 << 20
	maxCells = 5_000_000
)

// The gradebooks that there is a format for.
const (
	Canvas = "canvas"
	Moodle = "moodle"
)

// A Roster is a sheet with a row for each student.
type Roster struct {
	// Format is that of the file that its site imports. A sheet of any other shape gets Moodle's, whose gradebook takes any columns.
	Format string

	worksheet bool // it is the grading worksheet of one Moodle assignment
	header    []string
	possible  []string // Canvas's row of the most points for each column
	students  []*student
}

type student struct {
	cells []string
	name  string
	ids   []string // the site's own first
	group string
}

// Read parses a roster file.
func Read(ctx context.Context, path string) (*Roster, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the roster %s: %w", path, files.Cause(err))
	}
	defer file.Close()
	data, err := files.ReadAll(ctx, file, maxBytes)
	if err != nil {
		return nil, fmt.Errorf("cannot read the roster %s, which may be %d MiB: %w", path, maxBytes>>20, files.Cause(err))
	}
	r, err := Parse(data)
	if err != nil {
		return nil, fmt.Errorf("cannot use the roster %s: %w", path, err)
	}
	return r, nil
}

// Parse reads Canvas's gradebook export, Moodle's grading worksheet, or any sheet with a column of names or ids.
func Parse(data []byte) (*Roster, error) {
	rows, err := readSheet(data)
	if err != nil {
		return nil, err
	}
	r := &Roster{Format: Moodle, header: rows[0]}
	rows = rows[1:]
	r.worksheet = r.isWorksheet(rows)
	if r.column("id") >= 0 && r.column("section") >= 0 && r.column("student", "lastname") >= 0 {
		r.Format = Canvas
	}
	for _, row := range rows {
		s := r.studentIn(row)
		switch {
		case slices.ContainsFunc(row, func(cell string) bool { return fold(cell) == "pointspossible" }):
			r.possible = row
		case s.name != "" && (r.Format != Canvas || len(s.ids) > 0):
			r.students = append(r.students, s)
		}
	}
	if len(r.students) == 0 {
		return nil, errors.New("no student is found in it. Its first row must name the columns, with one such as Student, Name, ID or Email")
	}
	return r, nil
}

var participant = regexp.MustCompile(`^\D+?(\d+)$`)

// isWorksheet also knows one in another language, by its first column: "Participant 201".
func (r *Roster) isWorksheet(rows [][]string) bool {
	const fewestColumns = 7
	others := func(row []string) bool { return !participant.MatchString(row[0]) }
	return !slices.ContainsFunc(rows, others) && (r.column("identifier") == 0 || len(r.header) >= fewestColumns && len(rows) > 0 && strings.Contains(rows[0][0], " ") && r.column("name", "student") < 0)
}

// column returns the first of the named columns that there is, or -1. Case, spaces and punctuation do not count.
func (r *Roster) column(names ...string) int {
	for _, name := range names {
		if i := slices.IndexFunc(r.header, func(heading string) bool { return fold(heading) == fold(name) }); i >= 0 {
			return i
		}
	}
	return -1
}

func (r *Roster) cell(row []string, names ...string) string {
	if i := r.column(names...); i >= 0 {
		return row[i]
	}
	return ""
}

func nameHeadings() []string { return []string{"student", "full name", "name", "student name"} }

func idHeadings() []string {
	return []string{"id", "sis user id", "sid", "student id", "id number", "sis login id", "username", "login", "email address", "email"}
}

func (r *Roster) studentIn(row []string) *student {
	s := &student{cells: row, name: r.cell(row, nameHeadings()...), group: r.cell(row, "group")}
	if s.name == "" {
		s.name = strings.TrimSpace(r.cell(row, "first name", "given name") + " " + r.cell(row, "last name", "surname", "family name"))
	}
	if r.worksheet {
		s.ids = []string{participant.FindStringSubmatch(row[0])[1]}
		if r.column("identifier") < 0 {
			s.name = row[1]
		}
	}
	for _, heading := range idHeadings() {
		if id := r.cell(row, heading); id != "" {
			s.ids = append(s.ids, id)
		}
	}
	if s.name == "" && len(s.ids) > 0 {
		s.name = s.ids[0]
	}
	return s
}
