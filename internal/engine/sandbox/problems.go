package sandbox

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/guest"
)

const (
	maxProblems    = 20
	maxProblemText = 1000
)

var (
	problemLine = regexp.MustCompile(`^(?:\./)?(.+?\.(?:go|mod|sum)):(\d+)(?::(\d+))?: (.*)$`)
	twoPackages = regexp.MustCompile(`found packages (\S+ \(.+?\)) and (\S+ \(.+?\)) in `)
	// machineFault matches what the go command says when the code is not to blame. A complaint
	// about the source can quote any of it, but not at the end of a line.
	machineFault = regexp.MustCompile(`(?mi)^.*: (no space left on device|disk quota exceeded|file too large|permission denied|operation not permitted|read-only file system|input/output error|too many open files( in system)?|resource temporarily unavailable|cannot allocate memory|access is denied\.|there is not enough space on the disk\.)\)?\r?$|^\S+: could not import \S+ \((open|reading|EOF|unexpected EOF).*`)
	excludedStd  = regexp.MustCompile(`imports ([a-z0-9/]+): build constraints exclude all Go files in .*[/\\]src[/\\]`)
	stagePath    = regexp.MustCompile(`\S*hookdojo-build-\d+[/\\]?(?:` + guest.Module + `[/\\]?)?`)
	stdPath      = regexp.MustCompile(` is not in std \(.*\)`)
)

// errUnexplained marks a failure that may be the code's or the machine's.
var errUnexplained = errors.New("the go command failed")

// explainBuild turns the go command's complaints into the learner's terms.
func explainBuild(src *Source, role Role, said string, err error) error {
	said = stdPath.ReplaceAllString(stagePath.ReplaceAllString(said, ""), " is not in the standard library")
	if line := machineFault.FindString(said); line != "" {
		return fmt.Errorf("the go command failed for a reason outside the code: %s. Mend that and try again; `hookdojo doctor` may help", words.Clip(strings.TrimSpace(line), maxProblemText))
	}
	if match := excludedStd.FindStringSubmatch(said); match != nil {
		return refuse("The package %s is not available: the code is built for wasip1, with no GOEXPERIMENT.", match[1])
	}
	if match := twoPackages.FindStringSubmatch(said); match != nil {
		return refuse("The files of one folder must share a package name, but there are two: %s and %s.", match[1], match[2])
	}
	problems := parseProblems(said)
	var theirs []Problem
	for _, p := range problems {
		if _, ok := src.Files[p.File]; ok {
			p.File = cmp.Or(src.savedAs[p.File], p.File)
			theirs = append(theirs, p)
		}
	}
	switch {
	case strings.Contains(said, "GOPROXY=off") || strings.Contains(said, "missing go.sum entry"):
		return &SourceError{
			Summary:  "The code needs a module that is not on this machine, and the grader downloads nothing. In the workspace, run `go get` for the module, or `go mod download`.",
			Problems: theirs,
		}
	case len(theirs) > 0:
		return &SourceError{Summary: "The code does not compile.", Problems: theirs}
	case len(problems) > 0 && problems[0].File == mainFile && strings.Contains(said, "learner.New"):
		return explainNew(src, role)
	case strings.Contains(said, "symbol too large"), strings.Contains(said, "too much data"):
		return tooLarge()
	case strings.Contains(said, "build constraints exclude all Go files"):
		return refuse("Every Go file of a package is left out by a //go:build line or by a name such as handler_linux.go. The code is built for wasip1: remove the line or rename the file.")
	case said == "":
		return fmt.Errorf("the go command failed without a word: %w", err)
	}
	return fmt.Errorf("%w: %s", errUnexplained, words.Clip(strings.TrimSpace(said), maxProblemText))
}

func parseProblems(said string) []Problem {
	var problems []Problem
	for line := range strings.Lines(said) {
		line = strings.TrimRight(line, "\r\n")
		if match := problemLine.FindStringSubmatch(strings.TrimSpace(line)); match != nil && line[0] != '\t' {
			row, _ := strconv.Atoi(match[2])
			column, _ := strconv.Atoi(match[3])
			file := strings.TrimPrefix(strings.ReplaceAll(match[1], `\`, "/"), "./")
			problems = append(problems, Problem{File: file, Line: row, Column: column, Text: words.Clip(match[4], maxProblemText)})
		} else if last := len(problems) - 1; last >= 0 && strings.HasPrefix(line, "\t") {
			problems[last].Text = words.Clip(problems[last].Text+"\n"+strings.TrimSpace(line), maxProblemText)
		}
	}
	return problems[:min(len(problems), maxProblems)]
}

// explainNew is for a package that compiles but that the generated main cannot call.
func explainNew(src *Source, role Role) error {
	fset, files := src.Parse()
	for _, file := range files {
		for _, decl := range file.Decls {
			fn, ok := decl.(*ast.FuncDecl)
			at := fset.PositionFor(decl.Pos(), false)
			if ok && fn.Recv == nil && fn.Name.Name == "New" && path.Dir(at.Filename) == src.Dir {
				return &SourceError{
					Summary:  "New has the wrong type.",
					Problems: []Problem{{File: at.Filename, Line: at.Line, Column: at.Column, Text: "it must be " + role.Signature()}},
				}
			}
		}
	}
	return refuse("The package in %s has no function New. Declare it as %s.", src.Dir, role.Signature())
}

// Parse returns the syntax trees of the learner's Go files, in order of path,
// leaving out any file that does not parse.
func (s *Source) Parse() (*token.FileSet, []*ast.File) {
	fset := token.NewFileSet()
	var files []*ast.File
	for _, name := range slices.Sorted(maps.Keys(s.Files)) {
		if path.Ext(name) != ".go" {
			continue
		}
		if file, err := parser.ParseFile(fset, name, s.Files[name], parser.SkipObjectResolution); err == nil {
			files = append(files, file)
		}
	}
	return fset, files
}
