// Package classroom grades many submissions, and joins the parts of a class
// that was graded in shards.
//
// Each exercise of each submission is a task, done by a child process of this
// same binary. Whatever a task does to its process, the others go on.
package classroom

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"hookdojo/checker"
	"hookdojo/exercises"
	"hookdojo/internal/base/cache"
	"hookdojo/internal/classroom/assignment"
	"hookdojo/internal/classroom/submission"
	"hookdojo/internal/engine/sandbox"
	"hookdojo/internal/report"
)

// Options adjusts the grading of a class.
type Options struct {
	// Jobs is how many tasks run at once. Zero means as many as the machine has room for.
	Jobs int
	// Progress, if set, is called after each task, one call at a time.
	Progress func(done, total int)
	// Keys are from [ChooseKeys], for an assignment with a challenge.
	Keys map[string]Key

	limits limits // zero means the usual ones
}

// ErrIncomplete marks an error that comes with a class: every row is there,
// but some results say that the tool or the machine failed.
var ErrIncomplete = errors.New("some work could not be graded")

// Grade grades every exercise of the assignment in every submission.
func Grade(ctx context.Context, entries []submission.Entry, a assignment.Assignment, opts Options) (report.Class, error) {
	if _, err := sandbox.CheckGo(ctx); err != nil {
		return report.Class{}, err
	}
	sums, err := sandbox.FetchModules(ctx, a.Modules)
	if err != nil {
		return report.Class{}, err
	}
	cacheDir, done, err := cache.ForRun()
	if err != nil {
		return report.Class{}, err
	}
	defer done()

	book := gradebook{answers: make([]answer, len(entries)*len(a.Exercises)), results: map[[sha256.Size]byte]checker.Result{}, progress: opts.Progress}
	assigned := exercisesIn(a)
	var group errgroup.Group
	group.SetLimit(cmp.Or(opts.Jobs, usualJobs(len(entries))))
	for i := 0; i < len(book.answers) && ctx.Err() == nil; i++ {
		t := task{
			Entry: entries[i/len(a.Exercises)], Exercise: assigned[i%len(assigned)], Names: namesIn(a),
			Seed: a.Seed, Modules: checker.Modules{Versions: a.Modules, Sums: sums}, Limits: cmp.Or(opts.limits, usualLimits()),
		}
		if t.Exercise.Name == exercises.ChallengeName {
			t.Key = opts.Keys[t.Entry.Name]
			t.Exercise, _ = exercises.Challenge(exercises.Ticket{Key: t.Key.Text, Level: a.Level}) // the assignment has a level
		}
		group.Go(func() error {
			if answer := t.delegate(ctx, cacheDir); ctx.Err() == nil {
				book.record(i, answer)
			}
			return ctx.Err()
		})
	}
	if err := cmp.Or(group.Wait(), ctx.Err()); err != nil {
		return report.Class{}, err
	}
	return book.class(entries, a)
}

func exercisesIn(a assignment.Assignment) (all []exercises.Exercise) {
	for _, weighted := range a.Exercises {
		e, _ := a.Exercise(weighted.Name)
		all = append(all, e)
	}
	return all
}

func namesIn(a assignment.Assignment) (names []string) {
	for _, weighted := range a.Exercises {
		names = append(names, weighted.Name)
	}
	return names
}

// A gradebook gathers the answers to the tasks, submission by submission.
type gradebook struct {
	mu       sync.Mutex
	answers  []answer
	results  map[[sha256.Size]byte]checker.Result
	done     int
	progress func(done, total int)
}

func (b *gradebook) record(i int, a answer) {
	// Equal results share their timelines, since a class hands in many untouched starters.
	text, _ := json.Marshal(a.Result) // it holds only strings and whole numbers
	key := sha256.Sum256(text)
	b.mu.Lock()
	defer b.mu.Unlock()
	if same, ok := b.results[key]; ok {
		a.Result = same
	}
	b.answers[i] = a
	b.results[key] = a.Result
	b.done++
	if b.progress != nil {
		b.progress(b.done, len(b.answers))
	}
}

func (b *gradebook) class(entries []submission.Entry, a assignment.Assignment) (report.Class, error) {
	class := report.Class{Seed: a.Seed, Exercises: a.Exercises}
	var faults []string
	for answers := range slices.Chunk(b.answers, len(a.Exercises)) {
		entry := entries[len(class.Submissions)]
		row := report.Submission{Name: entry.Name, ID: entry.ID, Late: entry.Late}
		var results []checker.Result
		for _, answer := range answers {
			results = append(results, answer.Result)
			row.Message = cmp.Or(row.Message, answer.Message)
			if answer.Absent {
				row.Absent = append(row.Absent, answer.Result.Name)
			}
			if answer.Untouched {
				row.Untouched = append(row.Untouched, answer.Result.Name)
			}
			if answer.Fault != "" {
				row.Incomplete = true
				faults = append(faults, fmt.Sprintf("%s of %q: %q", answer.Result.Name, row.Name, answer.Fault))
			}
		}
		row.Message = strings.TrimSpace(entry.Remark + " " + row.Message)
		row.Report = checker.NewReport(a.Seed, results...)
		class.Submissions = append(class.Submissions, row)
	}
	if len(faults) > 0 {
		return class, fmt.Errorf("%w, and has 0 in the report (%d of %d tasks). Run the same command again to retry it. The first was %s", ErrIncomplete, len(faults), len(b.answers), faults[0])
	}
	return class, nil
}
