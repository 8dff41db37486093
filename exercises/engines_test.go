package exercises

import (
	"errors"
	"flag"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"

	"hookdojo/checker"
	"hookdojo/internal/dev/depth"
	"hookdojo/internal/engine/sandbox"
	"hookdojo/internal/engine/sim"
)

// histories plays each check's scenario, and a few of its variations, and writes down all that was observed.
func histories(t *testing.T, e Exercise, binary []byte, engine sandbox.Engine, checks []checker.Check) (texts []string, work int64) {
	t.Helper()
	program, err := engine.Load(t.Context(), binary)
	if err != nil {
		t.Fatal(err)
	}
	defer program.Close()
	play := func(plan sim.Plan) *sim.History {
		h, err := sim.Run(t.Context(), program, plan)
		if err != nil {
			t.Fatal(err)
		}
		texts = append(texts, observed(h))
		work += h.Work
		return h
	}
	for _, check := range checks {
		script := e.spec.NewScript(checker.DefaultSeed, check.ID, 0)
		check.Scenario(script)
		h := play(script.Plan())
		if len(check.Search) > 0 {
			if varied := check.Search[0](script.Plan(), h); len(varied) > 0 {
				play(varied[len(varied)/2])
			}
		}
	}
	return texts, work
}

func observed(h *sim.History) string {
	var text strings.Builder
	for _, e := range h.Entries {
		fmt.Fprintln(&text, e.At, e.Replica, e.Text, e.Result, e.Detail, e.OutputSize)
	}
	for _, a := range h.Attempts {
		fmt.Fprintln(&text, a.Status, a.Header, string(a.Body))
	}
	for _, c := range h.Calls {
		fmt.Fprintln(&text, c.Status, c.Header, string(c.Body))
	}
	for _, out := range h.Outbound {
		fmt.Fprintln(&text, out.URL, out.Header, string(out.Body))
	}
	fmt.Fprintln(&text, h.Points, h.Credits, h.Subscriptions, h.DeadLetters, h.Halt, string(h.Output))
	return text.String()
}

func compile(t *testing.T, e Exercise, handler []byte) []byte {
	t.Helper()
	binary, err := sandbox.Compile(t.Context(), load(t, e, handler), e.spec.Role)
	if err != nil {
		t.Fatalf("%#v", err)
	}
	return binary
}

func TestEveryEngineGivesTheSameHistories(t *testing.T) {
	if testing.Short() {
		t.Skip("loads each program whole")
	}
	if found, err := sandbox.CheckGo(t.Context()); *release != "" && found != *release {
		t.Fatalf("handlers are built with %q (%v), not %s", found, err, *release)
	}
	names := []string{"async"}
	if depth.Full() {
		names = []string{"async", "receiver", "slack", "sender"}
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			e, _ := Find(name)
			binary := compile(t, e, e.Solution())
			want, tunedWork := histories(t, e, binary, sandbox.Engine{}, e.spec.Checks)
			plain, plainWork := histories(t, e, binary, sandbox.Engine{Plain: true}, e.spec.Checks)
			const interpretedChecks = 6 // it is many times slower
			interpreted, _ := histories(t, e, binary, sandbox.Engine{Interpreted: true}, e.spec.Checks[:interpretedChecks])
			for engine, got := range map[string][]string{"with only fuel added": plain, "interpreted": interpreted} {
				for i := range got {
					if got[i] != want[i] {
						t.Fatalf("history %d differs %s:\n%s", i, engine, udiff.Unified("rewritten", engine, want[i], got[i]))
					}
				}
			}
			// Equal work would mean that nothing was rewritten.
			if ratio := float64(plainWork) / float64(tunedWork); ratio == 1 || ratio < 0.5 || ratio > 1.25 {
				t.Errorf("the plain program counts %.2f times the work, so it would meet the limits at another point", ratio)
			}
		})
	}
}

func TestTheInterpreterSaysWhenItCannotFollow(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a build")
	}
	t.Parallel()
	e := ackExercise()
	// The first descent grows Go's stack, so that the second is made in one go.
	binary := compile(t, e, []byte(ackStart+ackNew+`
		func depth(n int) int { if n == 0 { return 0 }; return depth(n-1) + 1 }
		func init() { println(depth(5000) + depth(5000)) }`))
	program, err := sandbox.Engine{Interpreted: true}.Load(t.Context(), binary)
	if err != nil {
		t.Fatal(err)
	}
	defer program.Close()
	_, err = e.spec.Run(t.Context(), &sandbox.Source{}, program, checker.Options{})
	if _, ok := errors.AsType[*sandbox.MachineError](err); !ok || !strings.Contains(err.Error(), "interpreter") {
		t.Errorf("got %v, want no verdict, and the reason", err)
	}
	if compiles := runtime.GOARCH == "amd64" || runtime.GOARCH == "arm64"; sandbox.OnlyInterprets() == compiles {
		t.Errorf("OnlyInterprets is %t on %s", compiles, runtime.GOARCH)
	}
}

var release = flag.String("release", "", "the `version` of Go that must be building the handlers")
