package sandbox

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"testing"
)

const blankHandler = `package ex
import ("dojo/shop"; "net/http")
func New(shop.Env) (http.Handler, error) { return nil, nil }
`

func mustLoad(t *testing.T, files map[string]string) *Source {
	t.Helper()
	src, err := Load(tree(files), "ex")
	if err != nil {
		t.Fatal(err)
	}
	return src
}

// outcome sorts the end of a build into built, refused or machine, and adds what was said.
func outcome(t *testing.T, files map[string]string) string {
	t.Helper()
	src := mustLoad(t, files)
	_, err := Compile(t.Context(), src, Receiver())
	if refusal, ok := errors.AsType[*SourceError](err); ok {
		return "refused: " + refusal.describe() + " " + src.Notes()
	} else if err != nil {
		return "machine: " + err.Error()
	}
	return "built: " + src.Notes()
}

func wantMatch(t *testing.T, got, pattern string) {
	t.Helper()
	if !regexp.MustCompile("(?s)^" + pattern).MatchString(got) {
		t.Errorf("got %q, want %q", got, pattern)
	}
}

func TestGoModIsHonouredOrTheDepartureIsNamed(t *testing.T) {
	if testing.Short() {
		t.Skip("needs builds")
	}
	const usesLib = `package ex; import "example.com/lib/deep"; var _ = deep.Word`
	const requiresLib = GoMod + "require example.com/lib v0.0.0\n"
	for name, c := range map[string]struct{ goMod, code, want string }{
		"an old language":            {"module dojo\ngo 1.21", "package ex; func _() { for range 3 {} }", "refused: .*requires go1.22.*go mod edit -go="},
		"older than the bridge":      {"module dojo\ngo 1.17", "package ex", `built: go.mod says "go 1.17"`},
		"a release that is not here": {"module dojo\ngo 1.99", "package ex", "built: go.mod asks for Go 1.99"},
		"and code that may need it":  {"module dojo\ngo 1.99", "package ex; future syntax", "machine: go.mod asks for Go 1.99.*ex/b.go:1"},
		"a replace inside":           {requiresLib + `replace example.com/lib => "./my lib"`, usesLib, "built: $"},
		"a replace outside":          {requiresLib + "replace example.com/lib => ../lib", usesLib, "refused: .*replaces example.com/lib with a folder that the grader does not read"},
		"a replace with no go.mod":   {requiresLib + "replace example.com/lib => ./gone", usesLib, "refused: .*has no go.mod"},
		"a line from the future":     {GoMod + "frobnicate all", "package ex; var _ = missing", "refused: .*Only the go and require lines"},
		"an experiment":              {GoMod, `package ex; import _ "arena"`, "refused: .*arena is not available"},
		"a quoted system error":      {GoMod, `package ex; var _ int = "open x: permission denied"`, "refused: The code does not compile"},
	} {
		t.Run(name, func(t *testing.T) {
			wantMatch(t, outcome(t, map[string]string{
				"go.mod": c.goMod, "ex/a.go": blankHandler, "ex/b.go": c.code,
				"my lib/go.mod": "module example.com/lib\ngo 1.22", "my lib/lib.go": `package lib; const Word = ""`,
				"my lib/deep/deep.go": `package deep; import "example.com/lib"; const Word = lib.Word`,
			}), c.want)
		})
	}
}

func TestSettingsStoredWithGoEnvDoNotReachTheBuild(t *testing.T) {
	settings := filepath.Join(t.TempDir(), "env")
	if err := os.WriteFile(settings, []byte("GOEXPERIMENT=arenas\nGOWASM=unknown\nGOFLAGS=-tags=mine\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("GOENV", settings)
	out, err := goCommand(t.Context(), t.TempDir(), "list", "-f", "{{context.ToolTags}} {{context.BuildTags}}", "errors").CombinedOutput()
	if err != nil || regexp.MustCompile("arenas|mine").Match(out) {
		t.Errorf("got %s, %v", out, err)
	}
}

func TestAFailingGoCommandIsNotTheLearnersFault(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in for go is a shell script")
	}
	dir := t.TempDir()
	t.Setenv("PATH", dir)
	for said, want := range map[string]string{
		"write $WORK/b001/_pkg_.a: no space left on device":                 "no space left",
		"ex/a.go:2:9: open /modules/a/a.go: permission denied":              "permission denied",
		"ex/a.go:2:9: could not import net/http (open : no such file)":      "could not import",
		"go: fork/exec /go/compile: resource temporarily unavailable":       "temporarily unavailable",
		"# net/http\nfatal error: runtime: out of memory":                   "too little memory",
		"fatal error: failed to reserve page summary memory":                "too little memory",
		"dojo/ex: /go/compile: signal: killed":                              "killed the compiler",
		"compile: version go1.26.1 does not match go tool version go1.26.0": "blank handler too",
		"something that no release of Go has said yet":                      "blank handler too",
		"": "without a word",
	} {
		t.Setenv("SAID", said)
		script := "#!/bin/sh\n[ $1 = version ] && echo go version go1.26.0 linux/amd64 && exit\nprintf %s \"$SAID\"; exit 1"
		if err := os.WriteFile(filepath.Join(dir, "go"), []byte(script), 0o700); err != nil {
			t.Fatal(err)
		}
		wantMatch(t, outcome(t, map[string]string{"ex/a.go": blankHandler}), "machine: .*"+want)
	}
}

func TestAProgramCutShortPointsAtTheDisk(t *testing.T) {
	whole := tinyModule([]byte{opEnd}, 3)
	for _, size := range []int{0, len(whole) / 2, len(whole) - 1} {
		_, err := NewProgram(t.Context(), whole[:size])
		wantMatch(t, fmt.Sprint(err), ".*the disk is full")
	}
}
