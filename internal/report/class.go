package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"hookdojo/checker"
)

// A Class is the verdict on every submission of one assignment. It holds no
// wall-clock time and no absolute path, so equal work gives an equal class.
type Class struct {
	Seed        uint64
	Exercises   []Weighted
	Shard       Shard // zero unless this is one part of a class
	Submissions []Submission

	// Alone says that the only submission was graded by itself, not as a class
	// that happens to have one student. Its JSON then has the shape of check's.
	Alone bool
	// ExplainAll makes the text of a lone submission explain every failure.
	ExplainAll bool
}

// Weighted says how many points an exercise is worth.
type Weighted struct {
	Name   string  `json:"name"`
	Weight float64 `json:"weight"`
}

// A Shard is part Index of Count, counting from 1.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

// A Submission is one row of a class. Its report has a result for every
// exercise, even if there was nothing to grade.
type Submission struct {
	Name    string
	ID      string // in the course site
	Late    bool
	Report  checker.Report
	Message string   // about the submission as a whole, such as why it could not be read
	Absent  []string // the exercises that it has no code for
	// Untouched are the exercises whose handler is still the starter.
	Untouched []string
	// Incomplete tells that the grader failed, so that the score is no grade.
	Incomplete bool
	Matches    []Match
	// Called is the roster's spelling of Name, for the student's own page. It is not stored.
	Called string
}

// Unread reports whether none of the submission could be read, as when it is only a link.
func (s Submission) Unread() bool {
	return s.Message != "" && !slices.ContainsFunc(s.Report.Exercises, func(r checker.Result) bool {
		return r.Status != checker.Error || !strings.HasSuffix(s.Message, r.Message)
	})
}

// Passed reports whether every submission passed every exercise.
func (c Class) Passed() bool {
	return !slices.ContainsFunc(c.Submissions, func(s Submission) bool { return !s.Report.Passed() })
}

type format struct {
	name       string
	oneStudent bool
	write      func(io.Writer, Class) error
}

func formats() []format {
	return []format{
		{name: "text", write: Text{}.WriteClass},
		{name: "json", write: writeJSON},
		{name: "junit", write: writeJUnit},
		{name: "gradescope", write: writeGradescope, oneStudent: true},
		{name: "classroom50", write: writeClassroom50, oneStudent: true},
		{name: "github", write: writeGitHub},
		{name: "csv", write: writeCSV},
		{name: "html", write: writeHTML},
		{name: "markdown", write: writeMarkdown},
	}
}

// Formats returns the names that [WriteClass] accepts, the default first.
func Formats() []string {
	var names []string
	for _, f := range formats() {
		names = append(names, f.name)
	}
	return names
}

// CheckFormat refuses an unknown format, and a format for one student if there
// is not exactly one submission. Call it before any slow work.
func CheckFormat(name string, submissions int) error {
	_, err := findFormat(name, submissions)
	return err
}

func findFormat(name string, submissions int) (format, error) {
	for _, f := range formats() {
		if f.name != name {
			continue
		}
		if f.oneStudent && submissions != 1 {
			return f, fmt.Errorf("the %s format describes one student, but there are %d submissions. Name one submission, or use --format csv, html or json for a class", name, submissions)
		}
		return f, nil
	}
	return format{}, fmt.Errorf("there is no format %q. Choose from %s", name, strings.Join(Formats(), ", "))
}

// WriteClass writes class in the named format. Two formats use the environment,
// as their systems require: classroom50 reads its identity from it, and github
// also appends to the file that GITHUB_STEP_SUMMARY names.
func WriteClass(w io.Writer, format string, class Class) error {
	f, err := findFormat(format, len(class.Submissions))
	if err != nil {
		return err
	}
	return f.write(w, class)
}

// about returns a student's id and lateness, as far as they are known.
func about(s Submission) string {
	var parts []string
	if s.ID != "" {
		parts = append(parts, s.ID)
	}
	if s.Late {
		parts = append(parts, "late")
	}
	return strings.Join(parts, ", ")
}

func title(s Submission) string {
	if about(s) == "" || strings.HasSuffix(s.Name, "("+s.ID+")") && !s.Late || s.Name == about(s) {
		return s.Name
	}
	return s.Name + " (" + about(s) + ")"
}
