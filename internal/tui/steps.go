package tui

import (
	"slices"

	"hookdojo/exercises"
	"hookdojo/internal/course/workspace"
	"hookdojo/lessons"
)

// The kinds of step, as [workspace.Place] stores them.
const (
	lessonStep   = "lesson"
	quizStep     = "quiz"
	exerciseStep = "exercise"
)

// A step is one thing to do in the course.
type step struct {
	kind     string
	lesson   lessons.Lesson
	exercise exercises.Exercise // of an exerciseStep
}

// courseSteps puts each lesson before its quiz and its exercises.
func courseSteps(config Config) []step {
	var steps []step
	for _, lesson := range config.Lessons {
		steps = append(steps, step{kind: lessonStep, lesson: lesson})
		if len(config.Questions(lesson.Name)) > 0 {
			steps = append(steps, step{kind: quizStep, lesson: lesson})
		}
		for _, exercise := range config.Exercises {
			if exercise.Lesson == lesson.Name {
				steps = append(steps, step{exerciseStep, lesson, exercise})
			}
		}
	}
	return steps
}

func (s step) name() string {
	if s.kind == exerciseStep {
		return s.exercise.Name
	}
	return s.lesson.Name
}

func (s step) place() workspace.Place {
	return workspace.Place{Kind: s.kind, Name: s.name()}
}

func (s step) done(progress workspace.Progress) bool {
	switch s.kind {
	case lessonStep:
		return progress.Lessons[s.name()].Read
	case quizStep:
		return progress.Quizzes[s.name()].Passed()
	}
	return progress.Exercises[s.name()].Done
}

func (s step) screen(session *session) screen {
	switch s.kind {
	case lessonStep:
		return newLessonScreen(session, s.lesson)
	case quizStep:
		return newQuizScreen(session, s.lesson)
	}
	return newExerciseScreen(session, s.exercise, s.lesson)
}

// stepAt returns the index of the step at place, or -1.
func stepAt(steps []step, place workspace.Place) int {
	return slices.IndexFunc(steps, func(s step) bool { return s.kind == place.Kind && s.name() == place.Name })
}
