// Package drill holds the incident drills. Each has a symptom, a log, and two
// questions: the cause, then the fix.
//
// The logs are recorded from the simulation. To write them again:
//
//	go test ./exercises -run DrillLogs -update
package drill

import (
	"embed"
	"fmt"
	"strings"

	"go.yaml.in/yaml/v3"

	"hookdojo/quiz"
)

//go:embed drills.yaml logs
var files embed.FS

// A Drill is an incident to diagnose. Its name and title do not give the cause away.
type Drill struct {
	Name, Title, Symptom string
	Log                  string
	Cause, Fix           quiz.Question
}

// Questions returns the two questions in the order to ask them, shuffled by seed.
func (d Drill) Questions(seed uint64) []quiz.Question {
	return []quiz.Question{d.Cause.Shuffled(seed), d.Fix.Shuffled(seed)}
}

// A written drill is one entry of drills.yaml.
type written struct {
	Name, Title, Section, Symptom string
	Cause, Fix                    []writtenOption
}

type writtenOption struct{ Right, Wrong, Why string }

// All returns the drills. They are compiled in, so a fault in one is a panic.
func All() []Drill {
	decoder := yaml.NewDecoder(strings.NewReader(read("drills.yaml")))
	decoder.KnownFields(true)
	var entries []written
	if err := decoder.Decode(&entries); err != nil {
		panic(fmt.Sprintf("drills.yaml: %v", err))
	}
	var drills []Drill
	for _, w := range entries {
		drills = append(drills, Drill{
			Name: w.Name, Title: w.Title, Symptom: w.Symptom, Log: read("logs/" + w.Name + ".txt"),
			Cause: w.question("cause", "Which cause fits all the evidence?", w.Cause),
			Fix:   w.question("fix", "What is the fix?", w.Fix),
		})
	}
	return drills
}

// read returns nothing for a log that is yet to be recorded.
func read(name string) string {
	data, _ := files.ReadFile(name)
	return strings.TrimSpace(strings.ReplaceAll(string(data), "\r\n", "\n"))
}

func (w written) question(id, prompt string, options []writtenOption) quiz.Question {
	topic, _, _ := strings.Cut(w.Section, "#")
	q := quiz.Question{ID: "drill/" + w.Name + "/" + id, Topic: topic, Kind: quiz.Single, Prompt: prompt, Section: w.Section}
	for _, o := range options {
		q.Options = append(q.Options, quiz.Option{Text: o.Right + o.Wrong, Explanation: o.Why, Correct: o.Right != ""})
	}
	return q
}
