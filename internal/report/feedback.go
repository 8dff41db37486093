package report

import (
	"cmp"
	_ "embed"
	"html/template"
	"io"
	"maps"
	"slices"
	"strings"

	"hookdojo/checker"
)

const maxSourceLines = 3000 // of one exercise

//go:embed feedback.html
var feedbackTemplate string

type feedback struct {
	Style     template.CSS
	Name      string
	Seed      uint64
	Total     tally
	Notes     []string
	Exercises []feedbackExercise
}

type feedbackExercise struct {
	pageExercise
	Source []Line
}

// WriteFeedback writes a page for one student, with nothing of anyone else's. Source returns an exercise's files by path.
func WriteFeedback(w io.Writer, c Class, s Submission, source func(exercise string) map[string][]byte) error {
	t, err := pageTemplates()
	if err == nil {
		t, err = t.New("feedback").Parse(feedbackTemplate)
	}
	if err != nil {
		return err
	}
	page := feedback{Style: template.CSS(pageStyle), Name: cmp.Or(s.Called, s.Name), Seed: c.Seed, Total: c.total(s), Notes: Notes(s)}
	explained := c.pageExercises(s, pageFailures)
	for _, result := range s.Report.Exercises {
		exercise := feedbackExercise{pageExercise: pageExercise{Name: result.Name, Verdict: verdict(result.Status), Score: c.tally(result)}}
		if i := slices.IndexFunc(explained, func(e pageExercise) bool { return e.Name == result.Name }); i >= 0 {
			exercise.pageExercise = explained[i]
			exercise.Source = listing(source(result.Name), result)
		} else if result.Status == checker.Error {
			exercise.Verdict = "not graded"
		}
		page.Exercises = append(page.Exercises, exercise)
	}
	return t.Execute(w, page)
}

// listing marks the lines that a result points at.
func listing(files map[string][]byte, result checker.Result) (lines []Line) {
	atFault := map[string]bool{}
	for _, problem := range result.Problems {
		atFault[position(problem.File, problem.Line, 0)] = true
	}
	for _, outcome := range result.Checks {
		if failure := outcome.Failure; failure != nil {
			atFault[position(failure.File, failure.Line, 0)] = true
		}
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		lines = append(lines, Line{Text: name})
		for i, text := range strings.Split(strings.TrimRight(string(files[name]), "\r\n"), "\n") {
			if len(lines) >= maxSourceLines {
				return append(lines, Line{Text: "The rest is left out."})
			}
			lines = append(lines, Line{Number: i + 1, Text: strings.TrimRight(text, "\r"), Marked: atFault[position(name, i+1, 0)]})
		}
	}
	return lines
}
