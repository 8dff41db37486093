package conformance

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"golang.org/x/tools/imports"
	"golang.org/x/tools/txtar"

	"hookdojo/checker"
	"hookdojo/exercises"
	"hookdojo/internal/engine/sandbox"
)

// raceModule has a package for each handler in the archive, and one whose New picks among them by the program's last argument.
func raceModule(cases []txtar.File) fstest.MapFS {
	files := fstest.MapFS{"native/main.go": {Data: must(os.ReadFile("testdata/races/native.go.txt"))}}
	for name, data := range exercises.Support() {
		files[name] = &fstest.MapFile{Data: data}
	}
	var packages, choices strings.Builder
	for i, c := range cases {
		source := fmt.Sprintf("package h\nimport (\"golang.org/x/sync/errgroup\"; \"math/rand\"; \"crypto/hmac\")\n%s", c.Data)
		files[fmt.Sprintf("h%d/h.go", i)] = &fstest.MapFile{Data: must(imports.Process("h.go", []byte(source), nil))}
		fmt.Fprintf(&packages, "import h%d \"dojo/h%[1]d\"\n", i)
		fmt.Fprintf(&choices, "case %q: handle = h%d.Start(env.DB)\n", c.Name, i)
	}
	files["pick/pick.go"] = &fstest.MapFile{Data: fmt.Appendf(nil, `package pick
		import ("dojo/shop"; "io"; "net/http"; "os")
		%s
		func New(env shop.Env) (http.Handler, error) {
			var handle func(string)
			switch os.Args[len(os.Args)-1] {
			%s}
			return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				body, _ := io.ReadAll(r.Body)
				handle(string(body))
			}), nil
		}`, &packages, &choices)}
	files["go.mod"].Data = append(files["go.mod"].Data, requirement(`golang.org/x/sync`)...)
	files["go.sum"] = &fstest.MapFile{Data: must(os.ReadFile("go.sum"))}
	return files
}

func TestRacesAgreeWithGosDetector(t *testing.T) {
	cases := must(txtar.ParseFile("testdata/races/handlers.txtar")).Files
	files := raceModule(cases)
	dir := t.TempDir()
	if err := os.CopyFS(dir, files); err != nil {
		t.Fatal(err)
	}
	build := exec.CommandContext(t.Context(), "go", "build", "-race", "-o", "detector", "./native")
	build.Dir = dir
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v; -race needs a C compiler\n%s", err, out)
	}
	source := must(sandbox.Load(files, "pick"))
	program := must(sandbox.Build(t.Context(), source, sandbox.Receiver()))
	defer program.Close()

	ack, _ := exercises.Find("ack")
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			out, err := exec.CommandContext(t.Context(), filepath.Join(dir, "detector"), c.Name).CombinedOutput()
			goSees := strings.Contains(string(out), "WARNING: DATA RACE")
			if err != nil && !goSees {
				t.Fatalf("%v\n%s", err, out)
			}
			suite := ack.Suite()
			suite.Prepare = func(s *checker.Script) { s.Args = []string{c.Name} }
			for seed := range uint64(3) {
				outcome := must(suite.Run(t.Context(), source, program, checker.Options{Seed: seed, Only: "race/none"})).Checks[0]
				_, variable, racy := strings.Cut(c.Name, " races on ")
				if weSee := outcome.Status == checker.Failed; weSee != goSees || weSee != racy {
					t.Fatalf("-race sees one: %t. The grader, on seed %d: %s %s", goSees, seed, outcome.Status, outcome.Message)
				}
				if !strings.Contains(outcome.Message, variable) {
					t.Errorf("%q does not name %s", outcome.Message, variable)
				}
			}
		})
	}
}
