package roster

import (
	"cmp"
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
	disputed = iota // the evidence is split
	byName
	byIDAlone
	byBoth
)

// narrowed returns the students that keep accepts, or all if it accepts none.
func narrowed(all []*student, keep func(*student) bool) []*student {
	if kept := slices.DeleteFunc(slices.Clone(all), func(s *student) bool { return !keep(s) }); len(kept) > 0 {
		return kept
	}
	return all
}

// called finds a name, also after Moodle's "Group-". Of several students, it prefers one who has its words in this order.
func (x index) called(name string) []*student {
	found := x.byName[fold(name)]
	if _, rest, inGroup := strings.Cut(name, "-"); found == nil && inGroup && strings.Contains(rest, " ") {
		return x.called(rest)
	}
	return narrowed(found, func(s *student) bool {
		last, first, _ := strings.Cut(s.name, ",")
		return strings.Contains(name, " ") && !strings.Contains(name, ",") && fold(first+last) == fold(name)
	})
}

func (x index) authors(row report.Submission) (found []*student, surety int) {
	name := qualifier.ReplaceAllString(row.Name, "")
	if team := x.byGroup[fold(name)]; team != nil {
		return team, byBoth
	}
	id := foldID(cmp.Or(row.ID, name))
	withName := x.called(name)
	withID := narrowed(x.byID[id], func(s *student) bool { return slices.Contains(x.byName[fold(name)], s) })
	withID = narrowed(withID, func(s *student) bool { return foldID(s.ids[0]) == id })
	switch {
	case len(withID) == 1 && (slices.Contains(withName, withID[0]) || slices.Contains(x.byName[fold(name)], withID[0])):
		return withID, byBoth
	case len(withID) == 1 && len(withName) == 0:
		return withID, byIDAlone
	case len(withID) == 0 && len(withName) == 1:
		return withName, byName
	}
	return slices.Concat(withID, withName), disputed
}

// qualifier is what tells apart two rows of one name.
var qualifier = regexp.MustCompile(` \([^()]+\)$`)

// A claim is the submission that is most surely a student's. Two equal claims dispute each other.
type claim struct {
	row, surety int
	tied        bool
}

func (r *Roster) claims(class report.Class) map[*student]claim {
	x := r.index()
	claims := map[*student]claim{}
	for i, row := range class.Submissions {
		found, surety := x.authors(row)
		for _, s := range found {
			if best, claimed := claims[s]; !claimed || surety >= best.surety {
				claims[s] = claim{row: i, surety: surety, tied: claimed && surety == best.surety}
			}
		}
	}
	return claims
}

// IDs returns all that the roster has for the student of each row, by the row's index.
func (r *Roster) IDs(rows []report.Submission) map[int][]string {
	ids := map[int][]string{}
	claims := r.claims(report.Class{Submissions: rows})
	for _, s := range r.students {
		if c, claimed := claims[s]; claimed && c.surety != disputed {
			ids[c.row] = append(ids[c.row], s.ids...)
		}
	}
	return ids
}

// A Pairing is a class beside its roster.
type Pairing struct {
	// Absent are the students with no submission, with only a name and an id.
	Absent []report.Submission
	// Strangers are the names of the submissions that are no one student's.
	Strangers []string
	// Unconfirmed are the pairs whose ids agree and whose names do not, as "submission as student".
	Unconfirmed []string

	roster   *Roster
	class    report.Class
	rows     map[*student]int
	disputed map[*student]bool
}

// Pair finds each student's submission, by id or else by name. It fills in the ids and lateness that only the roster has.
func (r *Roster) Pair(class report.Class) Pairing {
	p := Pairing{roster: r, class: class, rows: map[*student]int{}, disputed: map[*student]bool{}}
	claims := r.claims(class)
	for _, s := range r.students {
		id := strings.Join(s.ids[:min(len(s.ids), 1)], "")
		c, claimed := claims[s]
		if !claimed {
			p.Absent = append(p.Absent, report.Submission{Name: s.name, ID: id})
			continue
		}
		if c.tied || c.surety == disputed {
			p.disputed[s] = true
			continue
		}
		p.rows[s] = c.row
		row := &class.Submissions[c.row]
		if c.surety == byIDAlone {
			p.Unconfirmed = append(p.Unconfirmed, row.Name+" as "+s.name)
		} else if slices.Contains(spellings(s.name), fold(row.Name)) { // and so no team's
			row.Called = s.name
		}
		row.Late = row.Late || r.worksheet && strings.HasSuffix(r.cell(s.cells, "status"), " late")
		row.ID = cmp.Or(row.ID, id)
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
