package interview

import (
	_ "embed" // the questions and the cheat sheet
	"fmt"
	"strings"

	"go.yaml.in/yaml/v3"

	"hookdojo/quiz"
)

//go:embed designs.yaml
var designsYAML string

//go:embed cheatsheet.md
var cheatSheet string

// CheatSheet returns the course on one printed page, in Markdown.
func CheatSheet() string { return cheatSheet }

// A Design is an open question. Its texts are plain, not Markdown.
type Design struct {
	ID, Prompt string
	Opens      bool // it is a whole design; the others are follow-ups
	Section    string
	Rubric     []string
	Model      string
}

func designs() []Design {
	decoder := yaml.NewDecoder(strings.NewReader(designsYAML))
	decoder.KnownFields(true)
	var all []Design
	if err := decoder.Decode(&all); err != nil {
		panic(fmt.Sprintf("designs.yaml: %v", err)) // it is compiled in
	}
	return all
}

// MaxAnswer is the most characters that a typed answer may have.
const MaxAnswer = 20_000

// A DesignAnswer is what the learner made of a design question.
type DesignAnswer struct {
	Design
	Shown  bool
	Text   string // empty if they answered aloud
	Marked bool
	Met    []int // indexes of the rubric's points that they say they made
}

// RubricQuestion offers the rubric's points as options to tick.
func (d Design) RubricQuestion() quiz.Question {
	q := quiz.Question{Kind: quiz.Multiple, Prompt: "Which of these points did your answer make?"}
	for _, point := range d.Rubric {
		q.Options = append(q.Options, quiz.Option{Text: point})
	}
	return q
}
