package sandbox

import (
	"context"
	"errors"
	"fmt"
	"go/version"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/mod/modfile"
	modpath "golang.org/x/mod/module"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/guest"
)

// GoVersion is the oldest Go that can build the learner's code.
const GoVersion = "1.26"

const usualGoLine = GoVersion + ".0"

// GoMod is the go.mod of a workspace that requires nothing.
const GoMod = "module " + guest.Module + "\n\ngo " + usualGoLine + "\n"

// A goMod is what a build keeps of a go.mod: all that bears on the code, and
// nothing that points outside the workspace.
type goMod struct {
	dir                   string // where it lies in the workspace
	path                  string // the module's name in the build
	goLine, toolchainLine string
	lines                 []string // its other directives
}

func (m goMod) text(t toolchain) []byte {
	return fmt.Appendf(nil, "module %s\n\ngo %s\n%s", m.path, m.goLineFor(t), strings.Join(m.lines, ""))
}

// goLineFor lowers the go line to the toolchain's release, if it is higher.
func (m goMod) goLineFor(t toolchain) string {
	if version.Compare("go"+m.goLine, t.version) > 0 {
		return strings.TrimPrefix(t.version, "go")
	}
	return m.goLine
}

func (m *goMod) add(format string, args ...any) {
	m.lines = append(m.lines, fmt.Sprintf(format, args...)+"\n")
}

// loadModule reads the workspace's go.mod, and those of the modules that it keeps in its own folders.
func (s *Source) loadModule(fsys fs.FS) error {
	main, theirs, err := s.readGoMod(fsys, ".", guest.Module)
	if err != nil {
		return err
	}
	if theirs.Module != nil {
		s.module = theirs.Module.Mod.Path
	}
	for _, setting := range theirs.Godebug {
		main.add("godebug %s=%s", setting.Key, setting.Value)
	}
	for _, excluded := range theirs.Exclude {
		main.add("exclude %s %s", excluded.Mod.Path, excluded.Mod.Version)
	}
	for _, replaced := range theirs.Replace {
		if !slices.ContainsFunc(theirs.Require, func(r *modfile.Require) bool { return r.Mod.Path == replaced.Old.Path }) {
			continue // a tidy go.mod lists every module of the build
		}
		if err := s.loadReplacement(fsys, &main, replaced); err != nil {
			return err
		}
	}
	s.main = main
	if _, err := fs.Stat(fsys, "go.work"); err == nil {
		s.note("go.work is not read. To use a module in another folder of the workspace, give go.mod a replace line for it.")
	}
	if _, err := fs.Stat(fsys, "go.sum"); !errors.Is(err, fs.ErrNotExist) && len(theirs.Require) > 0 {
		s.Files["go.sum"], err = s.readText(fsys, "go.sum")
		return err
	}
	return nil
}

// readGoMod returns the version lines and requirements of the go.mod in dir, and the whole of it. A missing one reads as empty.
func (s *Source) readGoMod(fsys fs.FS, dir, module string) (goMod, *modfile.File, error) {
	kept := goMod{dir: dir, path: module, goLine: usualGoLine}
	name := path.Join(dir, "go.mod")
	if _, err := fs.Stat(fsys, name); errors.Is(err, fs.ErrNotExist) {
		return kept, &modfile.File{}, nil
	}
	data, err := s.readText(fsys, name)
	if err != nil {
		return kept, nil, err
	}
	theirs, strictErr := modfile.Parse(name, data, nil)
	if strictErr != nil {
		// The lax parser skips what it does not know, and replace and godebug too.
		if theirs, err = modfile.ParseLax(name, data, nil); err != nil {
			return kept, nil, &SourceError{
				Summary:  name + " cannot be read. Mend it, or delete it and run `hookdojo init`.",
				Problems: parseProblems(err.Error()),
			}
		}
		first, _, _ := strings.Cut(strictErr.Error(), "\n")
		s.note("Only the go and require lines of %s are used, because of this: %s.", name, words.Clip(first, 200))
	}
	if theirs.Go != nil {
		kept.goLine = theirs.Go.Version
	}
	if theirs.Toolchain != nil && version.IsValid(theirs.Toolchain.Name) {
		kept.toolchainLine = theirs.Toolchain.Name
	}
	for _, required := range theirs.Require {
		if modpath.Check(required.Mod.Path, required.Mod.Version) == nil || isReplaced(theirs, required.Mod.Path) {
			kept.add("require %q %s", required.Mod.Path, required.Mod.Version)
		}
	}
	return kept, theirs, nil
}

func isReplaced(file *modfile.File, module string) bool {
	return slices.ContainsFunc(file.Replace, func(r *modfile.Replace) bool { return r.Old.Path == module })
}

func (s *Source) loadReplacement(fsys fs.FS, main *goMod, replaced *modfile.Replace) error {
	old := strings.TrimSpace(strconv.Quote(replaced.Old.Path) + " " + replaced.Old.Version)
	if replaced.New.Version != "" {
		main.add("replace %s => %q %s", old, replaced.New.Path, replaced.New.Version)
		return nil
	}
	dir := path.Clean(strings.ReplaceAll(replaced.New.Path, `\`, "/"))
	_, err := fs.Stat(fsys, path.Join(dir, "go.mod"))
	switch {
	case !belongsToLearner(dir) || dir == "." || strings.HasPrefix(s.Dir+"/", dir+"/") || within(replaced.Old.Path, guest.Module):
		s.note("go.mod replaces %s with a folder that the grader does not read, so that line is left out. Keep the module in a folder of its own inside the workspace, and name it as ./FOLDER.", replaced.Old.Path)
		return nil
	case errors.Is(err, fs.ErrNotExist):
		s.note("go.mod replaces %s with %s, which has no go.mod, so that line is left out.", replaced.Old.Path, replaced.New.Path)
		return nil
	}
	local, _, err := s.readGoMod(fsys, dir, replaced.Old.Path)
	s.replacements = append(s.replacements, local)
	main.add("replace %s => %q", old, "./"+dir)
	return err
}

// within reports whether an import path is that of a module, or of a package below it.
func within(importPath, module string) bool { return strings.HasPrefix(importPath+"/", module+"/") }

// replacedFolder returns the folder of the workspace that a replace line puts a package in.
func (s *Source) replacedFolder(importPath string) (dir string, ok bool) {
	longest := ""
	for _, m := range s.replacements {
		if within(importPath, m.path) && len(m.path) > len(longest) {
			longest = m.path
			dir = path.Join(m.dir, strings.TrimPrefix(importPath, m.path))
		}
	}
	return dir, belongsToLearner(dir)
}

func (s *Source) goMods() []goMod { return append([]goMod{s.main}, s.replacements...) }

func (s *Source) note(format string, args ...any) {
	s.notes = append(s.notes, fmt.Sprintf(format, args...))
}

// Notes says, in sentences, where the build departs from the learner's go.mod.
func (s *Source) Notes() string { return strings.Join(s.notes, " ") }

// FindGo chooses the Go that will build the source, and returns its version.
func (s *Source) FindGo(ctx context.Context) (string, error) {
	if s.toolchain.version != "" {
		return s.toolchain.version, nil
	}
	found, err := findToolchain(ctx, s.main.goLine, s.main.toolchainLine)
	if err != nil {
		return "", err
	}
	s.toolchain = found
	if wanted, ok := s.wantsNewerGo(); ok {
		s.note("go.mod asks for Go %s, and the grader downloads nothing, so the code is built with %s.", wanted, found.version)
	} else if version.Compare(version.Lang("go"+s.main.goLine), "go1.22") < 0 {
		s.note(`go.mod says "go %s", so the code is built by that release's rules: a ServeMux knows no methods or wildcards, and a loop has one variable for all its turns. For today's rules, run: go mod edit -go=%s`, s.main.goLine, usualGoLine)
	}
	return found.version, nil
}

// wantsNewerGo returns a go line that names a later language than the toolchain knows.
func (s *Source) wantsNewerGo() (goLine string, ok bool) {
	for _, m := range s.goMods() {
		if version.Compare(version.Lang("go"+m.goLine), version.Lang(s.toolchain.version)) > 0 {
			return m.goLine, true
		}
	}
	return "", false
}
