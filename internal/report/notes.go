package report

import (
	"slices"
	"strings"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
)

// notes returns what a total cannot say, in clean lines that the student may read too.
func notes(s Submission) []string {
	var notes, warned []string
	if s.Message != "" {
		notes = append(notes, s.Message)
	}
	if len(s.Absent) > 0 {
		notes = append(notes, "Not handed in: "+strings.Join(s.Absent, ", ")+".")
	}
	var remarks []string
	about := map[string][]string{}
	for _, result := range s.Report.Exercises {
		for _, outcome := range Warnings(result) {
			warned = append(warned, result.Name+" "+outcome.ID)
		}
		if result.Message == "" || result.Message == s.Message || slices.Contains(s.Absent, result.Name) {
			continue
		}
		remark := remarkOn(result)
		if about[remark] == nil {
			remarks = append(remarks, remark)
		}
		about[remark] = append(about[remark], result.Name)
	}
	for _, remark := range remarks {
		notes = append(notes, strings.Join(about[remark], ", ")+": "+remark)
	}
	if len(warned) > 0 {
		notes = append(notes, "Warnings, which cost no point: "+strings.Join(warned, ", ")+".")
	}
	for i, note := range notes {
		notes[i] = oneLine(note)
	}
	return notes
}

func remarkOn(result checker.Result) string {
	if len(result.Problems) == 0 {
		return result.Message
	}
	first := result.Problems[0]
	return result.Message + " " + position(first.File, first.Line, 0) + ": " + words.Clip(first.Text, 120)
}
