package textfile

import (
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"pgregory.net/rapid"
)

func toUTF16(text string, order binary.AppendByteOrder) (data []byte) {
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return data
}

func TestEveryEncodingGivesTheSameText(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := "package x\r\n" + rapid.String().Draw(t, "text")
		for _, saved := range []string{text, "\ufeff" + text} {
			for _, data := range [][]byte{[]byte(saved), toUTF16(saved, binary.LittleEndian), toUTF16(saved, binary.BigEndian)} {
				if got, err := Decode(data); err != nil || string(got) != text {
					t.Fatalf("Decode(%q) = %q, %v", data, got, err)
				}
			}
		}
	})
}

func TestErrorsNameTheCause(t *testing.T) {
	for data, want := range map[string]string{
		"ok\ncaf\xe9\n":                 "line 2",
		"\xff\xfea\x00b":                "half a character",
		"\xff\xfe\x00\x00a\x00\x00\x00": "UTF-32",
	} {
		if _, err := Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Decode(%q): error %v, want %q", data, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00"))
	f.Add([]byte("\xef\xbb\xbfa"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if got, err := Decode(data); err == nil && (!utf8.Valid(got) || strings.HasPrefix(string(got), "\ufeff")) {
			t.Fatalf("Decode(%q) = %q", data, got)
		}
	})
}

func TestBareCarriageReturnsBecomeLines(t *testing.T) {
	for text, want := range map[string]string{"// a\rpackage p\r": "// a\npackage p\n", "a\r\nb\rc\r\n": "a\r\nb\rc\r\n"} {
		if got, err := Decode([]byte(text)); err != nil || string(got) != want {
			t.Errorf("Decode(%q) = %q, %v; want %q", text, got, err, want)
		}
	}
}
