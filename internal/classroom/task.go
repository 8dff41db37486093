package classroom

import (
	"cmp"
	"context"
	"encoding/gob"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises"
	"hookdojo/internal/classroom/submission"
)

// ChildCommand is the argument that must make this binary call [Child].
const ChildCommand = "grade-task"

const (
	maxAnswerBytes = 32 << 20
	// hungAfter is for a child that neither ends nor computes. It gives a fault, never a verdict.
	hungAfter = time.Hour
)

// A task is one exercise of one submission. It goes to the child's standard input.
type task struct {
	Entry    submission.Entry
	Exercise exercises.Exercise
	Names    []string // of all the assignment's exercises
	Key      Key      // if it is a challenge
	Seed     uint64
	Modules  checker.Modules
	Limits   limits
}

// An answer comes back on the child's standard output, which the student's code cannot reach.
type answer struct {
	Result    checker.Result
	Message   string // about the submission as a whole
	Absent    bool   // there is no code for the exercise
	Untouched bool   // its code is the starter
	Fault     string // why the tool or the machine failed, if it did
}

// unbuilt is the answer for work that was never run to the end.
func (t task) unbuilt(why string) answer {
	return answer{Result: t.Exercise.Suite().Unbuilt(why)}
}

// stopped is the answer for work that may well have been built.
func (t task) stopped(why string) answer {
	a := t.unbuilt(why)
	for i := range a.Result.Checks {
		a.Result.Checks[i].Message = "No verdict, because grading had to be stopped."
	}
	return a
}

// fault keeps err out of the report, since it may name paths of this machine.
func (t task) fault(err error) answer {
	a := t.stopped("The grader failed, so this is no verdict on the code. Grade it again.")
	a.Message = "The grader failed on " + t.Exercise.Name + ", so the score may be too low. Grade this submission again."
	a.Fault = err.Error()
	return a
}

// delegate has a child process do the task.
func (t task) delegate(ctx context.Context, cacheDir string) answer {
	a, err := t.runChild(ctx, cacheDir)
	if err != nil {
		return t.fault(err)
	}
	return a
}

func (t task) runChild(ctx context.Context, cacheDir string) (a answer, err error) {
	self, err := os.Executable()
	if err != nil {
		return a, err
	}
	ctx, cancel := context.WithTimeout(ctx, hungAfter)
	defer cancel()
	cmd := exec.CommandContext(ctx, self, ChildCommand)
	cmd.Args[0] = os.Args[0]
	cmd.Env = append(cmd.Environ(), "HOOKDOJO_CACHE="+cacheDir, fmt.Sprint("GOMAXPROCS=", threadsPerJob))
	var lastWords firstBytes
	cmd.Stderr = &lastWords
	input, inputErr := cmd.StdinPipe()
	output, outputErr := cmd.StdoutPipe()
	if err := cmp.Or(inputErr, outputErr); err != nil {
		return a, err
	}
	// The child stops its compiler and tidies up when its input ends, as it also does if this process is killed.
	cmd.Cancel = input.Close
	cmd.WaitDelay = 2 * tidyTime
	if err := cmd.Start(); err != nil {
		return a, err
	}
	if err = gob.NewEncoder(input).Encode(t); err == nil {
		err = gob.NewDecoder(io.LimitReader(output, maxAnswerBytes)).Decode(&a)
	}
	input.Close()
	output.Close()
	if exit := cmd.Wait(); err != nil {
		said, _, _ := strings.Cut(strings.TrimSpace(string(lastWords)), "\n")
		return a, fmt.Errorf("its process gave no answer (%w) %s", cmp.Or(exit, err), said)
	}
	return a, nil
}

// firstBytes keeps the start of what is written to it.
type firstBytes []byte

func (f *firstBytes) Write(p []byte) (int, error) {
	const most = 500
	*f = append(*f, p[:min(len(p), most-len(*f))]...)
	return len(p), nil
}
