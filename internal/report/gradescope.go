package report

import (
	"fmt"
	"io"
	"strings"

	"hookdojo/checker"
)

// Without this, Gradescope may show output as HTML.
const gradescopePlain = "text"

type gradescopeResults struct {
	Score        float64          `json:"score"`
	Output       string           `json:"output"`
	OutputFormat string           `json:"output_format"`
	Tests        []gradescopeTest `json:"tests"`
}

type gradescopeTest struct {
	Name         string         `json:"name"`
	Score        float64        `json:"score"`
	MaxScore     float64        `json:"max_score"`
	Status       checker.Status `json:"status"`
	Output       string         `json:"output"`
	OutputFormat string         `json:"output_format"`
	Visibility   string         `json:"visibility"`
}

func writeGradescope(w io.Writer, c Class) error {
	s := c.Submissions[0]
	total := c.total(s)
	lines := []string{fmt.Sprintf("Score %v, seed %d.", total, c.Seed), ""}
	for _, result := range s.Report.Exercises {
		lines = append(lines, fmt.Sprintf("%s %s %s, %v", plainMark(result.Status), oneLine(result.Name), verdict(result.Status), c.tally(result)))
	}
	lines = append(append(lines, ""), Notes(s)...)
	results := gradescopeResults{Score: total.Earned.float(), Output: strings.TrimSpace(strings.Join(lines, "\n")), OutputFormat: gradescopePlain}
	for _, row := range c.rows(s, 1) {
		status := checker.Passed
		if failing(row.status) {
			status = checker.Failed
		}
		results.Tests = append(results.Tests, gradescopeTest{
			Name: row.twoWayName(), Score: row.Earned.float(), MaxScore: row.Worth.float(), Status: status,
			Output: row.explanation, OutputFormat: gradescopePlain, Visibility: "visible",
		})
	}
	return encode(w, results)
}
