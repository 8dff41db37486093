package diagnose

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"unicode"
	"unicode/utf16"

	"hookdojo/internal/base/textfile"
)

// An edit returns other bytes, and leaves those it is given alone.
type edit func([]byte) []byte

func onBody(cause Cause, edit edit) remedy {
	return remedy{cause, func(t *trial) bool {
		before := t.Body
		t.Body = edit(before)
		return !bytes.Equal(t.Body, before)
	}}
}

func replacing(old, with string) edit {
	return func(body []byte) []byte { return bytes.ReplaceAll(body, []byte(old), []byte(with)) }
}

func bodyRemedies() []remedy {
	const mark, raw = "\ufeff", "Verify the bytes as they arrived. "
	added := Cause{Newline, "A newline was added to the end of the body.", raw + "Editors and echo add one."}
	lost := Cause{Newline, "A newline was lost from the end of the body.", raw + "Trimming, $(...) and curl -d drop it."}
	converted := raw + "Git, editors and text mode on Windows convert line endings."
	toLF := replacing("\r\n", "\n")
	found := []remedy{
		onBody(Cause{BOM, "A byte order mark (BOM) was added to the start of the body.", raw + "Some editors add one."},
			func(body []byte) []byte { return bytes.TrimPrefix(body, []byte(mark)) }),
		onBody(Cause{BOM, "The body was converted to UTF-16.", raw + "Windows PowerShell's > does this."}, fromUTF16),
		onBody(Cause{LineEndings, "The body's line endings were changed from LF to CRLF.", converted}, toLF),
		onBody(Cause{LineEndings, "The body's line endings were changed from CRLF to LF.", converted},
			func(body []byte) []byte { return replacing("\n", "\r\n")(toLF(body)) }),
	}
	for _, end := range []string{"\n", "\r\n"} {
		found = append(found,
			onBody(added, func(body []byte) []byte { return bytes.TrimSuffix(body, []byte(end)) }),
			onBody(lost, func(body []byte) []byte { return slices.Concat(body, []byte(end)) }))
	}
	return slices.Concat(found, []remedy{onBody(added, func(body []byte) []byte { return bytes.TrimRight(body, "\r\n") })}, jsonRemedies(), []remedy{
		onBody(Cause{BOM, "A byte order mark (BOM) was lost from the start of the body.", raw + "Decoding them as text can drop it."},
			func(body []byte) []byte { return slices.Concat([]byte(mark), body) }),
	})
}

func fromUTF16(body []byte) []byte {
	if text, err := textfile.Decode(body); err == nil && bytes.IndexByte(body, 0) >= 0 {
		return text
	}
	return body
}

// A style is a way to print JSON.
type style struct {
	name  string
	print edit
}

func jsonRemedies() (found []remedy) {
	same := func(body []byte) []byte { return body }
	layouts := []style{
		{"laid out as it is now", same}, {"compact", compact}, {"indented by two spaces", indent("  ")},
		{"indented by four spaces", indent("    ")}, {"indented by tabs", indent("\t")}, {"on one line, with spaces after colons and commas", spaced},
	}
	spellings := []style{
		{"", same}, {`, and had \u escapes for all but ASCII`, escapeUnicode}, {`, and had no \u escapes`, unescapeUnicode},
		{`, and had \/ for each slash`, replacing("/", `\/`)}, {", and had <, > and & escaped", escapeHTML}, {", and had its keys sorted", sortKeys},
	}
	cause := func(how string) Cause {
		return Cause{JSON, "The JSON was reformatted. What was signed was " + how + ".", "Verify the raw body, before anything parses it and prints it again."}
	}
	for _, spelling := range spellings {
		for _, layout := range layouts {
			found = append(found, onBody(cause(layout.name+spelling.name), func(body []byte) []byte {
				value := bytes.TrimRight(body, " \t\r\n")
				if spelling.name != "" && len(body) > MaxThorough || !json.Valid(value) {
					return body
				}
				spelt := spelling.print(value)
				if spelling.name != "" && bytes.Equal(spelt, value) {
					return body
				}
				return slices.Concat(layout.print(spelt), body[len(value):])
			}))
		}
	}
	// Most pretty-printers also end with a newline.
	return append(found, onBody(cause("compact, with no final newline"), compact))
}

func compact(body []byte) []byte {
	var out bytes.Buffer
	if json.Compact(&out, body) != nil {
		return body
	}
	return out.Bytes()
}

func indent(by string) edit {
	return func(body []byte) []byte {
		var out bytes.Buffer
		if tooDeep(body) || json.Indent(&out, body, "", by) != nil {
			return body
		}
		return out.Bytes()
	}
}

// tooDeep keeps indentation from making gigabytes of a small body.
func tooDeep(body []byte) bool {
	const deepest = 32
	depth := 0
	for _, b := range outsideStrings(body) {
		switch b {
		case '[', '{':
			depth++
			if depth > deepest {
				return true
			}
		case ']', '}':
			depth--
		}
	}
	return false
}

// outsideStrings yields the bytes of valid JSON that are in no string, with their positions.
func outsideStrings(body []byte) func(yield func(int, byte) bool) {
	return func(yield func(int, byte) bool) {
		inString := false
		for i := 0; i < len(body); i++ {
			switch b := body[i]; {
			case b == '\\':
				i++
			case b == '"':
				inString = !inString
			case !inString && !yield(i, b):
				return
			}
		}
	}
}

// spaced prints as Python does by default.
func spaced(body []byte) (out []byte) {
	body = compact(body)
	from := 0
	for i, b := range outsideStrings(body) {
		if b == ':' || b == ',' {
			out = append(append(out, body[from:i+1]...), ' ')
			from = i + 1
		}
	}
	return append(out, body[from:]...)
}

func escapeUnicode(body []byte) (out []byte) {
	for _, unit := range utf16.Encode([]rune(string(body))) {
		if unit <= unicode.MaxASCII {
			out = append(out, byte(unit))
		} else {
			out = fmt.Appendf(out, `\u%04x`, unit)
		}
	}
	return out
}

// escapes matches every escape, so that an escaped backslash is never taken for the start of one.
var escapes = regexp.MustCompile(`(?:\\u[0-9a-fA-F]{4})+|\\.`)

func unescapeUnicode(body []byte) []byte {
	return escapes.ReplaceAllFunc(body, func(run []byte) []byte {
		var text string
		if json.Unmarshal([]byte(`"`+string(run)+`"`), &text) != nil {
			return run
		}
		if slices.ContainsFunc([]rune(text), func(r rune) bool { return r < ' ' || r == '"' || r == '\\' }) {
			return run
		}
		return []byte(text)
	})
}

func escapeHTML(body []byte) []byte {
	for _, b := range []byte("<>&") {
		body = replacing(string(b), `\u00`+strconv.FormatInt(int64(b), 16))(body)
	}
	return body
}

func sortKeys(body []byte) []byte {
	var value any
	var out bytes.Buffer
	decoder := json.NewDecoder(bytes.NewReader(body))
	encoder := json.NewEncoder(&out)
	decoder.UseNumber()
	encoder.SetEscapeHTML(false)
	if decoder.Decode(&value) != nil || encoder.Encode(value) != nil {
		return body
	}
	return bytes.TrimSuffix(out.Bytes(), []byte("\n"))
}
