package classroom

import (
	"fmt"
	"slices"

	"hookdojo/checker"
	"hookdojo/internal/classroom/roster"
	"hookdojo/internal/classroom/submission"
	"hookdojo/internal/report"
)

// WithAbsent returns the class with a row of zeros for each of these students.
func WithAbsent(class report.Class, absent []report.Submission) report.Class {
	if len(absent) == 0 {
		return class
	}
	var results []checker.Result
	for _, exercise := range class.Exercises {
		results = append(results, task{Exercise: exercise.Name}.unbuilt(roster.HandedNothing).Result)
	}
	class.Alone = false
	class.Submissions = slices.Clone(class.Submissions)
	for _, row := range absent {
		row.Message = roster.HandedNothing
		row.Report = checker.NewReport(class.Seed, results...)
		for n, name := 2, row.Name; slices.ContainsFunc(class.Submissions, func(s report.Submission) bool { return s.Name == row.Name }); n++ {
			row.Name = fmt.Sprintf("%s (%d)", name, n)
		}
		class.Submissions = append(class.Submissions, row)
	}
	slices.SortFunc(class.Submissions, func(a, b report.Submission) int { return submission.CompareNames(a.Name, b.Name) })
	return class
}
