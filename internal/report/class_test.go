package report

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"hookdojo/checker"
)

// tester is what testing.T and rapid.T share.
type tester interface{ Fatalf(string, ...any) }

func written(t tester, format string, c Class) string {
	var out strings.Builder
	if err := WriteClass(&out, format, c); err != nil {
		t.Fatalf("%s: %v", format, err)
	}
	return out.String()
}

func decoded[T any](t tester, format string, c Class) (value T) {
	unmarshal := json.Unmarshal
	if format == "junit" {
		unmarshal = xml.Unmarshal
	}
	if err := unmarshal([]byte(written(t, format, c)), &value); err != nil {
		t.Fatalf("%s: %v", format, err)
	}
	return value
}

func records(t tester, c Class) [][]string {
	records, err := csv.NewReader(strings.NewReader(written(t, "csv", c))).ReadAll()
	if err != nil {
		t.Fatalf("%v", err)
	}
	return records
}

// graded makes a result from a letter for each check: p passed, f failed,
// s skipped and w warning, or in capitals a guard.
func graded(name, letters string) checker.Result {
	statuses := map[rune]checker.Status{'p': checker.Passed, 'f': checker.Failed, 's': "skipped", 'w': warning}
	result := checker.Result{Name: name, Status: checker.Passed, Score: strings.Count(letters, "p")}
	result.MaxScore = result.Score + strings.Count(letters, "f")
	for i, letter := range strings.ToLower(letters) {
		outcome := checker.Outcome{ID: fmt.Sprint("c", i), Rule: "A rule.", Status: statuses[letter], Guard: letters[i] < 'a'}
		if letter == 'f' {
			result.Status, outcome.Message = checker.Failed, "It broke."
			outcome.Failure = &checker.Failure{File: "exercises/" + name + "/handler.go", Line: 7}
		}
		result.Checks = append(result.Checks, outcome)
	}
	if strings.Contains(letters, "F") {
		result.Score = 0
	}
	return result
}

func unbuilt(name string) checker.Result {
	result := graded(name, "ffF")
	result.Status, result.Message = checker.Error, "The code does not compile."
	result.Problems = []checker.Problem{{File: "exercises/" + name + "/handler.go", Line: 3, Text: "undefined: x"}}
	for i := range result.Checks {
		result.Checks[i].Failure = nil
	}
	return result
}

func alone(results ...checker.Result) Class {
	c := Class{Seed: 1, Alone: true, Submissions: []Submission{{Name: "ada", Report: checker.NewReport(1, results...)}}}
	for _, result := range results {
		c.Exercises = append(c.Exercises, Weighted{result.Name, float64(result.MaxScore)})
	}
	return c
}

func wantAll(t *testing.T, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("want %q in\n%s", want, text)
		}
	}
}

func TestRowsAddUpToTheTotal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var results []checker.Result
		for i, letters := range rapid.SliceOfN(rapid.StringMatching(`[pf][ppppfswPPF]{0,14}`), 1, 4).Draw(t, "checks") {
			results = append(results, graded(fmt.Sprint("e", i), letters))
		}
		c := alone(results...)
		var exact, worth, wholeWorth float64
		for i, result := range results {
			weight := float64(rapid.IntRange(1, 5000).Draw(t, "hundredths")) / 100
			c.Exercises[i].Weight = weight
			exact += weight * float64(result.Score) / float64(result.MaxScore)
			worth, wholeWorth = worth+weight, wholeWorth+math.Ceil(weight)
		}
		same := func(what string, got, want, within float64) {
			if math.Abs(got-want) > within+1e-6 {
				t.Fatalf("%s is %v, want %v", what, got, want)
			}
		}
		total := decoded[submissionJSON](t, "json", c).Points
		same("the total", total, exact, 0.01*float64(len(results)))

		gradescope := decoded[gradescopeResults](t, "gradescope", c)
		var earned, most float64
		for _, test := range gradescope.Tests {
			earned, most = earned+test.Score, most+test.MaxScore
			if test.Score > test.MaxScore || test.Score > 0 && test.Status != checker.Passed {
				t.Fatalf("impossible test %+v", test)
			}
		}
		same("Gradescope's score", gradescope.Score, total, 0)
		same("the sum of Gradescope's scores", earned, total, 0)
		same("the sum of Gradescope's max scores", most, worth, 0)

		whole := decoded[classroom50Result](t, "classroom50", c)
		same("Classroom 50's max score", float64(whole.MaxScore), wholeWorth, 0)
		if (whole.Score == whole.MaxScore) != c.Passed() {
			t.Fatalf("Classroom 50 gives %d/%d, and passed is %v", whole.Score, whole.MaxScore, c.Passed())
		}

		record, sum := records(t, c)[1], 0.0
		for _, text := range record[4 : len(record)-1] {
			n, _ := strconv.ParseFloat(text, 64)
			sum += n
		}
		same("the sum of the CSV's columns", sum, total, 0)
	})
}

func TestEveryFormatExplainsAHeldScore(t *testing.T) {
	held := graded("verify", "ppfPF")
	held.Message = "2 points earned, but none counts until the guard c4 passes."
	for _, format := range Formats() {
		want := "guard c4"
		if format == "classroom50" {
			want = "c4 (guard)"
		}
		wantAll(t, written(t, format, alone(held)), want)
	}
}

func TestEveryFormatShowsAWarning(t *testing.T) {
	for _, format := range Formats() {
		if text := written(t, format, alone(graded("verify", "ppw"))); !strings.Contains(text, "c2") {
			t.Errorf("%s does not name the warning:\n%s", format, text)
		}
	}
}

func TestAWarningIsSpeltOutOnce(t *testing.T) {
	warned := graded("verify", "ppw")
	warned.Checks[2].Message = "The secret is in the log."
	for _, results := range [][]checker.Result{{warned}, {warned, graded("ack", "pp")}} {
		for _, all := range []bool{false, true} {
			if text := (Text{All: all}).Report(checker.NewReport(1, results...)); strings.Count(text, "The secret is in the log.") != 1 {
				t.Errorf("with %d exercises and All %t, got\n%s", len(results), all, text)
			}
		}
	}
}

func TestUnbuiltWorkGivesFailingRows(t *testing.T) {
	c := alone(unbuilt("ack"))
	gradescope := decoded[gradescopeResults](t, "gradescope", c)
	if len(gradescope.Tests) != 3 || slices.ContainsFunc(gradescope.Tests, func(g gradescopeTest) bool { return g.Status != checker.Failed }) {
		t.Errorf("got %+v", gradescope.Tests)
	}
	if junit := decoded[junitReport](t, "junit", c); junit.Tests != 4 || junit.Failures != 4 {
		t.Errorf("got %+v", junit.junitCounts)
	}
	for _, format := range []string{"text", "junit", "gradescope", "github", "html", "markdown"} {
		wantAll(t, written(t, format, c), "undefined: x")
	}
	wantAll(t, written(t, "gradescope", c), `"score": 0,`, `"output_format": "text"`)
	if tests := decoded[classroom50Result](t, "classroom50", alone()).Tests; len(tests) != 1 || tests[0].Passed {
		t.Errorf("with no exercises, got %+v", tests)
	}
}

func TestOtherStatusesNeitherPassNorFail(t *testing.T) {
	c := alone(graded("probe", "psw"))
	if got := decoded[junitReport](t, "junit", c).junitCounts; got != (junitCounts{Tests: 3, Skipped: 1}) {
		t.Errorf("got %+v", got)
	}
	wantAll(t, written(t, "text", c), "- c1", "! c2")
	wantAll(t, written(t, "gradescope", c), "probe: c1 (skipped)", "probe: c2 (warning)")
	if log := written(t, "github", c); !strings.Contains(log, "::warning title=probe%3A c2::") || strings.Contains(log, "::error") {
		t.Errorf("got\n%s", log)
	}
}

func TestJSONOfOneSubmissionIsChecksReport(t *testing.T) {
	c := alone(graded("ack", "pf"))
	if got := decoded[checker.Report](t, "json", c); !reflect.DeepEqual(got, c.Submissions[0].Report) {
		t.Errorf("got %+v", got)
	}
}

func TestReadClassRefusesOtherFiles(t *testing.T) {
	good := written(t, "json", alone(graded("ack", "p")))
	for text, want := range map[string]string{
		"": "not a whole JSON", good[:50]: "not a whole JSON", good + good: "something follows", `{"version":1}`: "not a report of graded",
		`{"kind":"class","version":2}`: "version 2",
	} {
		if _, err := ReadClass(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q", text, err, want)
		}
	}
}

func TestFormatsForOneStudentRefuseAClass(t *testing.T) {
	for _, format := range Formats() {
		refused := format == "gradescope" || format == "classroom50"
		if err := CheckFormat(format, 2); (err != nil) != refused || CheckFormat(format, 1) != nil {
			t.Errorf("%s: %v", format, err)
		}
		if err := WriteClass(&bytes.Buffer{}, format, Class{}); (err != nil) != refused {
			t.Errorf("%s, with an empty class: %v", format, err)
		}
	}
}

func TestClassroom50HasExactlyItsKeys(t *testing.T) {
	t.Setenv("COMMIT_URL", "https://example.com/commit")
	t.Setenv("REVIEW_URL", "")
	got := decoded[map[string]json.RawMessage](t, "classroom50", alone(graded("ack", "pf")))
	want := strings.Fields("assignment classroom commit datetime max-score release review schema score submission tests")
	if keys := slices.Sorted(maps.Keys(got)); !slices.Equal(keys, want) {
		t.Errorf("got %v", keys)
	}
	if string(got["review"]) != `"https://example.com/commit"` || len(got["datetime"]) != len(`"2006-01-02T15:04:05Z"`) {
		t.Errorf("got %s and %s", got["review"], got["datetime"])
	}
}

func TestGitHubAnnotatesEachExerciseAndAppendsASummary(t *testing.T) {
	path := filepath.Join(t.TempDir(), "summary")
	t.Setenv("GITHUB_STEP_SUMMARY", path)
	if err := os.WriteFile(path, []byte("earlier\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	last := graded("a,b", "f")
	last.Checks[0].Message = "100%\nwrong"
	c := alone(graded("ack", strings.Repeat("f", 30)), last)
	log := written(t, "github", c)
	wantAll(t, log, "\n::error file=exercises/a%2Cb/handler.go,line=7,title=a%2Cb%3A c0::A rule.%0A100%25%0Awrong\n")
	if n := strings.Count(log, "\n::error "); n != maxAnnotations {
		t.Errorf("got %d annotations", n)
	}
	summary, _ := os.ReadFile(path)
	wantAll(t, string(summary), "earlier\n## hookdojo: 0/31")
	if written(t, "github", c) == log {
		t.Error("the token repeats")
	}
}

func TestGradebook(t *testing.T) {
	c := alone(graded("ack", "ppf"), graded("verify", "pF"))
	c.Alone, c.Exercises[0].Weight = false, 10
	c.Submissions = append(c.Submissions, Submission{Name: "=Zoë, B", Report: checker.NewReport(1, unbuilt("ack"), graded("verify", "pP"))})
	const want = `student,points,max_points,percent,ack,verify,notes
ada,6.67,11,60.6,6.67,0,
"'=Zoë, B",1,11,9.1,0,1,ack: The code does not compile. exercises/ack/handler.go:3: undefined: x.
`
	if got := written(t, "csv", c); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestPercentagesAgreeAndAreFullOnlyForFullMarks(t *testing.T) {
	for want, results := range map[string][]checker.Result{"66.7": {graded("ack", "ppf")}, "99.9": {graded("ack", strings.Repeat("p", 3000)+"f")}} {
		c := alone(results...)
		wantAll(t, written(t, "csv", c), ","+want+",")
		wantAll(t, written(t, "html", c), want+"%")
		wantAll(t, feedbackFor(t, c), want+"%")
	}
}

func feedbackFor(t tester, c Class) string {
	var page strings.Builder
	source := func(name string) map[string][]byte {
		return map[string][]byte{"exercises/" + name + "/handler.go": []byte("1\n2\n3\n4\n5\n6\n<mine>\n")}
	}
	if err := WriteFeedback(&page, c, c.Submissions[0], source); err != nil {
		t.Fatalf("%v", err)
	}
	return page.String()
}

func TestOnlyATeachersFormatsShowAMatch(t *testing.T) {
	c := alone(graded("ack", "pf"))
	c.Submissions[0].Matches = []Match{{Exercise: "ack", With: "Bo", Percent: 91, Own: []Line{{Text: "own"}}, Theirs: []Line{{Text: "their line"}}}}
	for _, format := range Formats() {
		if shown := strings.Contains(written(t, format, c), "Bo"); shown != (format == "csv" || format == "json") {
			t.Errorf("%s shows a lone student's match: %t", format, shown)
		}
	}
	c.Alone = false
	c.Submissions = append(c.Submissions, Submission{Name: "Bo"})
	wantAll(t, written(t, "html", c), "matches Bo&#39;s (91%)", "their line")
	page := feedbackFor(t, c)
	wantAll(t, page, `<span class="marked"><small>7</small>&lt;mine&gt;`, "It broke.")
	if strings.Contains(page, "Bo") || strings.Contains(page, "their line") {
		t.Errorf("a feedback page tells of a classmate:\n%s", page)
	}
}

func TestALargeFailingClassStaysSmall(t *testing.T) {
	if testing.Short() {
		t.Skip("draws thousands of timelines")
	}
	var results []checker.Result
	for i := range 20 {
		result := graded(fmt.Sprint("exercise", i), strings.Repeat("f", 15))
		for _, outcome := range result.Checks {
			outcome.Failure.Timeline = slices.Repeat([]checker.Moment{{Kind: checker.Call, Text: "INSERT INTO ledger", Result: "1 row"}}, 100)
			outcome.Failure.Output = strings.Repeat("noise\n", 1000)
		}
		results = append(results, result)
	}
	c := alone(results...)
	c.Alone, c.Submissions = false, slices.Repeat(c.Submissions, 200)
	for format, limit := range map[string]int{"html": pageFailures * 5 << 10, "markdown": maxMarkdown} {
		if size := len(written(t, format, c)); size > limit {
			t.Errorf("%s takes %d bytes", format, size)
		}
	}
	if top := c.stumbles(1); top[0].Students != 200 {
		t.Errorf("got %+v", top)
	}
}

func FuzzReadClass(f *testing.F) {
	f.Add(written(f, "json", alone(graded("ack", "pfF"), unbuilt("verify"))))
	f.Fuzz(func(t *testing.T, text string) {
		t.Setenv("GITHUB_STEP_SUMMARY", "")
		c, err := ReadClass(strings.NewReader(text))
		for _, format := range Formats() {
			if err == nil && CheckFormat(format, len(c.Submissions)) == nil {
				written(t, format, c)
			}
		}
	})
}
