// Package textfile reads text in the encodings that editors and shells save.
package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Decode returns data as UTF-8 with no byte order mark. It accepts UTF-8 and
// UTF-16 in either byte order, and leaves line endings alone unless they are all
// a bare CR. UTF-16 needs no mark if its first character is ASCII.
//
// An error reads well after the file's name and a colon.
func Decode(data []byte) ([]byte, error) {
	has := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		return nil, errors.New("the text is UTF-32; save it as UTF-8")
	case has("\xff\xfe"), len(data) >= 2 && data[0] != 0 && data[1] == 0:
		return fromUTF16(data, binary.LittleEndian)
	case has("\xfe\xff"), len(data) >= 2 && data[0] == 0 && data[1] != 0:
		return fromUTF16(data, binary.BigEndian)
	}
	number := 0
	for line := range bytes.Lines(data) {
		number++
		if !utf8.Valid(line) {
			return nil, fmt.Errorf("line %d is not valid UTF-8; save the file as UTF-8", number)
		}
	}
	return tidy(data), nil
}

func fromUTF16(data []byte, order binary.ByteOrder) ([]byte, error) {
	if len(data)%2 != 0 {
		return nil, errors.New("the text is UTF-16 but ends in half a character; save it as UTF-8")
	}
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return tidy([]byte(string(utf16.Decode(units)))), nil
}

// tidy removes every leading mark, since converting a file can add a second one.
// Go would read lines that end in a bare CR as one, and a comment as the whole file.
func tidy(text []byte) []byte {
	if !bytes.Contains(text, []byte("\n")) {
		text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	}
	return bytes.TrimLeft(text, "\ufeff")
}

// FromWindows1252 keeps what is UTF-8 in data, and reads each other byte as Western Windows does.
func FromWindows1252(data []byte) []byte {
	var text []byte
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text = utf8.AppendRune(text, r)
		data = data[size:]
	}
	return tidy(text)
}
