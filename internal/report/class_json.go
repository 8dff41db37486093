package report

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"hookdojo/checker"
)

const (
	classVersion = 1
	classKind    = "class"
)

// submissionJSON is check's report with some more fields.
type submissionJSON struct {
	Name       string     `json:"name"`
	ID         string     `json:"id,omitempty"`
	Late       bool       `json:"late,omitempty"`
	Message    string     `json:"message"`
	Absent     []string   `json:"absent,omitempty"`
	Untouched  []string   `json:"untouched,omitempty"`
	Incomplete bool       `json:"incomplete,omitempty"`
	Matches    []Match    `json:"matches,omitempty"`
	Points     float64    `json:"points"`
	MaxPoints  float64    `json:"max_points"`
	Weights    []Weighted `json:"weights,omitempty"` // a class states them once
	checker.Report
}

type classJSON struct {
	Kind        string           `json:"kind"`
	Version     int              `json:"version"`
	Seed        uint64           `json:"seed"`
	Weights     []Weighted       `json:"weights"`
	Shard       Shard            `json:"shard,omitzero"`
	Submissions []submissionJSON `json:"submissions"`
}

func writeJSON(w io.Writer, c Class) error {
	rows := make([]submissionJSON, len(c.Submissions))
	for i, s := range c.Submissions {
		total := c.total(s)
		rows[i] = submissionJSON{
			Name: s.Name, ID: s.ID, Late: s.Late, Message: s.Message, Absent: s.Absent, Untouched: s.Untouched, Incomplete: s.Incomplete, Matches: s.Matches,
			Points: total.Earned.float(), MaxPoints: total.Worth.float(), Report: s.Report,
		}
	}
	if c.Alone && len(rows) == 1 {
		rows[0].Weights = c.Exercises
		return encode(w, rows[0])
	}
	return encode(w, classJSON{Kind: classKind, Version: classVersion, Seed: c.Seed, Weights: c.Exercises, Shard: c.Shard, Submissions: rows})
}

// ReadClass reads what [WriteClass] wrote as json, of a class or of one submission.
func ReadClass(r io.Reader) (Class, error) {
	const advice = "Make it with hookdojo grade --format json"
	var file struct {
		submissionJSON
		Kind        string           `json:"kind"`
		Shard       Shard            `json:"shard"`
		Submissions []submissionJSON `json:"submissions"`
	}
	decoder := json.NewDecoder(r)
	if err := decoder.Decode(&file); err != nil {
		return Class{}, fmt.Errorf("this is not a whole JSON report (%w). %s", err, advice)
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return Class{}, errors.New("something follows the JSON report. Keep each report in a file of its own")
	}
	class := Class{Seed: file.Seed, Exercises: file.Weights, Shard: file.Shard, Alone: file.Kind != classKind}
	version := classVersion
	if class.Alone {
		file.Submissions = []submissionJSON{file.submissionJSON}
		version = checker.ReportVersion
	}
	switch {
	case file.Version > version:
		return Class{}, fmt.Errorf("this report has version %d, and this hookdojo reads version %d. Use the hookdojo that wrote it", file.Version, version)
	case file.Version < 1 || len(file.Weights) == 0:
		return Class{}, errors.New("this is not a report of graded submissions. " + advice)
	}
	for _, row := range file.Submissions {
		class.Submissions = append(class.Submissions, Submission{
			Name: row.Name, ID: row.ID, Late: row.Late, Message: row.Message, Absent: row.Absent, Untouched: row.Untouched, Incomplete: row.Incomplete, Matches: row.Matches, Report: row.Report,
		})
	}
	return class, nil
}
