package sandbox

import (
	"bytes"
	"regexp"
	"slices"
)

// A transcript keeps the start of what a build complains of, and counts the libraries that it says it compiles.
type transcript struct {
	src       *Source
	text      []byte
	lineStart int
	libraries int
}

var packageLine = regexp.MustCompile(`^[\w.~+/-]+\r?\n$`)

func (t *transcript) Write(p []byte) (int, error) {
	const most = 1 << 20
	for piece := range bytes.Lines(p[:min(len(p), most-len(t.text))]) {
		t.text = append(t.text, piece...)
		if bytes.HasSuffix(piece, []byte("\n")) {
			t.endLine()
		}
	}
	return len(p), nil
}

// endLine drops the last line if it is only what -v or -work prints.
func (t *transcript) endLine() {
	line := t.text[t.lineStart:]
	isPackage := packageLine.Match(line)
	isOwn := func(m goMod) bool { return within(string(bytes.TrimSpace(line)), m.path) }
	if isPackage && t.src.OnLibrary != nil && !slices.ContainsFunc(t.src.goMods(), isOwn) {
		t.libraries++
		t.src.OnLibrary(t.libraries)
	}
	if isPackage || bytes.HasPrefix(line, []byte("WORK=")) {
		t.text = t.text[:t.lineStart]
	}
	t.lineStart = len(t.text)
}

func (t *transcript) String() string { return string(t.text) }
