package sandbox

import (
	"go/scanner"
	"go/token"
	"unicode/utf8"

	"hookdojo/internal/base/textfile"
)

// withReadableComments converts Go source in a legacy code page, if all that is not UTF-8 in it lies in comments.
// Which code page it is cannot be known, and there it does not matter.
func withReadableComments(src []byte) (converted []byte, ok bool) {
	converted = textfile.FromWindows1252(src)
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(src)), src, nil, 0)
	for {
		switch _, kind, text := s.Scan(); {
		case kind == token.EOF:
			return converted, true
		case kind == token.ILLEGAL, !utf8.ValidString(text):
			return nil, false
		}
	}
}
