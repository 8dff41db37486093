package sandbox

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"hookdojo/internal/engine/guest/wire"
	"hookdojo/internal/engine/sandbox/testdata/probe/compute"
)

// marked returns the line of the probe that ends in this comment.
func marked(t *testing.T, comment string) Place {
	t.Helper()
	src, err := os.ReadFile("testdata/probe/handler.go")
	before, _, found := strings.Cut(string(src), "// "+comment)
	if !found {
		t.Fatalf("no line is marked %q (%v)", comment, err)
	}
	return Place{"probe/handler.go", strings.Count(before, "\n") + 1}
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %#v, want %#v", what, got, want)
	}
}

func TestProcess(t *testing.T) {
	program := loadProbe(t, "off")
	defer program.Close()
	run := func(name string, test func(*testing.T, *rig)) {
		t.Run(name, func(t *testing.T) { test(t, startRig(t, program)) })
	}

	run("rewritten code computes what native code does", func(t *testing.T, r *rig) {
		for seed := range uint64(20) {
			equal(t, fmt.Sprint("seed ", seed), r.ask(fmt.Sprint("/compute/", seed)), compute.Answer(seed))
		}
	})
	run("the first status and the header at that time count", func(t *testing.T, r *rig) {
		equal(t, "body", r.ask("/echo?q=1"), "POST shop.example /echo?q=1 [a b] body")
		equal(t, "status", r.responses[1].Int(0), 201)
		equal(t, "header", fmt.Sprint(r.responses[1].Header(2)), "map[Content-Type:[text/plain; charset=utf-8] Early:[yes]]")
	})
	run("a flush answers early", func(t *testing.T, r *rig) {
		r.post(1, "/flush")
		equal(t, "status", r.responses[1].Int(0), 200)
		r.pass(59 * time.Second)
		equal(t, "output before the sleep ends", r.output.String(), "")
		r.pass(2 * time.Minute)
		equal(t, "output after it", r.output.String(), "woke\n")
	})
	run("returning ends the context and closes the body", func(t *testing.T, r *rig) {
		r.ask("/return")
		equal(t, "output", r.output.String(), "context canceled | http: invalid Read on closed Body\n")
	})
	run("hanging up ends the context", func(t *testing.T, r *rig) {
		r.ask("/wait")
		equal(t, "output before", r.output.String(), "")
		r.tell(wire.New(wire.HangUp, 1))
		equal(t, "output after", r.output.String(), "context canceled\n")
	})
	run("a panic ends only its request", func(t *testing.T, r *rig) {
		r.ask("/panic")
		equal(t, "error", r.responses[1].Err, "panic: on purpose")
		equal(t, "place", PlaceIn(r.responses[1].Text(0)), marked(t, "panics"))
		equal(t, "next answer", r.ask("/missing"), "404 page not found\n")
	})
	run("every call honours its context", func(t *testing.T, r *rig) {
		for _, timeout := range []string{"0s", "1s"} {
			equal(t, timeout, r.ask("/calls/"+timeout), strings.Repeat("context deadline exceeded\n", 5))
		}
	})
	run("values survive the database", func(t *testing.T, r *rig) {
		equal(t, "row", r.ask("/values"), "<nil> 2020-01-02T03:04:05.000000006Z true false [0 255] false true 2001\n")
	})
	run("only a commit keeps a transaction", func(t *testing.T, r *rig) {
		equal(t, "rows", r.ask("/transactions"), "<nil> commit,after\n")
	})
	run("there are no files, environment, input or real clock", func(t *testing.T, r *rig) {
		equal(t, "answer", r.ask("/outside"), "true 0 0 2001\n")
	})
	run("each request is stuck at its own line", func(t *testing.T, r *rig) {
		r.post(0x10, "/flush")
		r.post(0x100, "/wait")
		r.tell(wire.New(wire.HangUp, 0x100)) // later requests reuse its goroutine
		r.post(1, "/lock")
		r.post(0, "/wait")
		r.tell(wire.New(wire.Inspect, 0))
		equal(t, "request 0", Stuck(r.stacks, 0), Wait{marked(t, "waits"), "a receive from a channel"})
		equal(t, "request 1", Stuck(r.stacks, 1), Wait{marked(t, "locks"), "a mutex"})
		equal(t, "request 0x10", Stuck(r.stacks, 0x10).On, "a sleep")
		equal(t, "a finished request", Stuck(r.stacks, 0x100), Wait{})
	})
	run("an exit gives its status", func(t *testing.T, r *rig) {
		if r.ask("/exit"); r.last.Exit == nil || *r.last.Exit != (Exit{Status: 3}) {
			t.Errorf("got %+v, want status 3", r.last.Exit)
		}
	})
}

func TestLeanProgramRunsLikeTheCompleteOne(t *testing.T) {
	if testing.Short() {
		t.Skip("loads the program three times")
	}
	play := func(program *Program, path string) (string, *Exit) {
		r := startRig(t, program)
		defer r.Kill()
		answer := r.ask(path)
		r.ask("/exit") // what ran is noted however a process ends
		return fmt.Sprint(answer, r.work, r.now), r.last.Exit
	}
	cache := t.TempDir()
	complete := loadProbe(t, cache)
	want, _ := play(complete, "/compute/1")
	complete.Close()

	lean := loadProbe(t, cache)
	defer lean.Close()
	if got, exit := play(lean, "/compute/1"); !lean.lean || got != want || exit.Err != nil {
		t.Errorf("lean is %v, and gave %q, %+v; want %q", lean.lean, got, exit, want)
	}
	if _, exit := play(lean, "/values"); !errors.Is(exit.Err, ErrIncomplete) {
		t.Errorf("code that has never run ended with %+v, want ErrIncomplete", exit)
	}
	if err := lean.Complete(t.Context()); err != nil {
		t.Fatal(err)
	}
	if got, _ := play(lean, "/compute/1"); got != want {
		t.Errorf("once completed it gave %q, want %q", got, want)
	}
	if _, exit := play(lean, "/values"); exit.Err != nil {
		t.Errorf("once completed it ended with %v", exit.Err)
	}
}

func TestFunctionName(t *testing.T) {
	for symbol, want := range map[string]string{
		"verify": "verify", "sha256": "sha256", "init.0": "init", "__server_.ServeHTTP": "server.ServeHTTP",
		"New.gowrap1": "New", "New.func1": "a function literal inside New", "New.func1.2": "a function literal inside New",
	} {
		equal(t, symbol, functionName(symbol), want)
	}
}
