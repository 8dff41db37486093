package yamlfile

import (
	"errors"
	"regexp"
	"testing"

	"hookdojo/internal/base/textfile"
)

var lineBreak = regexp.MustCompile(`\r\n|[\r\n\x{85}\x{2028}\x{2029}]`)

// A mistake is blamed on a line that the file has.
func FuzzOpen(f *testing.F) {
	for _, text := range []string{"version: 1\nname: a\n", "version: 2", "version: 1\nname: [a\n", "version: 1\n\tname: a", "name: &a [*a]\n---\nb: c", ""} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, err := Open([]byte(text), 1, "name")
		decoded, _ := textfile.Decode([]byte(text))
		lines := 2 + len(lineBreak.FindAll(decoded, -1)) // the end of the file may be blamed as a line of its own
		if mistake, ok := errors.AsType[*Error](err); ok && (mistake.Line < 1 || mistake.Line > lines) {
			t.Fatalf("%q: %v", text, err)
		}
	})
}
