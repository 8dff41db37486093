package report

import (
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"golang.org/x/net/html"
	"pgregory.net/rapid"

	"hookdojo/checker"
)

func TestMain(m *testing.M) {
	// On GitHub Actions the tests would otherwise write to the job's own summary.
	os.Unsetenv("GITHUB_STEP_SUMMARY")
	os.Exit(m.Run())
}

// hostileClass puts text that means something to some format in every string.
func hostileClass(t *rapid.T) Class {
	piece := rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{
		"\x1b[2J", "\x00", "\uffff", "\u202e", "\r", "\n", "\t", " ", "::error::x", "##[error]", "%0A", "]]>", "</pre><script>x</script>",
		`"><img src=x onerror=x>`, "`", "\n```\n", "|", `\`, "[x](https://example.com)", "www.example.com", "\n# x", "=1+1", ";@x", "-1", `"`,
	}))
	text := func() string { return strings.Join(rapid.SliceOfN(piece, 0, 4).Draw(t, "text"), "") }
	failure := &checker.Failure{Why: text(), Lesson: text(), File: text(), Output: text(), Reproduce: text(), Lanes: []string{text(), text(), text()}}
	for _, kind := range []checker.MomentKind{checker.Request, checker.Call, checker.Response, checker.Note} {
		failure.Timeline = append(failure.Timeline, checker.Moment{Kind: kind, Text: text(), Result: text(), Process: text()})
	}
	c := alone(
		checker.Result{Name: text(), Status: checker.Failed, MaxScore: 1, Message: text(), Checks: []checker.Outcome{
			{ID: text(), Rule: text(), Status: checker.Passed},
			{ID: text(), Rule: text(), Status: checker.Status(text())},
			{ID: text(), Rule: text(), Status: checker.Failed, Guard: true, Message: text(), Failure: failure},
		}},
		checker.Result{Name: text(), Status: checker.Error, Message: text(), Problems: []checker.Problem{{File: text(), Text: text()}}},
	)
	c.Submissions[0].Name, c.Submissions[0].Message = text(), text()
	c.Submissions[0].ID = text()
	c.Submissions[0].Untouched = []string{text()}
	c.Submissions[0].Matches = []Match{{Exercise: text(), With: text(), Own: []Line{{Text: text()}}, Theirs: []Line{{Text: text()}}}}
	if rapid.Bool().Draw(t, "class") {
		c.Alone, c.Shard, c.Submissions = false, Shard{1, 2}, slices.Repeat(c.Submissions, 2)
	}
	return c
}

func TestNoFormatSteersATerminalOrARunner(t *testing.T) {
	command := regexp.MustCompile(`^::(error|warning) (file=[^:,]*,line=\d+,)?title=[^:,]*::`)
	rapid.Check(t, func(t *rapid.T) {
		c := hostileClass(t)
		for _, format := range Formats() {
			if CheckFormat(format, len(c.Submissions)) != nil {
				continue
			}
			lines := strings.Split(strings.TrimSuffix(written(t, format, c), "\n"), "\n")
			if format == "github" {
				end := slices.Index(lines, "::"+strings.TrimPrefix(lines[0], "::stop-commands::")+"::")
				for _, line := range lines[end+1:] {
					if !command.MatchString(line) {
						t.Fatalf("not an annotation: %q", line)
					}
					wantInert(t, "x"+line)
				}
				lines = lines[1:end]
			}
			for _, line := range lines {
				wantInert(t, line)
			}
		}
	})
}

func TestJSONOfAClassLosesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := hostileClass(t)
		if back, err := ReadClass(strings.NewReader(written(t, "json", c))); err != nil || !reflect.DeepEqual(back, c) {
			t.Fatalf("read back %+v, %v", back, err)
		}
	})
}

func TestJUnitIsWellFormedWithDistinctNames(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c, names := hostileClass(t), map[string]bool{}
		for _, suite := range decoded[junitReport](t, "junit", c).Suites {
			for _, test := range suite.Cases {
				names[test.Name] = true
			}
		}
		if len(names) != 4*len(c.Submissions) {
			t.Fatalf("got %v", names)
		}
	})
}

func TestCSVHoldsNoFormula(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := hostileClass(t)
		records := records(t, c)
		if len(records) != 1+len(c.Submissions) {
			t.Fatalf("got %q", records)
		}
		for cell := range strings.SplitSeq(strings.Join(slices.Concat(records...), ";"), ";") {
			if strings.IndexAny(strings.TrimSpace(cell), "=+-@") == 0 {
				t.Fatalf("a spreadsheet would run %q", cell)
			}
		}
	})
}

// wantOnly fails if the page has an element or an attribute that is not allowed.
func wantOnly(t *rapid.T, page, allowed string) {
	root, err := html.Parse(strings.NewReader(page))
	if err != nil {
		t.Fatal(err)
	}
	for node := range root.Descendants() {
		if node.Type != html.ElementNode {
			continue
		}
		names := []string{node.Data}
		for _, attribute := range node.Attr {
			names = append(names, attribute.Key)
			if attribute.Key == "href" && !strings.HasPrefix(attribute.Val, "#") {
				t.Fatalf("a link leaves the page: %q", attribute.Val)
			}
		}
		for _, name := range names {
			if !slices.Contains(strings.Fields("html head body p pre code h2 h3 table thead tbody tr th td class "+allowed), name) {
				t.Fatalf("%q is in\n%s", name, page)
			}
		}
	}
}

func TestHTMLHasOnlyItsOwnMarkup(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := hostileClass(t)
		wantOnly(t, written(t, "html", c)+feedbackFor(t, c), "lang meta charset http-equiv content name title style header h1 h4 nav a href main id "+
			"ol li div b i small span progress max value tabindex role aria-label scope tfoot section details open summary article dl dt dd colspan")
	})
}

func TestMarkdownHasOnlyItsOwnMarkup(t *testing.T) {
	markdown := goldmark.New(goldmark.WithExtensions(extension.GFM))
	rapid.Check(t, func(t *rapid.T) {
		var page strings.Builder
		err := markdown.Convert([]byte(written(t, "markdown", hostileClass(t))), &page)
		if err != nil || strings.Contains(page.String(), "<!--") { // how goldmark marks raw HTML
			t.Fatalf("%v in\n%s", err, &page)
		}
		wantOnly(t, page.String(), "style")
	})
}
