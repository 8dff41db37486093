package scheme

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/sha256"
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func keyPair(name string) *ecdsa.PrivateKey {
	scalar := sha256.Sum256([]byte(name))
	return must(ecdsa.ParseRawPrivateKey(elliptic.P256(), scalar[:]))
}

// secretFor makes a secret of the scheme's kind from a name.
func secretFor(s Scheme, name string) string {
	if s.Algorithm == ECDSASHA256 {
		return base64.StdEncoding.EncodeToString(must(x509.MarshalPKCS8PrivateKey(keyPair(name))))
	}
	return "whsec_" + base64.StdEncoding.EncodeToString([]byte(name))
}

var noon = time.Date(2026, time.March, 1, 12, 0, 0, 0, time.UTC)

func sample(s Scheme) Message {
	return Message{Method: http.MethodPost, URL: "https://shop.example/webhooks", ID: "msg_1", Stamp: s.Stamp(noon), Body: []byte("a=1")}
}

func TestOnlyWhatWasSignedVerifies(t *testing.T) {
	for _, s := range All() {
		t.Run(s.Name, rapid.MakeCheck(func(t *rapid.T) {
			now := time.UnixMilli(rapid.Int64Range(1e12, 4e12).Draw(t, "now"))
			m := Message{
				Method: http.MethodPost, URL: "https://shop.example/" + rapid.StringMatching(`[a-z]{0,5}(\?a=[a-z]%3A)?`).Draw(t, "path"),
				ID: rapid.StringMatching(`msg_\w{1,20}`).Draw(t, "id"), Stamp: s.Stamp(now), Body: rapid.SliceOf(rapid.Byte()).Draw(t, "body"),
			}
			m.URL = s.SignedURL(m)
			secret := secretFor(s, rapid.StringMatching(`\w{1,70}`).Draw(t, "key"))
			header := must(s.Sign(secret, m))
			expect := func(what string, signed bool, err error) {
				if signed && !errors.Is(err, ErrMismatch) || !signed && err != nil {
					t.Fatalf("with %s changed: %v", what, err)
				}
			}
			expect("nothing", false, s.Verify(secret, Message{Method: m.Method, URL: m.URL, Body: m.Body}, header, now))
			expect("the secret", true, s.Verify(secretFor(s, "another key"), m, header, now))

			body, address, id, stamp := m, m, m, m
			body.Body = append(slices.Clone(m.Body), rapid.Byte().Draw(t, "extra"))
			address.URL = strings.Replace(m.URL, "https", "http", 1)
			id.ID, stamp.Stamp = m.ID+"x", s.Stamp(now.Add(time.Second))
			signature := must(s.Signature(secret, m))
			expect("the body", true, s.Verify(secret, body, header, now))
			expect("the URL", s.SignsURL, s.Verify(secret, address, header, now))
			expect("the id", s.SignsID, s.Verify(secret, m, s.Header(id, signature), now))
			expect("the timestamp", s.Unit != 0, s.Verify(secret, m, s.Header(stamp, signature), now))
		}))
	}
}

func TestWindows(t *testing.T) {
	stale, future := []string{"stripe", "hubspot", "slack", "standard"}, []string{"slack", "standard"}
	for _, s := range All() {
		secret, m, want := secretFor(s, "key"), sample(s), map[time.Duration]error{}
		if slices.Contains(stale, s.Name) {
			want[301*time.Second] = ErrStale
		}
		if slices.Contains(future, s.Name) {
			want[-301*time.Second] = ErrFuture
		}
		for _, age := range []time.Duration{-301 * time.Second, -300 * time.Second, 300 * time.Second, 301 * time.Second} {
			if err := s.Verify(secret, m, must(s.Sign(secret, m)), noon.Add(age)); !errors.Is(err, want[age]) {
				t.Errorf("%s at age %v: %v, want %v", s.Name, age, err, want[age])
			}
		}
	}
}

func TestAnyListedSignatureIsEnough(t *testing.T) {
	for _, s := range []Scheme{Stripe(), Standard()} {
		secret, m := secretFor(s, "key"), sample(s)
		right, wrong := must(s.Signature(secret, m)), must(s.Signature(secretFor(s, "old"), m))
		for _, list := range [][]string{{right, wrong}, {wrong, "?", right}, {wrong, wrong}} {
			if err := s.Verify(secret, m, s.Header(m, list...), noon); (err == nil) != slices.Contains(list, right) {
				t.Errorf("%s with %q: %v", s.Name, list, err)
			}
		}
		other := s
		other.Prefix = strings.Replace(s.Prefix, "v1", "v0", 1)
		if err := s.Verify(secret, m, other.Header(m, right), noon); !errors.Is(err, ErrHeader) {
			t.Errorf("%s with only a v0: %v", s.Name, err)
		}
	}
}

func TestUnusableSecrets(t *testing.T) {
	for name, secrets := range map[string][]string{"stripe": {""}, "standard": {"", "whsec_", "whsec_hunter2!"}, "sendgrid": {"", "aHVudGVyMg==", "hunter2!"}} {
		s := named(name)
		for _, secret := range secrets {
			if err := s.Match(secret, sample(s), "00"); !errors.Is(err, ErrSecret) || strings.Contains(err.Error(), "hunter2") {
				t.Errorf("%s with %q: %v", name, secret, err)
			}
		}
	}
}

func TestStandardReadsSvixNames(t *testing.T) {
	s, svix := Standard(), http.Header{}
	secret, m := secretFor(s, "key"), sample(s)
	for name, values := range must(s.Sign(secret, m)) {
		svix[strings.Replace(name, "Webhook", "Svix", 1)] = values
	}
	if err := s.Verify(secret, m, svix, noon); err != nil {
		t.Error(err)
	}
}

func TestSendGridKeyForms(t *testing.T) {
	s, pair := SendGrid(), keyPair("key")
	private := pem.EncodeToMemory(&pem.Block{Type: "EC PARAMETERS"})
	private = append(private, pem.EncodeToMemory(&pem.Block{Type: "EC PRIVATE KEY", Bytes: must(x509.MarshalECPrivateKey(pair))})...)
	public := base64.StdEncoding.EncodeToString(must(x509.MarshalPKIXPublicKey(&pair.PublicKey)))
	if err := s.Verify(public, sample(s), must(s.Sign(string(private), sample(s))), noon); err != nil {
		t.Error(err)
	}
	if _, err := s.Sign(public, sample(s)); !errors.Is(err, ErrSecret) {
		t.Errorf("signing with a public key: %v", err)
	}
}

// A round trip cannot see a mistake that signing and verifying share.
func TestSignedInput(t *testing.T) {
	m := Message{Method: "POST", URL: "https://shop.example/h?to=a%40b%3A%20%26", Stamp: "17", Body: []byte("b=2&a=x+y&B=3")}
	for name, want := range map[string]string{
		"hubspot": "POSThttps://shop.example/h?to=a@b:%20%26b=2&a=x+y&B=317",
		"twilio":  m.URL + "B3ax yb2",
		"shopify": "b=2&a=x+y&B=3",
	} {
		if s := named(name); string(s.Input(m)) != want {
			t.Errorf("%s signs %q, want %q", name, s.Input(m), want)
		}
	}
}

func TestTwilioIgnoresThePort(t *testing.T) {
	s := Twilio()
	bare, ported := sample(s), sample(s)
	ported.URL = "https://shop.example:443/webhooks"
	if err := errors.Join(s.Verify("key", bare, must(s.Sign("key", ported)), noon), s.Verify("key", ported, must(s.Sign("key", bare)), noon)); err != nil {
		t.Error(err)
	}
}

func FuzzHeaders(f *testing.F) {
	f.Add("t=1772366400,v1=00,v0=11,v1=", "1772366400", "msg_1", "https://shop.example:1/?bodySHA256=")
	f.Add("v1,AAAA v1a,BBBB  v1", "-1", "", "://")
	f.Add("sha256=zz", "99999999999999999999", ".", url.PathEscape("\x00"))
	f.Add("v0=,t=,=", "4611686018427387903", "é", "")
	secrets := map[string]string{}
	for _, s := range All() {
		secrets[s.Name] = secretFor(s, "a key that no seed is signed with")
	}
	f.Fuzz(func(t *testing.T, signature, stamp, id, address string) {
		for _, s := range All() {
			header := s.Header(Message{ID: id, Stamp: stamp})
			header.Set(s.SignatureHeader, signature)
			err := s.Verify(secrets[s.Name], Message{URL: address}, header, noon)
			if !errors.Is(err, ErrHeader) && !errors.Is(err, ErrMismatch) {
				t.Fatalf("%s: Verify = %v", s.Name, err)
			}
			claim, err := s.Parse(header)
			if err != nil {
				continue
			}
			again, err := s.Parse(s.Header(Message{ID: claim.ID, Stamp: claim.Stamp}, claim.Signatures...))
			if err != nil || again.ID != claim.ID || again.Stamp != claim.Stamp || !slices.Equal(again.Signatures, claim.Signatures) {
				t.Fatalf("%s: %q is written and read back as %q (%v)", s.Name, claim, again, err)
			}
		}
	})
}

func named(name string) Scheme {
	return All()[slices.IndexFunc(All(), func(s Scheme) bool { return s.Name == name })]
}
