package sandbox

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"maps"
	"slices"
)

// Digest covers everything about the source that can reach a verdict.
func (s *Source) Digest() []byte {
	hash := sha256.New()
	fmt.Fprintf(hash, "%q %q %q\n", s.Dir, s.goMods(), s.notes)
	for _, name := range slices.Sorted(maps.Keys(s.Files)) {
		fmt.Fprintf(hash, "%q %q %d\n", name, s.savedAs[name], len(s.Files[name]))
		hash.Write(s.Files[name])
	}
	return hash.Sum(nil)
}

// Fingerprint changes whenever a file does that [Load] would read, even if it then refuses the source.
func Fingerprint(fsys fs.FS, dir string) string {
	s := newSource(dir)
	err := s.load(fsys)
	return fmt.Sprintf("%x %v", s.Digest(), err)
}
