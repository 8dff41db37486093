package report

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
)

type junitCounts struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Skipped  int `xml:"skipped,attr"`
}

type junitReport struct {
	XMLName xml.Name `xml:"testsuites"`
	Name    string   `xml:"name,attr"`
	junitCounts
	Suites []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name string `xml:"name,attr"`
	junitCounts
	Properties []junitProperty `xml:"properties>property"`
	Cases      []junitCase     `xml:"testcase"`
}

type junitProperty struct {
	Name  string `xml:"name,attr"`
	Value string `xml:"value,attr"`
}

type junitCase struct {
	Name      string     `xml:"name,attr"`
	Classname string     `xml:"classname,attr"`
	Failure   *junitNote `xml:"failure"`
	Skipped   *junitNote `xml:"skipped"`
	Output    string     `xml:"system-out,omitempty"`
}

type junitNote struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

func writeJUnit(w io.Writer, c Class) error {
	report := junitReport{Name: "hookdojo"}
	seen := map[string]bool{}
	for _, s := range c.Submissions {
		student := oneLine(s.Name) + ": "
		if c.Alone {
			student = ""
		}
		for _, result := range s.Report.Exercises {
			suite := c.junitSuite(student, s, result)
			for i, test := range suite.Cases {
				// GitLab keeps only the first of equal names.
				for n := 2; seen[suite.Cases[i].Name]; n++ {
					suite.Cases[i].Name = fmt.Sprintf("%s (%d)", test.Name, n)
				}
				seen[suite.Cases[i].Name] = true
			}
			report.Tests += suite.Tests
			report.Failures += suite.Failures
			report.Skipped += suite.Skipped
			report.Suites = append(report.Suites, suite)
		}
	}
	data, err := xml.MarshalIndent(report, "", "  ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, data)
	return err
}

func (c Class) junitSuite(student string, s Submission, result checker.Result) junitSuite {
	tally := c.tally(result)
	suite := junitSuite{Name: student + oneLine(result.Name), Properties: []junitProperty{
		{"points", tally.Earned.String()}, {"max_points", tally.Worth.String()}, {"seed", fmt.Sprint(c.Seed)},
	}}
	add := func(name string, status checker.Status, message, text string) {
		test := junitCase{Name: suite.Name + ": " + oneLine(name), Classname: suite.Name}
		note := &junitNote{Message: words.Clip(oneLine(message), 500), Text: text}
		switch {
		case failing(status):
			test.Failure = note
			suite.Failures++
		case status == checker.Passed || status == warning:
			// GitLab reads [[ATTACHMENT|path]] here as a file to show.
			test.Output = strings.ReplaceAll(text, "[[ATTACHMENT", "[ [ATTACHMENT")
		default:
			test.Skipped = note
			suite.Skipped++
		}
		suite.Tests++
		suite.Cases = append(suite.Cases, test)
	}
	if result.Status == checker.Error {
		text := explainBuild(result)
		if s.Message != "" && !s.hasSaid(result) {
			text = Clean(s.Message) + "\n\n" + text
		}
		add("builds", checker.Failed, result.Message, text)
	}
	for _, outcome := range result.Checks {
		add(label(outcome), outcome.Status, outcome.Message, explain(result, outcome))
	}
	return suite
}
