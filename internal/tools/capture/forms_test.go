package capture

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"unicode/utf8"
)

const (
	signature = "t=1,v1=a+b/c="
	body      = "{\"a\": \"é's\"}"
)

func inFolder(name string) ([]byte, error) {
	if name != "./body.json" {
		return nil, errors.New("no such file")
	}
	return []byte(body), nil
}

func TestEveryFormGivesTheSameRequest(t *testing.T) {
	const (
		quoted  = `"{\"a\": \"\u00e9's\"}"`
		address = "https://shop.example/prod/hook?a=1"
		harOne  = `{"request":{"method":"POST","url":"` + address + `","headers":[{"name":":method","value":"POST"},{"name":"x-signature","value":"` + signature + `"}],"postData":{"text":` + quoted + `}}}`
		headers = `"headers":{"host":"shop.example","X-Signature":"` + signature + `"}`
		curl    = "curl -sS -XPOST '" + address + "' \\\n  -H \"X-Signature: " + signature + "\" "
		editor  = "POST " + address + "\nX-Signature: " + signature + "\n\n"
	)
	for name, file := range map[string]string{
		"HAR":            `{"log":{"entries":[{"request":{"method":"GET","url":"https://shop.example/"}},` + harOne + `]}}`,
		"HAR with a BOM": "\ufeff" + `{"log":{"entries":[` + harOne + `]}}`,
		"HTTP API":       `{"rawPath":"/prod/hook","rawQueryString":"a=1",` + headers + `,"body":"eyJhIjogIsOpJ3MifQ==","isBase64Encoded":true}`,
		"REST API":       `{"path":"/hook","httpMethod":"POST","queryStringParameters":{"a":"1"},"multiValueHeaders":null,"requestContext":{"path":"/prod/hook"},` + headers + `,"body":` + quoted + `}`,
		"a log's line":   "[INFO]\t2026-01-31T09:30:00.000Z\tid\tEVENT: " + `{"rawPath":"/prod/hook","rawQueryString":"a=1","isBase64Encoded":false,` + headers + `,"body":` + quoted + `}`,
		"any record":     `[{"url":"` + address + `",` + headers + `,"body":` + quoted + `}]`,
		"curl":           curl + `--data-raw '{"a": "é'\''s"}' | jq .`,
		"curl, $'":       "$ " + curl + `--data-binary $'{"a": "\u00e9\'s"}'`,
		"curl, double":   "# resend\n" + curl + `-d "{\"a\": \"é's\"}"` + "\r\n",
		"curl, a file":   curl + "--data-binary @./body.json",
		"curl, piped":    `printf '{"a": "\303\251\047s"}' |` + "\n" + curl + "--data-binary '@-'",
		"curl, cmd.exe":  `curl ^"` + address + `^" ^` + "\r\n" + `  -H ^"X-Signature: ` + signature + `^" ^` + "\r\n" + `  --data-raw ^"^{^\^"a^\^": ^\^"é's^\^"^}^"`,
		"editor":         "### A payment\n" + editor + body + "\n\n###\nGET https://shop.example/\n",
		"editor, a file": editor + "< ./body.json\n",
		"editor, names":  "@host = shop.example\r\n@sig = " + signature + "\r\n\r\nPOST https://{{host}}/prod/hook HTTP/1.1\r\n  ?a=1\r\n# X-Signature: {{old}}\r\nX-Signature: {{sig}}\r\n\r\n" + body + "\r\n",
	} {
		r, _, err := Parse([]byte(file), inFolder)
		if err != nil || r.Method != http.MethodPost || r.URL() != address || r.Header.Get("X-Signature") != signature || string(r.Body) != body {
			t.Errorf("%s: %s %s %v %q, %v", name, r.Method, r.URL(), r.Header, r.Body, err)
		}
	}
}

func TestAFaultyFormNamesItsLine(t *testing.T) {
	for file, want := range map[string]string{
		"curl localhost \\\n -H 'A: b":                               "line 2: a quote is never closed",
		"curl localhost \\\n -H \"A: $SIG\"":                         "line 2: this part needs a shell",
		"curl localhost \\\n -d $(cat body)":                         "line 2: this part needs a shell",
		"curl localhost \\\n\\\n -d @gone":                           "line 3: no such file",
		"POST /hook\nA: b\nX-Signature: {{sig}}\n\n{}":               "line 3: {{sig}} is not set",
		"{\"log\":{\"entries\":[\n{\"request\":\n":                   "line 2: the JSON is broken",
		"{\"headers\":{},\n\"body\":\"?\",\"isBase64Encoded\":true}": "line 2: isBase64Encoded is true",
	} {
		if _, _, err := Parse([]byte(file), inFolder); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", file, err, want)
		}
	}
}

func TestABodyIsNoRequest(t *testing.T) {
	for _, file := range []string{`{"headers":{"to":"a"},"body":"Hello"}`, `{"log":{"entries":[{"text":"a"}]}}`, `[1]`, `{"a":`, "curl=1&b=2", "POST it notes", "curl is great",
		`{"headers":{"DKIM-Signature":"a"},"body":"Hello"}`, "POST /" + strings.Repeat("a", MaxHead) + " b", "echo 1"} {
		if _, _, err := Parse([]byte(file), inFolder); !errors.Is(err, ErrNotRequest) {
			t.Errorf("%.80q: %v", file, err)
		}
	}
}

func TestHeadersAsPeopleCopyThem(t *testing.T) {
	for _, text := range []string{
		"Request URL: https://shop.example/a\nRequest method: POST\nX-Signature: SIG\n",
		":authority: shop.example\r\n:path: /a\r\nx-signature: SIG\r\n",
		"General\nStatus Code\n200 OK\nResponse Headers\nx-signature\nother\nRequest Headers\n:method\nPOST\nx-signature\nSIG\n",
		"accept:\n*/*\nx-signature:\nSIG",
		"> POST /a HTTP/1.1\n> X-Signature: SIG\n>\n",
		"Name\tValue\nx-signature\tSIG\n", "x-signature      SIG", "x-signature SIG",
		"| Header | Value |\n|---|---|\n| `X-Signature` | SIG |\n",
		`{"x-signature": ["SIG"], "content-length": 3}`, `{"headers": {"X-Signature": "SIG"}}`,
		`{"Request Headers (1 B)": {"headers": [{"name": "X-Signature", "value": "SIG"}]}}`,
		`[{"name": "X-Signature", "value": "SIG"}]`, `["Host", "a", "X-Signature", "SIG"]`, `[["X-Signature", "SIG"]]`,
		"{\n  host: 'a',\n  'x-signature': 'SIG'\n}", "Headers({'host': 'a', 'x-signature': 'SIG'})", "[(b'x-signature', b'SIG')]",
		`{"HTTP_X_SIGNATURE"=>"SIG", "SECRET_KEY"=>"hidden"}`, "map[Accept:[*/*] X-Signature:[SIG]]", `  "x-signature": "SIG",`,
		"Array\n(\n    [HTTP_X_SIGNATURE] => SIG\n    [SECRET_KEY] => hidden\n)\n", "SECRET_KEY=hidden\nHTTP_X_SIGNATURE=SIG\n",
		"curl localhost -H 'X-Signature: SIG' -d '{}'",
	} {
		r, err := ParseHeaders(strings.Replace(text, "SIG\"", signature+"\"", 1), inFolder)
		got := strings.Replace(strings.Join(r.Header.Values("X-Signature"), "|"), "SIG", signature, 1)
		if err != nil || got != signature || strings.Contains(strings.Join(Lines(r.Header), ""), "hidden") {
			t.Errorf("%q: %v, %v", text, r.Header, err)
		}
	}
	if _, err := ParseHeaders("A: b\n\nthis is no header\n", inFolder); err == nil || !strings.Contains(err.Error(), "line 3") {
		t.Errorf("a stray line gave %v", err)
	}
}

// Whatever is read can be sent: no header can end its line early.
func FuzzParseHeaders(f *testing.F) {
	for _, text := range []string{"a:\nb", `{"a":["b"]}`, "{a: 'b'}", "| a | b |", "HTTP_A=b", "curl a -H 'b: c' -d $'\\x41'", "@a = b\nPOST /{{a}}\nb: c\n\n< d", `{"headers":{},"isBase64Encoded":true}`} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		r, err := ParseHeaders(text, inFolder)
		for _, line := range Lines(r.Header) {
			if err == nil && AddHeader(http.Header{}, line) != nil {
				t.Fatalf("%q gave the header %q", text, line)
			}
		}
	})
}

// A body comes out of every form that can hold it, byte for byte.
func FuzzEveryFormKeepsTheBody(f *testing.F) {
	f.Add([]byte(body))
	f.Add([]byte("a=\\'$b' \r\n\x00\xff"))
	f.Fuzz(func(t *testing.T, sent []byte) {
		const curl = "curl https://shop.example -H 'X-Signature: a' --data-raw "
		var escaped strings.Builder
		for _, b := range sent {
			fmt.Fprintf(&escaped, `\x%02x`, b)
		}
		files := []string{
			`{"headers":{"X-Signature":"a"},"isBase64Encoded":true,"body":"` + base64.StdEncoding.EncodeToString(sent) + `"}`,
			curl + "$'" + escaped.String() + "'",
		}
		if quoted, _ := json.Marshal(string(sent)); utf8.Valid(sent) {
			files = append(files, `{"log":{"entries":[{"request":{"method":"POST","url":"https://shop.example","headers":[{"name":"X-Signature","value":"a"}],"postData":{"text":`+string(quoted)+`}}}]}}`)
		}
		if utf8.Valid(sent) && !bytes.ContainsAny(sent, "\r\x00") { // a text file's line endings are not the body's
			files = append(files, curl+"'"+strings.ReplaceAll(string(sent), "'", `'\''`)+"'")
		}
		for _, file := range files {
			if r, _, err := Parse([]byte(file), inFolder); err != nil || !bytes.Equal(r.Body, sent) {
				t.Fatalf("%q gave %q, %v", file, r.Body, err)
			}
		}
	})
}
