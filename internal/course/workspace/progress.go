package workspace

import (
	"time"

	"hookdojo/quiz"
)

// progressVersion is the version of the stored form of [Progress].
const progressVersion = 1

// passPercent is the share of right answers that passes a quiz.
const passPercent = 80

// Progress is how far a learner has come. It holds no time of day and no
// absolute path, so it is fit to commit.
type Progress struct {
	Version   int                         `json:"version"`
	Place     Place                       `json:"place,omitzero"`
	Lessons   map[string]LessonProgress   `json:"lessons,omitempty"`
	Quizzes   map[string]QuizProgress     `json:"quizzes,omitempty"`
	Exercises map[string]ExerciseProgress `json:"exercises,omitempty"`
	Review    quiz.Deck                   `json:"review,omitempty"`
	Drills    map[string]bool             `json:"drills,omitempty"` // true once solved
}

// A Place is where the learner left the course.
type Place struct {
	Kind string `json:"kind"` // "lesson", "quiz" or "exercise"
	Name string `json:"name"`
	Open bool   `json:"open,omitempty"` // false if it was only selected on the map
	Line int    `json:"line,omitempty"` // how far a lesson was scrolled
}

// LessonProgress is the record of one lesson.
type LessonProgress struct {
	Read bool `json:"read"`
}

// QuizProgress is the record of one quiz.
type QuizProgress struct {
	Best  int `json:"best"`   // right answers in the best finished round
	OutOf int `json:"out_of"` // questions in that round; 0 before the first

	// Round tells, by question id, which answers of an unfinished round were right.
	Round map[string]bool `json:"round,omitempty"`
}

// Passed reports whether the best round was good enough.
func (q QuizProgress) Passed() bool {
	return q.OutOf > 0 && q.Best >= PassMark(q.OutOf)
}

// PassMark returns how many right answers pass a quiz of the given length.
func PassMark(questions int) int {
	return (questions*passPercent + 99) / 100
}

// ExerciseProgress is the record of one exercise.
type ExerciseProgress struct {
	Done  bool `json:"done"`
	Hints int  `json:"hints,omitempty"` // how many have been shown
}

// ReadLesson records that a lesson was read to its end.
func (p *Progress) ReadLesson(name string) {
	put(&p.Lessons, name, LessonProgress{Read: true})
}

// Answer records one answer of the current round of a quiz.
func (p *Progress) Answer(topic, questionID string, right bool) {
	record := p.Quizzes[topic]
	put(&record.Round, questionID, right)
	put(&p.Quizzes, topic, record)
}

// Schedule records an answer in the review schedule, wherever it was given.
func (p *Progress) Schedule(questionID string, right bool, now time.Time) {
	put(&p.Review, questionID, p.Review[questionID].After(right, now))
}

// FinishDrill records a try at a drill. One that has been solved stays so.
func (p *Progress) FinishDrill(name string, solved bool) {
	put(&p.Drills, name, solved || p.Drills[name])
}

// FinishQuiz ends the current round, and keeps its score if it is the best.
func (p *Progress) FinishQuiz(topic string, right, outOf int) {
	record := p.Quizzes[topic]
	if right*record.OutOf >= record.Best*outOf {
		record.Best = right
		record.OutOf = outOf
	}
	record.Round = nil
	put(&p.Quizzes, topic, record)
}

// SetDone records the verdict of running all of an exercise's checks.
func (p *Progress) SetDone(name string, done bool) {
	exercise := p.Exercises[name]
	if exercise.Done != done {
		exercise.Done = done
		put(&p.Exercises, name, exercise)
	}
}

// RevealHint records that one more of an exercise's hints has been shown.
func (p *Progress) RevealHint(name string, available int) {
	exercise := p.Exercises[name]
	exercise.Hints = p.HintsShown(name, available-1) + 1
	put(&p.Exercises, name, exercise)
}

// HintsShown returns how many of the available hints have been shown.
func (p Progress) HintsShown(name string, available int) int {
	return max(0, min(p.Exercises[name].Hints, available))
}

// ForgetExercise clears an exercise's verdict and hints.
func (p *Progress) ForgetExercise(name string) {
	delete(p.Exercises, name)
}

func put[M ~map[string]V, V any](m *M, key string, value V) {
	if *m == nil {
		*m = M{}
	}
	(*m)[key] = value
}
