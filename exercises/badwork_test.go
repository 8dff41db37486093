package exercises

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"
	"time"
	"unicode/utf16"

	"hookdojo/checker"
	"hookdojo/internal/dev/depth"
	"hookdojo/internal/engine/sandbox"
)

const (
	ackFile  = "exercises/ack/handler.go"
	ackStart = "package ack\nimport (\"dojo/shop\"; \"net/http\")\n"
	ackNew   = "func New(shop.Env) (http.Handler, error) { return http.NotFoundHandler(), nil }\n"
)

// A tree is a workspace's files, by path.
type tree map[string]string

func (files tree) fs() fstest.MapFS {
	fsys := fstest.MapFS{}
	for name, text := range files {
		fsys[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return fsys
}

func ackExercise() Exercise {
	e, _ := Find("ack")
	return e
}

func checkAck(ctx context.Context, files tree) (checker.Result, error) {
	return ackExercise().Check(ctx, files.fs(), checker.Options{Seed: checker.DefaultSeed})
}

// firstComplaint is what a learner reads first, and the place that it names.
func firstComplaint(result checker.Result) string {
	if len(result.Problems) > 0 {
		p := result.Problems[0]
		return fmt.Sprintf("%s %s:%d: %s", result.Message, p.File, p.Line, p.Text)
	}
	for _, outcome := range result.Checks {
		if outcome.Failure != nil {
			return fmt.Sprintf("%s [%s:%d]", outcome.Message, outcome.Failure.File, outcome.Failure.Line)
		}
	}
	return result.Message
}

func wantComplaint(t *testing.T, result checker.Result, err error, parts ...string) {
	t.Helper()
	if err != nil || result.Status == checker.Passed || result.Score != 0 {
		t.Fatalf("got status %q, score %d, error %v; want a failure that scores 0", result.Status, result.Score, err)
	}
	for _, part := range parts {
		if said := firstComplaint(result); !strings.Contains(said, part) || strings.Contains(said, "hookdojo-build") {
			t.Errorf("got %q, want %q in it, and no path of the build", said, part)
		}
	}
}

func asUTF16(text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
		data = binary.LittleEndian.AppendUint16(data, unit)
	}
	return string(data)
}

func TestWorkThatDoesNotBuildOrStart(t *testing.T) {
	const broken, atLine4 = ackStart + ackNew + "var x = missing\n", ackFile + ":4: undefined: missing"
	only := func(src string) tree { return tree{ackFile: src} }
	for _, c := range []struct {
		name  string
		files tree
		want  []string
	}{
		{"type error", only(broken), []string{"does not compile", atLine4}},
		{"syntax error", only(ackStart + ackNew + "func {"), []string{ackFile + ":4: syntax error"}},
		{"empty file", only(""), []string{ackFile + ":1: expected 'package'"}},
		{"BOM and CRLF", only("\ufeff" + strings.ReplaceAll(broken, "\n", "\r\n")), []string{atLine4}},
		{"UTF-16", only(asUTF16(broken)), []string{atLine4}},
		{"package main", only(strings.Replace(broken, "package ack", "package main", 1)), []string{atLine4}},
		{"capitals in the name", tree{"exercises/ack/My Handler.GO": broken}, []string{"exercises/ack/My Handler.GO:4: undefined"}},
		{"two packages", tree{ackFile: ackStart + ackNew, "exercises/ack/more.go": "package more"}, []string{"ack (handler.go) and more (more.go)"}},
		{"second package", tree{ackFile: ackStart + "import _ \"dojo/lib\"\n" + ackNew, "lib/lib.go": "package lib\nvar x = missing"}, []string{"lib/lib.go:2: undefined"}},
		{"import cycle", tree{ackFile: ackStart + "import _ \"dojo/lib\"\n" + ackNew, "lib/lib.go": "package lib\nimport _ \"dojo/exercises/ack\""}, []string{"import cycle"}},
		{"nothing to embed", only(ackStart + "import _ \"embed\"\n//go:embed gone.sql\nvar s string\n" + ackNew), []string{ackFile + ":4: pattern gone.sql"}},
		{"unknown standard import", only(ackStart + "import _ \"crypto/hmca\"\n" + ackNew), []string{ackFile + ":3:", "not in the standard library"}},
		{"unknown module", only(ackStart + "import _ \"example.invalid/sdk\"\n" + ackNew), []string{ackFile + ":3:", "`go get`"}},
		{"built for another system", only("//go:build linux\n\n" + ackStart + ackNew), []string{"//go:build"}},
		{"no New", only("package ack"), []string{"no function New", "func New(env shop.Env) (http.Handler, error)"}},
		{"new in lower case", only(ackStart + strings.Replace(ackNew, "New", "new", 1)), []string{"no function New"}},
		{"mistyped New", only(ackStart + "func New(shop.Env) http.Handler { return nil }"), []string{ackFile + ":3: it must be func New("}},
		{"New is a type", only("package ack\ntype New int"), []string{"no function New"}},
		{"huge array", only(ackStart + ackNew + "var a [1 << 28]byte\nfunc init() { a[len(http.MethodGet)]++; println(&a) }"), []string{"64 MiB", "large array"}},
		{"array too large to compile", only(ackStart + ackNew + "var A [1 << 32]byte"), []string{"64 MiB", "large array"}},
		{"panic in init", only(ackStart + ackNew + "func init() { panic(\"early\") }"), []string{"panic: early", ackFile + ":4]"}},
		{"deadlock in init", only(ackStart + ackNew + "func init() { <-make(chan int) }"), []string{"deadlock", ackFile + ":4]"}},
		{"endless init", only(ackStart + ackNew + "func init() { for {} }"), []string{"without end in init."}},
	} {
		t.Run(c.name, func(t *testing.T) {
			if testing.Short() && c.name != "type error" {
				t.Skip("needs a build")
			}
			if strings.HasSuffix(c.name, " init") {
				depth.NeedsFull(t)
			}
			t.Parallel()
			result, err := checkAck(t.Context(), c.files)
			wantComplaint(t, result, err, c.want...)
		})
	}
}

func TestWorkThatMisbehaves(t *testing.T) {
	if testing.Short() {
		t.Skip("runs into every limit")
	}
	// All go in one program, each on its own line, and the secret picks one.
	cases := []struct {
		name, inNew, inHandler, want string
		placed                       bool // the failure names that line
		slow                         bool
	}{
		{name: "New fails", inNew: `return nil, fmt.Errorf("no table")`, want: "New returned an error: no table"},
		{name: "New returns nil", inNew: `return nil, nil`, want: "nil http.Handler"},
		{name: "New blocks", inNew: `select {}`, want: "New must return", placed: true},
		{name: "New sleeps", inNew: `for { time.Sleep(time.Second) }`, want: "waiting for a sleep", placed: true},
		{name: "New panics", inNew: `panic("no")`, want: "crashed with panic: no", placed: true},
		{name: "panic", inHandler: `var m map[int]int; m[1] = 1`, want: "assignment to entry in nil map", placed: true},
		{name: "panic in a goroutine", inHandler: `go func() { panic("no") }(); time.Sleep(time.Second)`, want: "crashed with panic: no", placed: true},
		{name: "fatal error", inHandler: `new(sync.Mutex).Unlock()`, want: "unlock of unlocked mutex", placed: true},
		{name: "deadlock", inHandler: `var mu sync.Mutex; mu.Lock(); mu.Lock()`, want: "waiting for a mutex", placed: true},
		{name: "out of connections", inHandler: `env.DB.SetMaxOpenConns(1); env.DB.Begin(); env.DB.Exec("SELECT 1")`, want: "a free database connection", placed: true},
		{name: "os.Exit", inHandler: `os.Exit(0)`, want: "status 0, through os.Exit"},
		{name: "log.Fatal", inHandler: `log.Fatal("no")`, want: "status 1, through os.Exit or log.Fatal"},
		{name: "empty loop", inHandler: `for {}`, want: "without end", placed: true},
		{name: "growing string", inHandler: `for s := ""; ; s += "x" {}`, want: "without end", placed: true, slow: true},
		{name: "big copies", inHandler: `for a, b := make([]byte, 8<<20), make([]byte, 8<<20); ; copy(a, b) {}`, want: "without end"},
		{name: "busy select", inHandler: `for { select { case <-r.Context().Done(): default: } }`, want: "without end", placed: true, slow: true},
		{name: "exponential calls", inHandler: `fibonacci(100)`, want: "without end in fibonacci", slow: true},
		{name: "endless recursion", inHandler: `descend(0)`, want: "64 MiB of memory"},
		{name: "endless output", inHandler: `for { fmt.Println("still here") }`, want: "printed more than 2 MiB"},
		{name: "memory hog", inHandler: `for all := [][]byte{}; ; all = append(all, make([]byte, 1<<20)) {}`, want: "64 MiB of memory", placed: true},
		{name: "goroutine flood", inHandler: `for { go func() { select {} }() }`, want: "64 MiB of memory"},
		{name: "call flood", inHandler: `for range 2500 { go env.Mail.Send(r.Context(), shop.Receipt{OrderID: fmt.Sprint(time.Now())}) }; select {}`, want: "calls in flight"},
		{name: "large arguments in flight", inHandler: `env.DB.Begin(); for big := make([]byte, 900<<10); ; time.Sleep(time.Millisecond) { go env.DB.Exec("DELETE FROM ledger WHERE ?", big) }`, want: "MiB of arguments"},
		{name: "endless query", inHandler: `env.DB.Exec("WITH RECURSIVE c(x) AS (SELECT 1 UNION ALL SELECT x FROM c) SELECT count(*) FROM c")`, want: "SQL that needs too much time"},
	}
	src := ackStart + `import ("fmt"; "log"; "os"; "sync"; "time")
func fibonacci(n int) int { if n < 2 { return n }; return fibonacci(n-1) + fibonacci(n-2) }
func descend(n int) int { return descend(n+1) + 1 }
func New(env shop.Env) (http.Handler, error) { switch env.Secret {
`
	firstLine := strings.Count(src, "\n") + 1
	for _, c := range cases {
		src += fmt.Sprintf("case %q: %s; return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { %s }), nil\n", c.name, c.inNew, c.inHandler)
	}
	e := ackExercise()
	source, err := sandbox.Load(tree{ackFile: src + "}; return nil, nil }"}.fs(), e.Dir())
	if err != nil {
		t.Fatal(err)
	}
	program, err := sandbox.Build(t.Context(), source, e.spec.Role)
	if err != nil {
		t.Fatalf("%#v", err)
	}
	t.Cleanup(program.Close)
	for i, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			if c.slow {
				depth.NeedsFull(t)
			}
			t.Parallel()
			suite, want := e.spec.Suite, []string{c.want}
			suite.Prepare = func(s *checker.Script) { s.Secret = c.name }
			if c.placed {
				want = append(want, fmt.Sprintf("[%s:%d]", ackFile, firstLine+i))
			}
			result, err := suite.Run(t.Context(), source, program, checker.Options{})
			wantComplaint(t, result, err, want...)
		})
	}
}

func TestOddWorkspaceInAnOddEnvironmentPasses(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a build")
	}
	if dir, err := os.UserCacheDir(); err == nil && os.Getenv("GOCACHE") == "" {
		t.Setenv("GOCACHE", filepath.Join(dir, "go-build")) // an empty one would take long to fill
	}
	for name, value := range map[string]string{
		"HOME": "", "GOFLAGS": "-race -mod=vendor", "GOOS": "plan9", "GOARCH": "arm", "CGO_ENABLED": "1", "GO111MODULE": "off",
		"GOWORK": "missing.work", "GOTOOLCHAIN": "go1.99.0", "GOEXPERIMENT": "unknown", "GOWASM": "unknown",
	} {
		t.Setenv(name, value)
	}
	solution := strings.NewReplacer("package ack", "package mine", "dojo/shop", "example.com/me/shop", "\n", "\r\n").Replace(string(ackExercise().Solution()))
	result, err := checkAck(t.Context(), tree{
		"go.mod":                   "module example.com/me\ngo 1.99\ntoolchain go1.99.0\nreplace example.com/me/lib => ../lib\n",
		"exercises/ack/Handler.GO": asUTF16(solution),
		"exercises/ack/more.go": `package mine
			import (_ "embed"; "example.com/me/lib")
			//go:embed word.txt
			var word string
			func init() { if word != lib.Word { panic(word) } }`,
		"exercises/ack/word.txt":     "hello",
		"lib/lib.go":                 "\ufeffpackage lib\nconst Word = \"hello\"",
		"exercises/ack/mine_test.go": "not Go",
		"exercises/verify/a.go":      "not Go",
		"shop/shop.go":               "not Go",
	})
	if err != nil || result.Status != checker.Passed {
		t.Errorf("got %q, %v; want a pass", firstComplaint(result), err)
	}
}

func TestUnusableGoSaysWhatToInstall(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in for go is a shell script")
	}
	for script, want := range map[string]string{
		"":                                     "no `go` command on PATH",
		"echo go version go1.21.5 linux/amd64": "go1.21.5, which is too old",
		"echo no version is set; exit 1":       "no version is set",
	} {
		dir := t.TempDir()
		t.Setenv("PATH", dir)
		if script != "" {
			if err := os.WriteFile(filepath.Join(dir, "go"), []byte("#!/bin/sh\n"+script), 0o700); err != nil {
				t.Fatal(err)
			}
		}
		_, err := checkAck(t.Context(), tree{ackFile: ackStart + ackNew})
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "Install Go") {
			t.Errorf("got %v, want %q and what to install", err, want)
		}
	}
}

func TestCancellingGivesNoVerdictAndLeavesNothing(t *testing.T) {
	if testing.Short() {
		t.Skip("needs builds")
	}
	temp := t.TempDir()
	t.Setenv("TMPDIR", temp)
	files := tree{ackFile: string(ackExercise().Solution())}
	for _, delay := range []time.Duration{0, 50 * time.Millisecond, 500 * time.Millisecond, time.Hour} {
		ctx, cancel := context.WithCancel(t.Context())
		timer := time.AfterFunc(delay, cancel)
		_, err := ackExercise().Check(ctx, files.fs(), checker.Options{Progress: func(checker.Progress) { cancel() }})
		timer.Stop()
		if left, _ := os.ReadDir(temp); !errors.Is(err, context.Canceled) || len(left) > 0 {
			t.Errorf("cancelled after %v or one check: got %v, and left %v", delay, err, left)
		}
	}
}

func TestCacheChangesNoReport(t *testing.T) {
	depth.NeedsFull(t)
	report := func(cache, src string) string {
		t.Setenv("HOOKDOJO_CACHE", cache)
		result, err := checkAck(t.Context(), tree{ackFile: src})
		data, _ := json.Marshal(result)
		if err != nil || result.Status != checker.Failed {
			t.Fatalf("got %s, %v; want a failure", data, err)
		}
		return string(data)
	}
	// Its trace holds addresses, and its output the clock and the order of a map.
	const crashes = ackStart + `import ("log"; "time")
		func New(env shop.Env) (http.Handler, error) {
			return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				for name := range r.Header { log.Println(name, time.Now(), &name) }
				go func() { panic(env.DB.Ping()) }()
				time.Sleep(time.Second)
			}), nil
		}`
	cache, want := t.TempDir(), report("off", crashes)
	report(cache, ackStart+ackNew)
	for _, state := range []string{"that has seen too little", "that has seen it all"} {
		if got := report(cache, crashes); got != want {
			t.Errorf("with a cache %s:\n%s\nwith none:\n%s", state, got, want)
		}
	}
}
