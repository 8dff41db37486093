package sandbox

import (
	"errors"
	"fmt"
	"io/fs"

	"golang.org/x/mod/modfile"
	modpath "golang.org/x/mod/module"

	"hookdojo/internal/engine/guest"
)

// GoVersion is the oldest Go that can build the learner's code.
const GoVersion = "1.26"

// GoMod is the go.mod of a workspace that requires nothing.
const GoMod = "module " + guest.Module + "\n\ngo " + GoVersion + ".0\n"

// loadModule writes a go.mod that keeps only the requirements of the learner's
// own. Its other lines could point outside the workspace or switch toolchain.
func (s *Source) loadModule(fsys fs.FS) error {
	s.Files["go.mod"] = []byte(GoMod)
	if _, err := fs.Stat(fsys, "go.mod"); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	data, err := s.readText(fsys, "go.mod")
	if err != nil {
		return err
	}
	// The lax parser skips replace, toolchain, godebug and the like.
	theirs, err := modfile.ParseLax("go.mod", data, nil)
	if err != nil {
		return &SourceError{
			Summary:  "go.mod cannot be read. Mend it, or delete it and run `hookdojo init`.",
			Problems: parseProblems(err.Error()),
		}
	}
	if theirs.Module != nil {
		s.module = theirs.Module.Mod.Path
	}
	for _, required := range theirs.Require {
		if modpath.Check(required.Mod.Path, required.Mod.Version) == nil {
			s.Files["go.mod"] = fmt.Appendf(s.Files["go.mod"], "require %s %s\n", required.Mod.Path, required.Mod.Version)
		}
	}
	if _, err := fs.Stat(fsys, "go.sum"); err == nil && len(theirs.Require) > 0 {
		s.Files["go.sum"], err = s.readText(fsys, "go.sum")
		return err
	}
	return nil
}
