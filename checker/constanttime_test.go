package checker

import (
	"go/ast"
	"go/parser"
	"go/token"
	"strings"
	"testing"
)

// In each case, the line marked HERE must be named. One with no mark must raise no alarm.
func TestComparesInConstantTime(t *testing.T) {
	const prelude = `package p
import ("bytes"; "crypto/hmac"; "crypto/sha256"; "crypto/subtle"; "encoding/hex"; "fmt"; "reflect"; "slices"; "strings"; b "bytes"
	"dojo/signing"; "github.com/stripe/stripe-go/v85/webhook")
func sign(key, body []byte) []byte { m := hmac.New(sha256.New, key); m.Write(body); return m.Sum(nil) }
func text(raw []byte) string { return hex.EncodeToString(raw) }
func check(key, body, raw []byte, got string, all []string) bool {
`
	const library = `package signing
import ("crypto/hmac"; "crypto/sha256")
func Sign(key []byte) string { return string(hmac.New(sha256.New, key).Sum(nil)) }`
	for name, body := range map[string]string{
		"hmac.Equal":       `return hmac.Equal(raw, sign(key, body))`,
		"subtle":           `return subtle.ConstantTimeCompare([]byte(got), []byte(text(sign(key, body)))) == 1`,
		"decoded bytes":    `d, err := hex.DecodeString(got); return err == nil && hmac.Equal(d, sign(key, body))`,
		"sound helper":     `same := func(x, y []byte) bool { return len(x) == len(y) && hmac.Equal(x, y) }; return same(raw, sign(key, body))`,
		"SDK":              `return webhook.ValidatePayload(body, got, string(key)) == nil`,
		"lengths":          `want := sign(key, body); return len(want) == len(raw) && want != nil && text(want) != "" && hmac.Equal(want, raw)`,
		"double HMAC":      `return bytes.Equal(sign(key, raw), sign(key, sign(key, body)))`,
		"hashed both":      `return sha256.Sum256(raw) == sha256.Sum256(sign(key, body))`,
		"xor loop":         `want := sign(key, body); var d byte; for i := range want { d |= want[i] ^ raw[i] }; return d == 0`,
		"shared formatter": `_ = text(sign(key, body)); return text(raw) == got`,
		"shadowed name":    `{ want := sign(key, body); _ = want }; want := all[0]; return want == got`,
		"lists of MACs":    `wants := append([][]byte{}, sign(key, body)); raws := [][]byte{raw}; for i := range wants { if hmac.Equal(wants[i], raws[i]) { return true } }; return false`,
		"plain hash":       `h := sha256.New(); return text(h.Sum(nil)) == got`,
		"header parsing":   `_ = sign(key, body); return strings.HasPrefix(got, all[0]) && all[1] == got`,
		"cache of MACs":    `seen := map[string]bool{}; want := text(sign(key, body)); if seen[want] { return true }; seen[want] = true; return hmac.Equal([]byte(got), []byte(want))`,
		"header fields":    `fields := map[string]string{}; for _, a := range all { fields[a] = a }; return hmac.Equal([]byte(fields[got]), sign(key, body))`,
		"xor over range":   `var d byte; for i, c := range sign(key, body) { d |= c ^ raw[i] }; return d == raw[0]-raw[0]`,
		"other result":     `both := func() (string, []byte) { return got, sign(key, body) }; stamp, want := both(); return stamp == all[0] && hmac.Equal(want, raw)`,
		"other field":      `type pair struct{ id, want string }; p := pair{id: got, want: text(sign(key, body))}; return p.id == all[0]`,

		"arrays":        "var want [32]byte; hmac.New(sha256.New, key).Sum(want[:0])\nreturn [32]byte(raw) == want // HERE",
		"copied":        "var want, sent [32]byte; copy(want[:], sign(key, body)); copy(sent[:], raw)\nreturn sent == want // HERE",
		"byte by byte":  "want := sign(key, body); for i := range want {\nif !hmac.Equal(want[i:i+1], raw[i:i+1]) { return false } // HERE\n}; return true",
		"array pointer": "return *(*[32]byte)(sign(key, body)) == [32]byte(raw) // HERE",
		"named type":    "type digest string\nreturn digest(sign(key, body)) == digest(got) // HERE",
		"set of theirs": "sent := map[string]bool{}; for _, a := range all { sent[a] = true }\nreturn sent[text(sign(key, body))] // HERE",
		"set literal":   "sent := map[string]bool{got: true}\nreturn sent[text(sign(key, body))] // HERE",
		"set of ours":   "ours := map[string]bool{}; ours[text(sign(key, body))] = true\nreturn ours[got] // HERE",
		"field":         "type pair struct{ got, want string }; p := pair{got: got, want: text(sign(key, body))}\nreturn p.got == p.want // HERE",
		"second result": "both := func() (string, []byte) { return got, sign(key, body) }; _, want := both()\nreturn bytes.Equal(want, raw) // HERE",
		"list of ours":  "wants := []string{text(sign(key, body))}\nfor _, want := range wants {\nif want == got { return true } // HERE\n}\nreturn false",
		"trimmed":       "return strings.TrimRight(text(sign(key, body)), \"=\") == got // HERE",
		"==":            "want := text(sign(key, body))\nreturn got == want // HERE",
		"!= with affix": "return \"v1=\"+text(sign(key, body)) != got // HERE",
		"Sprintf":       "var want = fmt.Sprintf(\"%x\", sign(key, body))\nreturn strings.EqualFold(want, got) // HERE",
		"renamed":       "return b.Equal(raw, sign(key, body)) // HERE",
		"Contains":      "return slices.Contains(all, text(sign(key, body))) // HERE",
		"DeepEqual":     "return reflect.DeepEqual(sign(key, body), raw) // HERE",
		"leaky helper":  "same := func(x, y string) bool {\nreturn x == y // HERE\n}\nreturn same(got, text(sign(key, body)))",
		"early return":  "want := sign(key, body)\nfor i := range want {\nif want[i] != raw[i] { return false } // HERE\n}\nreturn true",
		"early subtle":  "want := sign(key, body)\nfor i := range want {\nif subtle.ConstantTimeByteEq(want[i], raw[i]) != 1 { return false } // HERE\n}\nreturn true",
		"switch":        "switch text(sign(key, body)) { // HERE\ncase got: return true }\nreturn false",
		"into a buffer": "buf := make([]byte, 64); hex.Encode(buf, sign(key, body))\nreturn string(buf) == got // HERE",
		"other package": "return signing.Sign(key) == got // HERE",
	} {
		t.Run(name, func(t *testing.T) {
			src, fset := prelude+body+"\n}", token.NewFileSet()
			var files []*ast.File
			for _, file := range [][2]string{{"exercises/verify/handler.go", src}, {"signing/sign.go", library}} {
				parsed, err := parser.ParseFile(fset, file[0], file[1], 0)
				if err != nil {
					t.Fatal(err)
				}
				files = append(files, parsed)
			}
			want, got := 0, 0
			if before, _, marked := strings.Cut(src, "HERE"); marked {
				want = 1 + strings.Count(before, "\n")
			}
			if v := ComparesInConstantTime(fset, files); v != nil {
				got = v.place.Line
			}
			if got != want {
				t.Errorf("alarm at line %d, want %d", got, want)
			}
		})
	}
}
