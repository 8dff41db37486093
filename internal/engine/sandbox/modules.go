package sandbox

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"hookdojo/internal/base/words"
)

// FetchModules puts the modules, each a path@version, and all that they need in Go's
// module cache, and returns their go.sum. It uses the network only if some are missing.
func FetchModules(ctx context.Context, versions []string) (sums string, err error) {
	if len(versions) == 0 {
		return "", nil
	}
	dir, err := os.MkdirTemp("", "hookdojo-build-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(dir)
	if err := os.WriteFile(filepath.Join(dir, "go.mod"), []byte(GoMod+strings.Join(requireLines(versions), "")), 0o600); err != nil {
		return "", err
	}
	download := func() *exec.Cmd { return goCommand(ctx, dir, "mod", "download", "-modcacherw", "all") }
	if download().Run() != nil {
		online := download()
		online.Env = slices.DeleteFunc(online.Env, func(setting string) bool {
			return slices.Contains(offline(), setting) && !slices.Contains(os.Environ(), setting)
		})
		if said, err := online.CombinedOutput(); err != nil {
			return "", fmt.Errorf("cannot fetch the assignment's modules: %s. Check their paths and versions, and that this machine can reach its Go module proxy",
				words.Clip(strings.TrimSpace(string(said)), maxProblemText))
		}
	}
	data, err := os.ReadFile(filepath.Join(dir, "go.sum"))
	return string(data), err
}

func requireLines(versions []string) (lines []string) {
	for _, module := range versions {
		path, version, _ := strings.Cut(module, "@")
		lines = append(lines, fmt.Sprintf("require %q %s\n", path, version))
	}
	return lines
}

// Confine makes the build use these modules, whatever go.mod requires, and refuses an import of
// any other. The verdict then does not depend on what a machine happens to have cached.
func (s *Source) Confine(versions []string, sums string) error {
	s.main.lines = append(s.localLines(s.main), requireLines(versions)...)
	for i, local := range s.replacements {
		s.replacements[i].lines = s.localLines(local)
	}
	delete(s.Files, "go.sum")
	if sums != "" {
		s.Files["go.sum"] = []byte(sums)
	}
	fset, files := s.Parse()
	for _, file := range files {
		for _, spec := range file.Imports {
			importPath, _ := strconv.Unquote(spec.Path.Value) // the file has parsed
			if s.isForeign(importPath) && !slices.ContainsFunc(versions, func(v string) bool { return within(importPath, strings.Split(v, "@")[0]) }) {
				at := fset.PositionFor(spec.Pos(), false)
				return &SourceError{
					Summary:  "The grader lacks a module that the code imports, since the assignment does not list it. A teacher can allow it under `modules:` in the assignment file.",
					Problems: []Problem{{File: at.Filename, Line: at.Line, Column: at.Column, Text: "imports " + words.Clip(importPath, 200)}},
				}
			}
		}
	}
	return nil
}

// localLines leaves out the directives about modules that are not in the workspace.
func (s *Source) localLines(m goMod) []string {
	return slices.DeleteFunc(slices.Clone(m.lines), func(line string) bool {
		isLocal := func(local goMod) bool { return strings.Fields(line)[1] == strconv.Quote(local.path) }
		return !strings.HasPrefix(line, "godebug") && !slices.ContainsFunc(s.replacements, isLocal)
	})
}

func (s *Source) isForeign(importPath string) bool {
	host, _, _ := strings.Cut(importPath, "/")
	_, local := s.replacedFolder(importPath)
	return strings.Contains(host, ".") && !local
}
