package lab

import (
	"fmt"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"pgregory.net/rapid"

	"hookdojo/exercises"
	"hookdojo/internal/dev/depth"
	"hookdojo/internal/tools/live"
)

func find(t *testing.T, name string) exercises.Exercise {
	t.Helper()
	exercise, ok := exercises.Find(name)
	if !ok {
		t.Fatalf("no exercise %q", name)
	}
	return exercise
}

func built(t *testing.T, name string, code []byte) *live.Handler {
	t.Helper()
	if testing.Short() {
		t.Skip("builds a handler")
	}
	exercise := find(t, name)
	handler, err := live.Build(t.Context(), exercise, fstest.MapFS{exercise.Dir() + "/handler.go": {Data: code}})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(handler.Close)
	return handler
}

func open(t *testing.T, handler *live.Handler, seed uint64) *Lab {
	t.Helper()
	l, err := Open(t.Context(), handler, seed)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(l.Close)
	return l
}

func press(t *testing.T, l *Lab, keys string) State {
	t.Helper()
	for key := range strings.FieldsSeq(keys) {
		if l.Press(key) == "" {
			t.Fatalf("the key %q did nothing:\n%s", key, describe(l.State()))
		}
	}
	return l.State()
}

func describe(s State) string {
	var text strings.Builder
	for _, moment := range s.Timeline {
		fmt.Fprintln(&text, moment.Kind, moment.Text, moment.Result)
	}
	for _, table := range s.Tables {
		for _, row := range table.Rows {
			fmt.Fprintln(&text, [...]string{Unmarked: " ", Right: "✓", Waiting: "…", Wrong: "✗"}[row.Mark], strings.Join(row.Cells, " "))
		}
	}
	for _, item := range s.UnderWay {
		fmt.Fprintln(&text, "under way:", item)
	}
	for _, sentence := range s.Broken {
		fmt.Fprintln(&text, "broken:", sentence)
	}
	return text.String() + "owed: " + s.Owed + "\noutput: " + s.Output
}

func shows(t *testing.T, s State, patterns ...string) {
	t.Helper()
	for _, pattern := range patterns {
		if !regexp.MustCompile(pattern).MatchString(describe(s)) {
			t.Errorf("nothing like %q in:\n%s", pattern, describe(s))
		}
	}
}

func TestKeysAreDistinctAndLeaveTheScreensOwnFree(t *testing.T) {
	for _, exercise := range exercises.All() {
		taken := "qjkG?" + Restart
		for _, key := range Keys(exercise.Suite()) {
			if len(key.Name) != 1 || strings.Contains(taken, key.Name) || key.Help == "" && !key.Clock {
				t.Errorf("%s: the key %q is taken, or has no help", exercise.Name, key.Name)
			}
			taken += key.Name
		}
	}
}

// The lab must not accuse correct code, whatever is done to it.
func TestSolutionsBreakNoRule(t *testing.T) {
	for name, without := range map[string]string{"receiver": "", "sender": "", "github": "l", "hubspot": "l", "slack": "l", "standard": "l"} {
		t.Run(name, func(t *testing.T) {
			if name != "receiver" {
				depth.NeedsFull(t)
			}
			t.Parallel()
			handler := built(t, name, find(t, name).Solution())
			var names []string
			for _, key := range Keys(handler.Suite) {
				if key.Name != without && key.Name != "4" {
					names = append(names, key.Name)
				}
			}
			seeds := 2
			if depth.Full() {
				seeds = 8
			}
			for seed := range seeds {
				keys := rapid.SliceOfN(rapid.SampledFrom(names), 12, 12).Example(seed)
				l := open(t, handler, uint64(seed))
				for i, key := range append(keys, "3") {
					if s := press(t, l, key); len(s.Broken) > 0 {
						t.Fatalf("seed %d, after %d of %q:\n%s", seed, i+1, keys, describe(s))
					}
				}
			}
			if name == "sender" {
				l := open(t, handler, 0)
				shows(t, press(t, l, "e h p"), `under way: call to shop-\w+ open`, `… event 1 shop-\w+ 1, last open`)
				shows(t, press(t, l, "o x 3"), `✓ event 1 shop-\w+ 2, last 200`)
				// Calls that are tried again, out of turn or while a kill is armed.
				for _, keys := range []string{"X e p p 2", "b X e p 3"} {
					if s := press(t, open(t, handler, 0), keys); len(s.Broken) > 0 {
						t.Errorf("after %q:\n%s", keys, describe(s))
					}
				}
				return
			}
			shows(t, press(t, open(t, handler, 0), "g d f u"), `✓ \S+ \d+ \d+\n✓ \S+ none none\n✓ \S+ none none`, `response 40[013]`)
			if name == "receiver" {
				killInTheMiddleOfMail(t, handler)
			}
		})
	}
}

func killInTheMiddleOfMail(t *testing.T, handler *live.Handler) {
	l := open(t, handler, 0)
	shows(t, press(t, l, "m g 1 1"), `under way: mail \w+ in flight`)
	killed := press(t, l, "x")
	if shows(t, killed, `cut off`, `owed: Work is still owed`); killed.Now > 6*time.Second {
		t.Errorf("four keys moved the clock to %v", killed.Now)
	}
	end := press(t, l, "4")
	shows(t, end, `ord_\w+ sent\nowed: \n`)
	if again := press(t, open(t, handler, 0), "m g 1 1 x 4"); !reflect.DeepEqual(again, end) {
		t.Errorf("the same keys gave\n%s\nand then\n%s", describe(end), describe(again))
	}
}

const exits = `package verify
import ("fmt"; "net/http"; "os"; "dojo/shop")
func New(shop.Env) (http.Handler, error) {
	return http.HandlerFunc(func(http.ResponseWriter, *http.Request) { fmt.Println("goodbye"); os.Exit(3) }), nil
}`

func TestKeysDoNothingToAHandlerThatHasExited(t *testing.T) {
	t.Parallel()
	l := open(t, built(t, "verify", []byte(exits)), 0)
	s := press(t, l, "g")
	if shows(t, s, `broken: The process exited with status 3`, `output: goodbye`); !s.Stopped || l.Press("g") != "" {
		t.Error("keys still act on a handler that has exited")
	}
}
