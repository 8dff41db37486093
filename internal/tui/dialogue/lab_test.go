package dialogue

import (
	"strings"
	"testing"

	"hookdojo/exercises"
	"hookdojo/internal/course/lab"
)

func FuzzParseLabKeys(f *testing.F) {
	f.Add("\ufeffg, d\r\nX 3 r q z")
	known := lab.Keys(exercises.All()[0].Suite())
	f.Fuzz(func(t *testing.T, input string) {
		keys, err := parseLabKeys(input, known)
		if again, _ := parseLabKeys(keys, known); err == nil && (again != keys || len(keys) > maxLabKeys || strings.ContainsAny(keys, " q")) {
			t.Fatalf("%q gave %q", input, keys)
		}
	})
}

func TestLabKeysAsPeopleSaveThem(t *testing.T) {
	known := lab.Keys(exercises.All()[0].Suite())
	for _, input := range []string{"gX", "\ufeffg, X\r\n", "\xff\xfeg\x00 \x00X\x00", "\xfe\xff\x00g\x00X", "g X q g"} {
		if keys, err := parseLabKeys(input, known); keys != "gX" || err != nil {
			t.Errorf("%q gave %q, %v", input, keys, err)
		}
	}
	if _, err := parseLabKeys(strings.Repeat("g", maxLabKeys+1), known); err == nil {
		t.Error("too many keys were accepted")
	}
}
