package interview

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises"
	"hookdojo/internal/course/syllabus"
	"hookdojo/internal/course/workspace"
	"hookdojo/internal/report"
)

// Coding is the part in which the learner writes a handler from a blank page.
type Coding struct {
	Exercise exercises.Exercise
	Scratch  *workspace.Workspace // nil until it is opened
	Result   *checker.Result      // nil before the first verdict
	Err      error                // why the folder could not be made, or the last check not run
}

// newCoding draws a challenge that asks for signatures and for each payment once.
func newCoding(seed uint64) *Coding {
	challenge, _ := exercises.Challenge(exercises.Ticket{Key: fmt.Sprint("interview-", seed), Level: "idempotency"}) // which is a level
	return &Coding{Exercise: challenge}
}

// HandlerFile returns the file to write, relative to the scratch folder.
func (c *Coding) HandlerFile() string { return path.Join(c.Exercise.Dir(), workspace.HandlerFile) }

// Open makes a new scratch folder. It is a workspace of its own, and is never removed.
func (c *Coding) Open(now time.Time) {
	var scratch *workspace.Workspace
	dir, err := scratchDir(now.Format("0102-"))
	if err == nil {
		scratch, _, err = workspace.Init(dir, syllabus.SupportFiles())
	}
	if err == nil {
		ticket, _ := c.Exercise.Ticket()
		_, _, err = syllabus.Draw(scratch, ticket)
	}
	if err != nil {
		c.Err = fmt.Errorf("no scratch folder could be made (%w). Give hookdojo a home or temporary folder that it can write to", err)
		return
	}
	c.Scratch = scratch
}

// scratchDir prefers the home folder, since a reboot may empty the temporary one.
func scratchDir(prefix string) (string, error) {
	if home, err := os.UserHomeDir(); err == nil {
		parent := filepath.Join(home, "hookdojo-interviews")
		_ = os.Mkdir(parent, 0o777) // if it neither exists nor can be made, the next call fails
		if dir, err := os.MkdirTemp(parent, prefix); err == nil {
			return dir, nil
		}
	}
	return os.MkdirTemp("", "hookdojo-interview-"+prefix)
}

// Written reports whether the page is no longer blank.
func (c *Coding) Written() bool {
	return c.Scratch != nil && !c.Scratch.Holds(c.HandlerFile(), c.Exercise.Starter())
}

// Record keeps the outcome of grading the scratch folder. A blank page has no
// verdict, since its failures would say nothing about the learner.
func (c *Coding) Record(result checker.Result, err error) {
	c.Result = nil
	c.Err = err
	if err != nil || !c.Written() {
		return
	}
	result = workspace.RerunIn(c.Scratch.Path("."), result)
	c.Result = &result
}

// Passed reports whether the last verdict was a pass.
func (c *Coding) Passed() bool { return c.Result != nil && c.Result.Status == checker.Passed }

// Verdict sums up the last verdict in a few words.
func (c *Coding) Verdict() string {
	switch {
	case c.Err != nil:
		return "could not be checked"
	case c.Scratch == nil:
		return "not reached"
	case c.Result == nil && !c.Written():
		return "not started"
	case c.Result == nil:
		return "not checked"
	case c.Result.Status == checker.Error:
		return "does not build"
	case c.Passed():
		return "passed every check"
	}
	return fmt.Sprintf("fails %d of %d checks", len(c.failed()), len(c.Result.Checks))
}

// Explain draws the compiler's complaints, or the first failure and the list of checks.
func (c *Coding) Explain(text report.Text) string {
	if c.Result != nil && c.Result.Status == checker.Error {
		return text.Problems(*c.Result)
	}
	if failed := c.failed(); len(failed) > 0 {
		return text.Failure(failed[0]) + "\n\n" + text.Checks(*c.Result)
	}
	return ""
}

func (c *Coding) failed() []checker.Outcome {
	if c == nil || c.Result == nil || c.Result.Status != checker.Failed {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(c.Result.Checks), func(o checker.Outcome) bool { return o.Status == checker.Passed })
}

// Resume returns the command that goes on checking the handler after the interview.
func (c *Coding) Resume() string {
	return "hookdojo check " + c.Exercise.Name + " --watch" + workspace.DirFlag(c.Scratch.Path("."))
}
