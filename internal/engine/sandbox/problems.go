package sandbox

import (
	"cmp"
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
	// machineFault matches what the go command says when the code is not to blame.
	machineFault = regexp.MustCompile(`no space left|not enough space|permission denied|read-only file system|build cache|no such tool|does not match go tool version|cannot find GOROOT`)
	stagePath    = regexp.MustCompile(`\S*hookdojo-build-\d+[/\\]?(?:` + guest.Module + `[/\\]?)?`)
	stdPath      = regexp.MustCompile(` is not in std \(.*\)`)
)

// explainBuild turns the go command's complaints into the learner's terms.
func explainBuild(src *Source, role Role, said string, err error) error {
	said = stdPath.ReplaceAllString(stagePath.ReplaceAllString(said, ""), " is not in the standard library")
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
	case said == "" || machineFault.MatchString(said):
		return fmt.Errorf("the go command failed (%w): %s", err, strings.TrimSpace(said))
	}
	return refuse("The code does not build: %s", words.Clip(strings.TrimSpace(said), maxProblemText))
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
