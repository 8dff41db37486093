package sandbox

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
)

// Digest covers everything about the source that can reach a verdict.
func (s *Source) Digest() []byte {
	hash := sha256.New()
	fmt.Fprintf(hash, "%q\n", s.Dir)
	for _, name := range slices.Sorted(maps.Keys(s.Files)) {
		fmt.Fprintf(hash, "%q %q %d\n", name, s.savedAs[name], len(s.Files[name]))
		hash.Write(s.Files[name])
	}
	return hash.Sum(nil)
}
