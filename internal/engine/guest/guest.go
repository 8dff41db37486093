// Package guest holds the source that is compiled together with the learner's
// code: the shop package they import, and the bridge to the simulation.
package guest

import (
	"bytes"
	"embed"
	"io/fs"
	"strings"
)

// Module is the name of the learner's Go module.
const Module = "dojo"

// Private is the folder of that module in which a build puts everything but shop.
const Private = "hookdojo"

const importPath = "hookdojo/internal/engine/guest/"

//go:embed shop/*.go bridge/*.go wire/wire.go nosignal/*.go watch/*.go
var source embed.FS

// Shop returns the shop package's files by their paths in the learner's module.
func Shop() map[string][]byte {
	return files("shop/*.go", "")
}

// Bridge returns the other guest packages' files by their paths in the learner's module.
func Bridge() map[string][]byte {
	all := files("*/*.go", Private+"/")
	for name := range Shop() {
		delete(all, Private+"/"+name)
	}
	return all
}

// Relocate rewrites src's imports of guest packages to their paths in the learner's module.
func Relocate(src []byte) []byte {
	src = bytes.ReplaceAll(src, []byte(importPath+"shop"), []byte(Module+"/shop"))
	return bytes.ReplaceAll(src, []byte(importPath), []byte(Module+"/"+Private+"/"))
}

func files(pattern, prefix string) map[string][]byte {
	names, _ := fs.Glob(source, pattern) // the patterns are constants
	found := make(map[string][]byte)
	for _, name := range names {
		if data, err := source.ReadFile(name); err == nil && !strings.HasSuffix(name, "_test.go") {
			found[prefix+name] = Relocate(data)
		}
	}
	return found
}
