package cli

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"hookdojo/checker"
	"hookdojo/exercises"
	"hookdojo/internal/dev/depth"
	"hookdojo/quiz"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"hookdojo": func() {
			if os.Getenv("REAL_GRADER") != "" {
				os.Exit(Main())
			}
			os.Exit(run(gradeByText))
		},
	})
}

// gradeByText passes the solution and nothing else, and needs no toolchain.
func gradeByText(e exercises.Exercise, ctx context.Context, files fs.FS, options checker.Options) (checker.Result, error) {
	source, _ := fs.ReadFile(files, e.Dir()+"/handler.go")
	result := checker.Result{Name: e.Name, Status: checker.Failed, MaxScore: 1}
	switch {
	case string(source) == "hang\n":
		fmt.Fprintln(os.Stderr, "hanging")
		<-ctx.Done()
		return result, ctx.Err()
	case bytes.Equal(source, e.Solution()):
		result.Status, result.Score = checker.Passed, 1
	}
	for _, outcome := range e.Checks() {
		if options.Only == "" || options.Only == outcome.ID {
			outcome.Status, outcome.Message = result.Status, fmt.Sprintf("ran %d times", options.Runs)
			result.Checks = append(result.Checks, outcome)
		}
	}
	return result, nil
}

func TestStories(t *testing.T) {
	goEnv, err := exec.Command("go", "env", "GOCACHE", "GOMODCACHE").Output()
	if err != nil {
		t.Fatal(err)
	}
	caches := strings.Split(strings.TrimSpace(string(goEnv)), "\n")
	ack, _ := exercises.Find("ack")
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("HOOKDOJO_CACHE", depth.NewCache(t))
			env.Setenv("GOCACHE", caches[0])
			env.Setenv("GOMODCACHE", caches[1])
			env.Setenv("ACK_CHECK", ack.Checks()[0].ID)
			return nil
		},
		Condition: func(name string) (bool, error) {
			if name != "full" {
				return false, fmt.Errorf("there is no condition %q", name)
			}
			return depth.Full(), nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "answers": answers, "await": await},
	})
}

// exits runs a command and checks its status: exits STATUS COMMAND ARGS...
func exits(ts *testscript.TestScript, _ bool, args []string) {
	status, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

// answers writes the right answers under seed 1, or with "!" wrong ones: answers TOPIC FILE
func answers(ts *testscript.TestScript, wrong bool, args []string) {
	var lines []byte
	for _, question := range quiz.For(args[0]) {
		question = question.Shuffled(1)
		var letters []byte
		for i, option := range question.Options {
			if question.Kind == quiz.Order || option.Correct != wrong {
				letters = append(letters, byte('a'+i))
			}
		}
		switch {
		case question.Kind == quiz.Order && !wrong:
			slices.SortFunc(letters, func(a, b byte) int { return question.Options[a-'a'].Rank - question.Options[b-'a'].Rank })
		case question.Kind != quiz.Order && wrong:
			letters = append(letters, 'a')[:1]
		}
		lines = append(append(lines, letters...), "\r\n"...)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), lines, 0o666))
}

// await waits until a file holds some text: await FILE TEXT
func await(ts *testscript.TestScript, _ bool, args []string) {
	for deadline := time.Now().Add(30 * time.Second); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		if data, _ := os.ReadFile(ts.MkAbs(args[0])); strings.Contains(string(data), args[1]) {
			return
		}
	}
	ts.Fatalf("%s never held %q", args[0], args[1])
}
