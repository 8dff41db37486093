package report

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
)

// The page's size is bounded by sharing out a fixed number of explained failures.
const (
	pageFailures   = 4000
	minFailures    = 4 // for each student, however large the class
	maxNamed       = 6 // unexplained failures named in one exercise
	maxMoments     = 40
	maxPageOutput  = 1500 // bytes
	maxPageMessage = 400
	pageStumbles   = 10
)

//go:embed page.html
var pageTemplate string

//go:embed page.css
var pageStyle string

type page struct {
	Style    template.CSS
	Summary  string
	Alone    bool
	Columns  []string
	Means    []pageScore
	Students []pageStudent
	Stumbles []stumble
}

type pageScore struct {
	tally
	Shade string // a class of the style sheet
	Mark  string
}

type pageStudent struct {
	Name      string
	Total     tally
	Matches   []Match
	Notes     []string
	Scores    []pageScore
	Exercises []pageExercise // those with something to explain
}

type pageExercise struct {
	Name, Verdict, Message string
	Score                  tally
	Failures               []checker.Outcome
	Others                 string
}

func writeHTML(w io.Writer, c Class) error {
	t, err := pageTemplates()
	if err != nil {
		return err
	}
	return t.Execute(w, c.page())
}

func pageTemplates() (*template.Template, error) {
	return template.New("page").Funcs(template.FuncMap{
		"line":     func(text string) string { return words.Clip(oneLine(text), maxPageMessage) },
		"lines":    pageBlock,
		"label":    label,
		"rule":     BrokenRule,
		"mark":     plainMark,
		"clock":    clock,
		"moments":  pageMoments,
		"position": func(f *checker.Failure) string { return position(f.File, f.Line, 0) },
		"lanes": func(f *checker.Failure) []string {
			left, middle, right := headings(f.Lanes)
			return []string{left, middle, right}
		},
	}).Parse(pageTemplate)
}

func (c Class) page() page {
	p := page{Style: template.CSS(pageStyle), Summary: c.summary(), Alone: len(c.Submissions) == 1, Columns: c.columns(), Stumbles: c.stumbles(pageStumbles)}
	sums := make([]tally, len(p.Columns))
	for _, s := range c.Submissions {
		total := c.total(s)
		student := pageStudent{Name: title(s), Total: total, Notes: Notes(s),
			Exercises: c.pageExercises(s, max(minFailures, pageFailures/len(c.Submissions)))}
		if !c.Alone { // a lone student's page is published to them by the hosted set-ups
			student.Notes = teachersNotes(s)
			student.Matches = slices.DeleteFunc(slices.Clone(s.Matches), func(m Match) bool { return len(m.Own) == 0 })
		}
		for i, name := range p.Columns {
			result := s.result(name)
			student.Scores = append(student.Scores, c.pageScore(result))
			sums[i] = sums[i].plus(c.tally(result))
		}
		p.Students = append(p.Students, student)
	}
	for _, sum := range sums {
		n := points(max(len(c.Submissions), 1))
		p.Means = append(p.Means, pageScore{tally: tally{Earned: (sum.Earned + 5*n) / (10 * n) * 10, Worth: sum.Worth / n}})
	}
	return p
}

func (c Class) pageScore(result checker.Result) pageScore {
	score := pageScore{tally: c.tally(result), Shade: "none"}
	switch {
	case result.Status == checker.Error:
		score.Shade = "unbuilt"
		score.Mark = "–"
	case result.Status == checker.Passed:
		score.Shade = "full"
	case result.Score > 0:
		score.Shade = "part"
	}
	return score
}

func (c Class) pageExercises(s Submission, limit int) []pageExercise {
	all := make([][]checker.Outcome, len(s.Report.Exercises))
	for i, result := range s.Report.Exercises {
		if result.Status != checker.Error {
			all[i] = troubles(result)
		}
	}
	var exercises []pageExercise
	for i, explained := range takeTurns(all, limit) {
		result := s.Report.Exercises[i]
		exercise := pageExercise{Name: result.Name, Verdict: verdict(result.Status), Message: result.Message, Score: c.tally(result), Failures: explained}
		switch {
		case result.Status == checker.Error && s.Message != "" && s.hasSaid(result), slices.Contains(s.Absent, result.Name):
			continue // the student's notes say it once
		case result.Status == checker.Error:
			exercise.Message = explainBuild(result)
		case len(all[i]) == 0:
			continue
		}
		rest := all[i][len(explained):]
		var names []string
		for _, outcome := range rest[:min(len(rest), maxNamed)] {
			names = append(names, label(outcome))
		}
		if len(rest) > maxNamed {
			names = append(names, fmt.Sprintf("and %d more", len(rest)-maxNamed))
		}
		exercise.Others = strings.Join(names, ", ")
		exercises = append(exercises, exercise)
	}
	return exercises
}

// pageMoments keeps the start of a long timeline, and its end, where the harm shows.
func pageMoments(moments []checker.Moment) []checker.Moment {
	if len(moments) <= maxMoments {
		return moments
	}
	const head, tail = maxMoments / 4, maxMoments * 3 / 4
	fold := checker.Moment{Kind: checker.Fold, Text: words.Count(len(moments)-head-tail, "row") + " left out"}
	return slices.Concat(moments[:head], []checker.Moment{fold}, moments[len(moments)-tail:])
}

func pageBlock(text string) string {
	return strings.Join(Wrap(words.Clip(text, maxPageOutput), maxPageOutput), "\n")
}
