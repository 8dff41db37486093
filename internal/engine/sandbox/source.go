// Package sandbox turns the learner's Go source into processes that run inside
// this one, with no files, network, environment or clock of their own.
//
// [Load] reads the source, [Build] compiles it to a [Program], and
// [Program.Start] makes a [Process].
package sandbox

import (
	"bytes"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"

	"hookdojo/internal/base/files"
	"hookdojo/internal/base/textfile"
	"hookdojo/internal/engine/guest"
)

// Limits on what one exercise may bring to a build.
const (
	maxSourceFiles = 200
	maxSourceBytes = 2 << 20
)

// A Problem is a complaint about one place in the learner's source.
type Problem struct {
	File         string
	Line, Column int
	Text         string
}

// A SourceError says why the learner's code cannot be built. Any other error
// from this package is a fault of the machine or the tool.
type SourceError struct {
	Summary  string
	Problems []Problem
}

func (e *SourceError) Error() string { return e.Summary }

// describe adds the first problem to the summary.
func (e *SourceError) describe() string {
	if len(e.Problems) == 0 {
		return e.Summary
	}
	first := e.Problems[0]
	return fmt.Sprintf("%s %s:%d: %s", e.Summary, first.File, first.Line, first.Text)
}

func refuse(format string, args ...any) error {
	return &SourceError{Summary: fmt.Sprintf(format, args...)}
}

// Source is one package of the learner's, with the packages of theirs that it imports.
type Source struct {
	Dir   string            // the package that declares New
	Files map[string][]byte // by slash-separated path in the module
	// Unmarked tells that it compiled only as it was written, so that its data races cannot be seen.
	Unmarked bool
	// OnLibrary, if set, is called whenever a build starts on a library that is not in Go's cache, with their number so far.
	OnLibrary func(compiled int)

	module       string // the name that the learner's go.mod gives the module
	main         goMod
	replacements []goMod   // of the modules in folders of the workspace
	toolchain    toolchain // see [Source.FindGo]
	notes        []string
	size         int
	// savedAs has each file's name in the workspace, where Handler.go may be Handler.GO.
	savedAs map[string]string
}

// Load reads the package in dir. Whatever fsys holds under shop is ignored.
func Load(fsys fs.FS, dir string) (*Source, error) {
	s := newSource(dir)
	if err := s.load(fsys); err != nil {
		return nil, err
	}
	return s, nil
}

func newSource(dir string) *Source {
	return &Source{Dir: dir, Files: map[string][]byte{}, module: guest.Module, savedAs: map[string]string{}}
}

func (s *Source) load(fsys fs.FS) error {
	if err := s.loadModule(fsys); err != nil {
		return err
	}
	queue := []string{s.Dir}
	for i := 0; i < len(queue); i++ {
		imported, err := s.loadPackage(fsys, queue[i])
		if err != nil {
			return err
		}
		for _, next := range imported {
			if !slices.Contains(queue, next) {
				queue = append(queue, next)
			}
		}
	}
	return nil
}

func unreadable(name string, err error) error {
	if files.IsMachineFault(err) {
		return fmt.Errorf("the system will not let %s be read: %w. Mend that, and try again", name, files.Cause(err))
	}
	return refuse("%s cannot be read: %v.", name, files.Cause(err))
}

// loadPackage reads one folder and returns the folders that it imports.
func (s *Source) loadPackage(fsys fs.FS, dir string) (imported []string, err error) {
	entries, err := fs.ReadDir(fsys, dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, unreadable(dir, err)
	}
	found := false
	for _, entry := range entries {
		name := entry.Name()
		stem := strings.TrimSuffix(name, path.Ext(name))
		isGo := strings.EqualFold(path.Ext(name), ".go")
		if !isGo || entry.IsDir() || strings.HasSuffix(strings.ToLower(stem), "_test") || name[0] == '.' || name[0] == '_' {
			continue
		}
		src, err := s.readText(fsys, path.Join(dir, name))
		if err != nil {
			return nil, err
		}
		file := path.Join(dir, stem+".go")
		src, imports := s.adapt(src)
		s.Files[file] = src
		s.savedAs[file] = path.Join(dir, name)
		found = true
		if slices.Contains(imports, "C") {
			return nil, refuse("%s imports \"C\", and cgo is not available in the simulation. Use plain Go.", file)
		}
		if slices.Contains(imports, "embed") {
			if err := s.loadAssets(fsys, dir); err != nil {
				return nil, err
			}
		}
		for _, importPath := range imports {
			if local, ok := strings.CutPrefix(importPath, guest.Module+"/"); ok && belongsToLearner(local) {
				imported = append(imported, local)
			} else if dir, ok := s.replacedFolder(importPath); ok {
				imported = append(imported, dir)
			}
		}
	}
	switch {
	case found:
		return imported, nil
	case dir == s.Dir:
		return nil, refuse("There is no Go file in %s. Put the handler in %s/handler.go; `hookdojo init` brings back a missing starter.", dir, dir)
	}
	return nil, refuse("The code imports a package of the workspace, but there is no Go file in the folder %s.", dir)
}

func belongsToLearner(dir string) bool {
	top, _, _ := strings.Cut(strings.ToLower(dir), "/")
	return fs.ValidPath(dir) && !strings.ContainsAny(dir, `\:`) && top != guest.Private && !strings.EqualFold(dir, "shop")
}

// loadAssets reads what a go:embed line could name. It leaves out whatever the
// go command would compile or link: an assembly file can include any file on the machine.
func (s *Source) loadAssets(fsys fs.FS, dir string) error {
	compiled := strings.Fields(".go .s .sx .c .cc .cpp .cxx .m .h .hh .hpp .hxx .f .for .f90 .swig .swigcxx .syso .mod .work")
	return fs.WalkDir(fsys, dir, func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return unreadable(name, err)
		case entry.IsDir() && name != dir && entry.Name()[0] == '.':
			return fs.SkipDir
		case !entry.Type().IsRegular() || entry.Name()[0] == '.' || s.Files[name] != nil,
			entry.Name()[0] == '#', strings.HasSuffix(name, "~"), // editors' backups
			slices.Contains(compiled, strings.ToLower(path.Ext(name))):
			return nil
		}
		s.Files[name], err = s.read(fsys, name)
		return err
	})
}

func (s *Source) read(fsys fs.FS, name string) ([]byte, error) {
	// Opening a named pipe would block for ever.
	if info, err := fs.Stat(fsys, name); err == nil && !info.Mode().IsRegular() {
		return nil, refuse("%s is not an ordinary file. Replace it with one.", name)
	}
	file, err := fsys.Open(name)
	if err != nil {
		return nil, unreadable(name, err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxSourceBytes+1))
	if err != nil {
		return nil, unreadable(name, err)
	}
	s.size += len(data)
	if s.size > maxSourceBytes || len(s.Files) >= maxSourceFiles {
		return nil, refuse("With %s the exercise is over its limit of %d files and %d MiB. Move what the handler does not need out of its folder.",
			name, maxSourceFiles, maxSourceBytes>>20)
	}
	return data, nil
}

func (s *Source) readText(fsys fs.FS, name string) ([]byte, error) {
	data, err := s.read(fsys, name)
	if err != nil {
		return nil, err
	}
	text, err := textfile.Decode(data)
	if err == nil {
		return text, nil
	}
	if text, ok := withReadableComments(data); ok {
		s.note("%s has a comment in a legacy encoding. That costs nothing here, but `go build` wants the file saved as UTF-8.", name)
		return text, nil
	}
	return nil, refuse("%s is in an encoding that Go cannot read: %v.", name, err)
}

// adapt makes a file importable from the generated main package, keeping its
// line numbers, and returns its imports. A syntax error is left for the compiler to report.
func (s *Source) adapt(src []byte) (adapted []byte, imports []string) {
	fset := token.NewFileSet()
	file, _ := parser.ParseFile(fset, "", src, parser.ImportsOnly)
	copied := 0
	replace := func(node ast.Node, text string) {
		offset := fset.File(node.Pos()).Offset
		adapted = append(append(adapted, src[copied:offset(node.Pos())]...), text...)
		copied = offset(node.End())
	}
	if file.Name.Name == "main" {
		replace(file.Name, "handler")
	}
	for _, spec := range file.Imports {
		written, err := strconv.Unquote(spec.Path.Value)
		if err != nil || strings.Contains(written, "\n") {
			continue
		}
		importPath := written
		_, replaced := s.replacedFolder(written)
		if local, ok := strings.CutPrefix(written, s.module+"/"); ok && !replaced {
			importPath = guest.Module + "/" + local
		} else if written == "os/signal" {
			importPath = path.Join(guest.Module, guest.Private, "nosignal")
		}
		if importPath != written {
			replace(spec.Path, strconv.Quote(importPath))
		}
		imports = append(imports, importPath)
	}
	return append(adapted, src[copied:]...), imports
}

func (s *Source) mentions(word string) bool {
	for _, data := range s.Files {
		if bytes.Contains(data, []byte(word)) {
			return true
		}
	}
	return false
}
