package diagnose

import (
	"bytes"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/sha256"
	"crypto/x509"
	"encoding/base64"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"hookdojo/internal/engine/scheme"
)

func TestMain(m *testing.M) {
	if errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "6"), flag.Set("rapid.nofailfile", "true")) != nil {
		os.Exit(2)
	}
	os.Exit(m.Run())
}

// A delivery is what the signer used, and what the verifier has.
type delivery struct {
	signer, verifier scheme.Scheme
	signedWith, held string
	signed, received scheme.Message
	now              time.Time
}

func drawSecret(t *rapid.T, s scheme.Scheme, owner string) string {
	key := sha256.Sum256(fmt.Append(nil, owner, rapid.Int().Draw(t, owner)))
	if s.Algorithm != scheme.ECDSASHA256 {
		return "whsec_" + base64.StdEncoding.EncodeToString(key[:])
	}
	private, err := ecdsa.ParseRawPrivateKey(elliptic.P256(), key[:])
	if err != nil {
		t.Fatal(err)
	}
	der, _ := x509.MarshalECPrivateKey(private)
	return base64.StdEncoding.EncodeToString(der)
}

func drawDelivery(t *rapid.T, s scheme.Scheme) *delivery {
	now := time.UnixMilli(rapid.Int64Range(1.6e12, 2e12).Draw(t, "now"))
	body, _ := json.MarshalIndent(map[string]string{"id": rapid.String().Draw(t, "id"), "name": "Zoë"}, "", "  ")
	m := scheme.Message{Method: "POST", URL: "https://shop.example/hooks", ID: "msg_1", Stamp: s.Stamp(now), Body: body}
	secret := drawSecret(t, s, "secret")
	return &delivery{s, s, secret, secret, m, m, now}
}

func (d *delivery) verify(t *rapid.T) Result {
	d.received.URL += strings.TrimPrefix(d.signer.SignedURL(d.signed), d.signed.URL)
	d.signed.URL = d.signer.SignedURL(d.signed)
	signature, err := d.signer.Signature(d.signedWith, d.signed)
	if err != nil {
		t.Fatal(err)
	}
	return Verify(d.verifier, d.held, d.received, d.signer.Header(d.received, signature), d.now)
}

type mistake struct {
	kind    Kind
	says    string
	applies func(scheme.Scheme) bool
	make    func(*delivery)
}

func mistakes() []mistake {
	always := func(scheme.Scheme) bool { return true }
	timed := func(s scheme.Scheme) bool { return s.Unit != 0 }
	mac := func(s scheme.Scheme) bool { return s.Algorithm != scheme.ECDSASHA256 }
	decodes := func(s scheme.Scheme) bool { return s.Name == "standard" }
	textual := func(s scheme.Scheme) bool { return mac(s) && !decodes(s) }
	crlf := replacing("\n", "\r\n")
	return []mistake{
		{JSON, "indented by two", always, func(d *delivery) { d.received.Body = compact(d.received.Body) }},
		{JSON, "compact", always, func(d *delivery) { d.signed.Body = compact(d.signed.Body) }},
		{JSON, `had \u escapes`, always, func(d *delivery) { d.signed.Body = escapeUnicode(d.signed.Body) }},
		{Newline, "added", always, func(d *delivery) { d.received.Body = slices.Concat(d.received.Body, []byte("\n")) }},
		{Newline, "lost", always, func(d *delivery) { d.signed.Body = slices.Concat(d.signed.Body, []byte("\r\n")) }},
		{LineEndings, "LF to CRLF", always, func(d *delivery) { d.received.Body = crlf(d.received.Body) }},
		{LineEndings, "CRLF to LF", always, func(d *delivery) { d.signed.Body = crlf(d.signed.Body) }},
		{BOM, "added", always, func(d *delivery) { d.received.Body = slices.Concat([]byte("\ufeff"), d.received.Body) }},
		{BOM, "lost", always, func(d *delivery) { d.signed.Body = slices.Concat([]byte("\ufeff"), d.signed.Body) }},
		{NoTimestamp, "left out", timed, func(d *delivery) { d.signer.Input = scheme.BodyOnly }},
		{NoTimestamp, "left out", timed, func(d *delivery) { d.signed.Stamp = "" }},
		{Encoding, "written in", always, func(d *delivery) {
			d.signer.Encoding = map[scheme.Encoding]scheme.Encoding{scheme.Hex: scheme.Base64, scheme.Base64: scheme.Hex}[d.signer.Encoding]
		}},
		{Key, "should be decoded", decodes, func(d *delivery) { d.signer.Key = scheme.TextKey }},
		{Key, "signer decoded", textual, func(d *delivery) { d.signer.Key = scheme.DecodedKey }},
		{Whitespace, "Your secret", always, func(d *delivery) { d.held += " " }},
		{Whitespace, "signer's secret", textual, func(d *delivery) { d.signedWith += "\n" }},
		{Unit, "signed in milliseconds", func(s scheme.Scheme) bool { return s.Unit == time.Second }, func(d *delivery) { d.signed.Stamp += "000" }},
		{Unit, "signed in seconds", func(s scheme.Scheme) bool { return s.Unit == time.Millisecond }, func(d *delivery) { d.signed.Stamp = d.signed.Stamp[:10] }},
		{Protocol, "with https, not http", func(s scheme.Scheme) bool { return s.SignsURL }, func(d *delivery) { d.received.URL = "http://shop.example/hooks" }},
	}
}

func eachScheme(t *testing.T, property func(*rapid.T, scheme.Scheme)) {
	for _, s := range scheme.All() {
		t.Run(s.Name, rapid.MakeCheck(func(t *rapid.T) { property(t, s) }))
	}
}

func kinds(r Result) (found []Kind) {
	for _, cause := range r.Causes {
		found = append(found, cause.Kind)
	}
	return slices.Sorted(slices.Values(found))
}

func TestEachCauseIsNamed(t *testing.T) {
	eachScheme(t, func(t *rapid.T, s scheme.Scheme) {
		genuine := drawDelivery(t, s)
		for _, m := range mistakes() {
			if d := *genuine; m.applies(s) {
				m.make(&d)
				if r := d.verify(t); r.Err == nil || r.Untimely != nil || !slices.Equal(kinds(r), []Kind{m.kind}) || !strings.Contains(r.Causes[0].Found, m.says) {
					t.Fatalf("%s, %s: got %+v", m.kind, m.says, r)
				}
			}
		}
		if r := genuine.verify(t); r.Err != nil || r.Causes != nil || r.WrongUnit != nil {
			t.Fatalf("genuine: got %+v", r)
		}
	})
}

func TestPairsAreNamed(t *testing.T) {
	ofBody := func(m mistake) bool { return slices.Contains([]Kind{JSON, Newline, LineEndings, BOM}, m.kind) }
	eachScheme(t, func(t *rapid.T, s scheme.Scheme) {
		d := drawDelivery(t, s)
		first := rapid.SampledFrom(mistakes()).Filter(ofBody).Draw(t, "first")
		second := rapid.SampledFrom(slices.DeleteFunc(mistakes(), func(m mistake) bool { return ofBody(m) || !m.applies(s) })).Draw(t, "second")
		first.make(d)
		second.make(d)
		if r := d.verify(t); !slices.Equal(kinds(r), slices.Sorted(slices.Values([]Kind{first.kind, second.kind}))) {
			t.Fatalf("got %+v", r)
		}
	})
}

func TestNoneFitsAWrongSecretOrAForgery(t *testing.T) {
	eachScheme(t, func(t *rapid.T, s scheme.Scheme) {
		d := drawDelivery(t, s)
		if rapid.Bool().Draw(t, "forged") {
			d.received.Body = bytes.Replace(d.received.Body, []byte("Zo"), []byte("Jo"), 1)
		} else {
			d.held = drawSecret(t, s, "other")
		}
		if r := d.verify(t); !errors.Is(r.Err, scheme.ErrMismatch) || r.Causes != nil || r.Untimely != nil {
			t.Fatalf("got %+v", r)
		}
	})
}

func TestAnotherSchemeIsNamed(t *testing.T) {
	eachScheme(t, func(t *rapid.T, s scheme.Scheme) {
		genuine := drawDelivery(t, s)
		for _, other := range scheme.All() {
			d := *genuine
			d.verifier = other
			if r := d.verify(t); other.Name != s.Name && (len(r.Causes) != 1 || r.Causes[0].Advice != "Use --scheme "+s.Name+".") {
				t.Fatalf("as %s: got %+v", other.Name, r)
			}
		}
	})
}

func TestTime(t *testing.T) {
	eachScheme(t, func(t *rapid.T, s scheme.Scheme) {
		genuine := drawDelivery(t, s)
		old, unit, fraction := *genuine, *genuine, *genuine
		old.now = old.now.Add(time.Duration(rapid.IntRange(301, 1e6).Draw(t, "age")) * time.Second)
		if r := old.verify(t); errors.Is(r.Err, scheme.ErrStale) != (s.MaxAge > 0) || (r.Untimely != nil) != (s.MaxAge > 0) || r.Causes != nil {
			t.Fatalf("old: got %+v", r)
		}
		if s.Unit == 0 {
			return
		}
		unit.signed.Stamp = fmt.Sprint(map[time.Duration]int64{time.Second: unit.now.UnixMilli(), time.Millisecond: unit.now.Unix()}[s.Unit])
		unit.received.Stamp = unit.signed.Stamp
		if r := unit.verify(t); r.WrongUnit == nil || r.Untimely != nil {
			t.Fatalf("wrong unit: got %+v", r)
		}
		fraction.signed.Stamp = unit.signed.Stamp
		if r := fraction.verify(t); !slices.Equal(kinds(r), []Kind{Unit}) {
			t.Fatalf("signed in the other unit: got %+v", r)
		}
	})
}

func TestJSONStyles(t *testing.T) {
	const body = `{"b":"é😀\\u0041: <\"","a":[1.0,2]}`
	const escaped = `{"b":"\u00e9\ud83d\ude00\\u0041: <\"","a":[1.0,2]}`
	for want, got := range map[string][]byte{
		escaped: escapeUnicode([]byte(body)),
		body:    unescapeUnicode([]byte(escaped)),
		`{"b": "é😀\\u0041: <\"", "a": [1.0, 2]}`: spaced([]byte(body)),
		`{"a":[1.0,2],"b":"é😀\\u0041: <\""}`:     sortKeys([]byte(body)),
	} {
		if string(got) != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// No header that is made without the secret is ever explained away.
func FuzzVerify(f *testing.F) {
	f.Add(uint8(0), "t=1700000000,v1=00", "1700000000", []byte(`{"a":[1]}`))
	f.Fuzz(func(t *testing.T, which uint8, signature, stamp string, body []byte) {
		s, header := scheme.All()[int(which)%len(scheme.All())], http.Header{"Webhook-Id": {"msg_1"}}
		header.Set(s.SignatureHeader, signature)
		header.Set(s.StampHeader, stamp)
		if r := Verify(s, "whsec_demo", scheme.Message{URL: "https://a.example/", Body: body}, header, time.Unix(1700000000, 0)); r.Err == nil || r.Causes != nil {
			t.Fatalf("got %+v", r)
		}
	})
}
