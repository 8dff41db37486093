package report

import (
	"slices"
	"strings"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
)

// Notes returns what a total cannot say, in clean lines that the student may read too.
func Notes(s Submission) []string {
	var notes, warned []string
	if s.Message != "" {
		notes = append(notes, s.Message)
	}
	if len(s.Absent) > 0 {
		notes = append(notes, "Not handed in: "+strings.Join(s.Absent, ", ")+".")
	}
	if len(s.Untouched) > 0 {
		notes = append(notes, "Still the starter: "+strings.Join(s.Untouched, ", ")+".")
	}
	var remarks []string
	concerning := map[string][]string{}
	for _, result := range s.Report.Exercises {
		for _, outcome := range Warnings(result) {
			warned = append(warned, result.Name+" "+outcome.ID)
		}
		if s.hasSaid(result) || slices.Contains(s.Absent, result.Name) {
			continue
		}
		remark := remarkOn(result)
		if concerning[remark] == nil {
			remarks = append(remarks, remark)
		}
		concerning[remark] = append(concerning[remark], result.Name)
	}
	for _, remark := range remarks {
		notes = append(notes, strings.Join(concerning[remark], ", ")+": "+remark)
	}
	if len(warned) > 0 {
		notes = append(notes, "Warnings, which cost no point: "+strings.Join(warned, ", ")+".")
	}
	for i, note := range notes {
		notes[i] = oneLine(note)
	}
	return notes
}

// hasSaid reports whether the result's message adds nothing to the submission's.
func (s Submission) hasSaid(result checker.Result) bool {
	return strings.HasSuffix(s.Message, result.Message)
}

func remarkOn(result checker.Result) string {
	if len(result.Problems) == 0 {
		return result.Message
	}
	first := result.Problems[0]
	return result.Message + " " + position(first.File, first.Line, 0) + ": " + words.Clip(first.Text, 120) + "."
}
