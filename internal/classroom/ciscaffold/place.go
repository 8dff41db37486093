package ciscaffold

import (
	"fmt"
	"path/filepath"
	"slices"
)

// Classroom 50's bundle may be 10 MiB, and its submit command stops at a file of over 1 MB in a repository's .github.
const (
	maxInBundle = 10<<20 - 100<<10
	maxPiece    = 950_000
)

// place puts the binary where it costs students least.
func (s System) place(binary packed, r Request) Setup {
	file := func(path string, data []byte) File { return File{Path: path, Data: data, Mode: 0o644} }
	switch {
	case r.BinaryURL != "":
		const upload = "hookdojo-upload/"
		return Setup{
			Files: []File{file(upload+packedBinary, binary.data), file(upload+".gitignore", []byte("*\n"))},
			Next:  fmt.Sprintf("Put %s at %s. Git ignores that folder, and a job runs no other file than this one. Remove any copy that an earlier set-up committed.\n\n%s", upload+packedBinary, r.BinaryURL, s.Next),
		}
	case s.zipped:
		return Setup{[]File{file(packedBinary, binary.data)}, s.Next}
	case !s.bundled:
		advice := fmt.Sprintf("\n\nEvery student's repository will hold the binary: %d MB, in files of under 1 MB. To keep it out, host it yourself and add --binary-url. "+
			"If an earlier set-up committed a %s, remove that.", len(binary.data)/1e6, packedBinary)
		return Setup{inPieces(s.binaryDir, binary.data), s.Next + advice}
	}
	fits := min(len(binary.data), maxInBundle)
	setup := Setup{[]File{file(s.binaryDir+"hookdojo.0", binary.data[:fits])}, s.Next}
	setup.Files = append(setup.Files, inPieces("template/.github/hookdojo-rest/", binary.data[fits:])...)
	if len(setup.Files) > 1 {
		setup.Next = "The end of the binary does not fit in the bundle, so first copy the .github folder in template to the assignment's template repository. " +
			"To do without that, install xz or add --binary-url.\n\n" + s.Next
	}
	return setup
}

// Listing names the files, with one line for all the pieces of the binary.
func (s Setup) Listing() (lines []string) {
	first := ""
	for _, file := range s.Files {
		if file.piece > 1 {
			lines[len(lines)-1] = fmt.Sprint(first, " to .", file.piece)
			continue
		}
		first = filepath.Clean(file.Path)
		lines = append(lines, first)
	}
	return lines
}

// inPieces cuts data into the files hookdojo.1, hookdojo.2 and so on, each small enough for a student's repository.
func inPieces(dir string, data []byte) (pieces []File) {
	for piece := range slices.Chunk(data, maxPiece) {
		number := len(pieces) + 1
		pieces = append(pieces, File{Path: fmt.Sprint(dir, "hookdojo.", number), Data: piece, Mode: 0o644, piece: number})
	}
	return pieces
}

// pieces is how many files [inPieces] makes of the whole binary.
func (p packed) pieces() int { return (len(p.data) + maxPiece - 1) / maxPiece }
