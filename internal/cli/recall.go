package cli

import (
	"context"
	"io/fs"

	"hookdojo/checker"
	"hookdojo/exercises"
	"hookdojo/internal/base/cache"
	"hookdojo/internal/course/syllabus"
	"hookdojo/internal/course/workspace"
)

// gradeOrRecall is how a learner's work is graded: unchanged work is answered from the cache.
func (a *app) gradeOrRecall(exercise exercises.Exercise, ctx context.Context, files fs.FS, options checker.Options) (checker.Result, error) {
	if _, drawn := exercise.Ticket(); drawn { // perhaps again, while it is being watched
		current, err := syllabus.ChallengeIn(files)
		if err == nil {
			exercise = current
		}
	}
	options.CacheDir = cache.Dir()
	return a.grade(exercise, ctx, files, options)
}

// gradeForReading is gradeOrRecall for a result that a person will read here.
func (a *app) gradeForReading(exercise exercises.Exercise, ctx context.Context, files fs.FS, options checker.Options) (checker.Result, error) {
	result, err := a.gradeOrRecall(exercise, ctx, files, options)
	return workspace.RerunIn(a.dir, result), err
}
