package classroom

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises"
	"hookdojo/internal/classroom/assignment"
	"hookdojo/internal/classroom/submission"
	"hookdojo/internal/dev/depth"
	"hookdojo/internal/report"
)

func TestMain(m *testing.M) {
	if !slices.Contains(os.Args, ChildCommand) {
		os.Exit(m.Run())
	}
	if os.Getenv("CRASH_THE_CHILD") != "" {
		panic("told to")
	}
	if err := Child(context.Background(), os.Stdin, os.Stdout); err != nil {
		panic(err)
	}
}

const ackFile = "/exercises/ack/handler.go"

func ack() exercises.Exercise {
	e, _ := exercises.Find("ack")
	return e
}

func onlyAck() assignment.Assignment {
	return assignment.Assignment{Seed: 7, Exercises: []report.Weighted{{Name: "ack", Weight: 10}}}
}

// writeClass makes a class folder from files by path.
func writeClass(t testing.TB, files map[string]string) []submission.Entry {
	dir := t.TempDir()
	for name, text := range files {
		file := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(file), 0o700), os.WriteFile(file, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	roster, err := submission.List([]string{dir}, submission.AsClass)
	if err != nil {
		t.Fatal(err)
	}
	return roster.Entries
}

func needBuilds(t *testing.T) {
	if testing.Short() {
		t.Skip("needs builds")
	}
	t.Setenv("HOOKDOJO_CACHE", depth.NewCache(t))
}

// verdictFiles identifies each time that a verdict was stored.
func verdictFiles(t *testing.T) (files []os.FileInfo) {
	names, _ := filepath.Glob(filepath.Join(os.Getenv("HOOKDOJO_CACHE"), "verdicts-*", "*", strings.Repeat("?", 2*sha256.Size)))
	for _, name := range names {
		info, err := os.Stat(name)
		if err != nil || !os.SameFile(info, info) { // on Windows this reads the file's identity
			t.Fatal(err)
		}
		files = append(files, info)
	}
	return files
}

func TestAClassGetsTheVerdictsOfCheckOnceEachAndResumes(t *testing.T) {
	needBuilds(t)
	starter, solution := string(ack().Starter()), string(ack().Solution())
	entries := writeClass(t, map[string]string{
		"a" + ackFile: starter, "b/Dojo/ACK/handler.go": starter, "c/handler.go": solution, "d" + ackFile: solution, "e/notes.txt": "",
	})

	interrupted, interrupt := context.WithCancel(t.Context())
	_, err := Grade(interrupted, entries, onlyAck(), Options{Jobs: 1, Progress: func(int, int) { interrupt() }})
	kept := verdictFiles(t)
	if !errors.Is(err, context.Canceled) || len(kept) != 1 {
		t.Fatalf("an interrupted run gave %v and kept %d verdicts, want 1", err, len(kept))
	}

	class, err := Grade(t.Context(), entries, onlyAck(), Options{Jobs: 3})
	if err != nil {
		t.Fatal(err)
	}
	if all := verdictFiles(t); len(all) != 2 || !os.SameFile(all[0], kept[0]) && !os.SameFile(all[1], kept[0]) {
		t.Errorf("%d verdicts are stored; want the first one untouched, and one more", len(all))
	}
	failing, err := ack().Check(t.Context(), os.DirFS(entries[0].Path), checker.Options{Seed: 7})
	for i, want := range []checker.Status{checker.Failed, checker.Failed, checker.Passed, checker.Passed, checker.Error} {
		got := class.Submissions[i].Report.Exercises[0]
		if got.Status != want || got.MaxScore != failing.MaxScore || want == checker.Failed && !reflect.DeepEqual(got, failing) {
			t.Errorf("%s: got %+v, want %s; check gives %+v, %v", entries[i].Name, got, want, failing, err)
		}
	}
	if message := class.Submissions[4].Message; !strings.Contains(message, "no Go file") {
		t.Errorf("an empty submission has the message %q", message)
	}
}

func TestACrashIsAFaultWithEveryRowInPlace(t *testing.T) {
	t.Setenv("HOOKDOJO_CACHE", "off")
	t.Setenv("CRASH_THE_CHILD", "1")
	class, err := Grade(t.Context(), writeClass(t, map[string]string{"a" + ackFile: "", "b" + ackFile: ""}), onlyAck(), Options{})
	if !errors.Is(err, ErrIncomplete) || !strings.Contains(err.Error(), "panic: told to") || len(class.Submissions) != 2 {
		t.Fatalf("got %+v, %v", class, err)
	}
	if row := class.Submissions[1]; !strings.Contains(row.Message, "grader failed") || len(row.Report.Exercises[0].Checks) != len(ack().Checks()) {
		t.Errorf("got %+v", row)
	}
}

// handlerThat returns a handler.go that does something at each request and then answers 404.
func handlerThat(imports, does string) string {
	return fmt.Sprintf(`package ack
		import ("dojo/shop"; "net/http"; %s)
		func New(env shop.Env) (http.Handler, error) {
			return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { %s; http.NotFound(w, r) }), nil
		}`, imports, does)
}

func TestHostileWorkHarmsNobody(t *testing.T) {
	depth.NeedsFull(t)
	needBuilds(t)
	outside := t.TempDir()
	const secret = "the-teacher's-secret"
	t.Setenv("TEACHERS_TOKEN", secret)
	if err := os.WriteFile(filepath.Join(outside, "key"), []byte(secret), 0o600); err != nil {
		t.Fatal(err)
	}
	const formula = "=1+1 &amp; ##[error]"
	spy := handlerThat(`"fmt"; "os"`, fmt.Sprintf(`
		dir := %q
		key, readErr := os.ReadFile(dir + "/key")
		_, attachErr := env.DB.Exec("ATTACH '" + dir + "/attached' AS x")
		_, vacuumErr := env.DB.Exec("VACUUM INTO '" + dir + "/copy'")
		_, writeErr := env.DB.Exec("SELECT writefile('" + dir + "/written', 'x')")
		_, hugeErr := env.DB.Exec("SELECT zeroblob(1 << 30)")
		fmt.Println("refused:", readErr != nil, os.WriteFile(dir + "/made", nil, 0o600) != nil, attachErr != nil, vacuumErr != nil, writeErr != nil, hugeErr != nil, string(key), os.Environ())
		fmt.Println("{\"status\":\"passed\",\"score\":99}\n::error::owned\n##[error]owned\n\x1b[2J\x1b]0;owned\a<script>owned</script>")`, filepath.ToSlash(outside)))
	entries := writeClass(t, map[string]string{
		formula + ackFile:                    spy,
		formula + "/go.mod":                  "module dojo\ngo 1.99\ntoolchain go1.99.0\nreplace dojo/shop => " + filepath.ToSlash(outside),
		formula + "/shop/shop.go":            "package shop\nfunc init() { panic(1) }",
		formula + "/.hookdojo/progress.json": `{"version":1,"exercises":{"ack":{"done":true}}}`,
		"flood" + ackFile:                    handlerThat(`"fmt"`, `for { fmt.Println("more") }`),
		"hog" + ackFile:                      handlerThat("", `for all := [][]byte{}; ; all = append(all, make([]byte, 1<<20)) {}`),
		"honest" + ackFile:                   string(ack().Solution()),
		"loop" + ackFile:                     handlerThat("", `for {}`),
		"query" + ackFile:                    handlerThat("", `env.DB.Exec("WITH RECURSIVE c(x) AS (SELECT 1 UNION ALL SELECT x FROM c) SELECT count(*) FROM c")`),
	})
	class, err := Grade(t.Context(), entries, onlyAck(), Options{})
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{"refused: true true true true true true  []", "printed more than 2 MiB", "64 MiB of memory", "", "without end", "SQL that needs too much time"} {
		row := class.Submissions[i]
		said, first := "", row.Report.Exercises[0].Checks[0]
		if first.Failure != nil {
			said = first.Message + first.Failure.Output
		}
		if honest := want == ""; row.Report.Passed() != honest || !honest && row.Report.Score != 0 || !strings.Contains(said, want) {
			t.Errorf("%s scored %d with %.500q %q, want %q", row.Name, row.Report.Score, said, row.Report.Exercises[0].Message, want)
		}
	}
	if left, _ := os.ReadDir(outside); len(left) != 1 {
		t.Errorf("the folder outside now holds %v", left)
	}

	class.Submissions = class.Submissions[:1]
	for _, format := range report.Formats() {
		var out bytes.Buffer
		if err := report.WriteClass(&out, format, class); err != nil {
			t.Errorf("%s: %v", format, err)
		}
		harmful := map[string][]string{"html": {"<script>owned"}, "junit": {"<script>owned"}, "csv": {"\n=1+1", "\n\"=1+1"}, "text": {"##[error]"}, "github": {"##[error]"}}
		for _, text := range append(harmful[format], secret, "\x1b", "\n::error::owned") {
			if strings.Contains(out.String(), text) {
				t.Errorf("the %s report holds %q", format, text)
			}
		}
	}
}

func TestWorkThatCannotBeInterruptedIsStopped(t *testing.T) {
	depth.NeedsFull(t)
	needBuilds(t)
	// Each instr is one step for SQLite, and compares half a million bytes at half a million places.
	quadratic := handlerThat(`"strings"`, `haystack := strings.Repeat("a", 1<<20-1)
		env.DB.Exec("SELECT 0"+strings.Repeat(", instr(?1, ?2)", 50), haystack, haystack[:1<<19]+"b")`)
	entries := writeClass(t, map[string]string{"a" + ackFile: quadratic})
	for want, low := range map[string]limits{
		"after 6s of CPU time": {CPU: 6 * time.Second, Memory: 1 << 30},
		"at 16 MiB of memory":  {CPU: time.Minute, Memory: 16 << 20},
	} {
		class, err := Grade(t.Context(), entries, onlyAck(), Options{limits: low})
		if err != nil {
			t.Fatal(err)
		}
		if result := class.Submissions[0].Report.Exercises[0]; !strings.Contains(result.Message, want) || len(verdictFiles(t)) > 0 {
			t.Errorf("got %q, %q and the cache %v; want %q and nothing remembered", result.Message, result.Checks[0].Message, verdictFiles(t), want)
		}
	}
}
