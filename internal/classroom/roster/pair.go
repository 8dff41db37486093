package roster

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"hookdojo/internal/report"
)

// fold keeps letters and digits, in lower case and without accents.
func fold(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(text))
}

var numeric = regexp.MustCompile(`^0*(\d[\d, ]*?)(?:[.,]0{1,2})?$`)

// foldID undoes what a spreadsheet does to a number.
func foldID(id string) string {
	if m := numeric.FindStringSubmatch(id); m != nil {
		return fold(m[1])
	}
	return strings.ToLower(id)
}

// spellings returns a name in each order that a site may give its words.
func spellings(name string) (all []string) {
	parts := strings.FieldsFunc(name, func(r rune) bool { return unicode.IsSpace(r) || r == ',' })
	for i := range min(len(parts), 10) {
		all = append(all, fold(strings.Join(slices.Concat(parts[i:], parts[:i]), "")))
	}
	return all
}

// An index finds students by what a submission may be called.
type index struct{ byID, byName, byGroup map[string][]*student }

func (r *Roster) index() index {
	x := index{map[string][]*student{}, map[string][]*student{}, map[string][]*student{}}
	add := func(to map[string][]*student, key string, s *student) {
		if key != "" && !slices.Contains(to[key], s) {
			to[key] = append(to[key], s)
		}
	}
	for _, s := range r.students {
		for _, id := range s.ids {
			user, _, _ := strings.Cut(id, "@")
			add(x.byID, foldID(id), s)
			add(x.byID, foldID(user), s)
		}
		for _, spelling := range spellings(s.name) {
			add(x.byName, spelling, s)
		}
		add(x.byGroup, fold(s.group), s)
	}
	return x
}

// How surely a submission is a student's.
const (
	byName = iota + 1
	byID
)

// authors returns nobody if the evidence is split.
func (x index) authors(row report.Submission) (found []*student, surety int) {
	name := strings.TrimSuffix(row.Name, " ("+row.ID+")")
	if team := x.byGroup[fold(name)]; team != nil {
		return team, byID
	}
	withID, withName := x.byID[foldID(row.ID)], x.byName[fold(name)]
	if row.ID == "" {
		withID = x.byID[foldID(name)]
	}
	both := slices.DeleteFunc(slices.Clone(withID), func(s *student) bool { return !slices.Contains(withName, s) })
	switch {
	case len(both) == 1:
		return both, byID
	case len(withID) == 1 && len(withName) == 0:
		return withID, byID
	case len(withID) == 0 && len(withName) == 1:
		return withName, byName
	}
	return nil, 0
}

// pair returns the row of each student who has one. Two submissions with an equal claim to a student both go without.
func (r *Roster) pair(class report.Class) map[*student]int {
	x := r.index()
	rows, best := map[*student]int{}, map[*student]int{}
	for i, row := range class.Submissions {
		found, surety := x.authors(row)
		for _, s := range found {
			switch {
			case surety > best[s]:
				rows[s] = i
				best[s] = surety
			case surety == best[s]:
				delete(rows, s)
			}
		}
	}
	return rows
}

// A Pairing is a class beside its roster.
type Pairing struct {
	// Absent are the students with no submission, with only a name and an id.
	Absent []report.Submission
	// Strangers are the names of the submissions that are no one student's.
	Strangers []string

	roster *Roster
	class  report.Class
	rows   map[*student]int
}

// Pair finds each student's submission, by id or else by name. It fills in the ids and lateness that only the roster has.
func (r *Roster) Pair(class report.Class) Pairing {
	p := Pairing{roster: r, class: class, rows: r.pair(class)}
	for _, s := range r.students {
		id := strings.Join(s.ids[:min(len(s.ids), 1)], "")
		i, ok := p.rows[s]
		if !ok {
			p.Absent = append(p.Absent, report.Submission{Name: s.name, ID: id})
			continue
		}
		row := &class.Submissions[i]
		row.Late = row.Late || r.worksheet && strings.HasSuffix(r.cell(s.cells, "status"), " late")
		if row.ID == "" {
			row.ID = id
		}
	}
	for _, i := range p.unpaired() {
		p.Strangers = append(p.Strangers, class.Submissions[i].Name)
	}
	return p
}

func (p Pairing) unpaired() (rows []int) {
	paired := slices.Sorted(maps.Values(p.rows))
	for i := range p.class.Submissions {
		if _, found := slices.BinarySearch(paired, i); !found {
			rows = append(rows, i)
		}
	}
	return rows
}
