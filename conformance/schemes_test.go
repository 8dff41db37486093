package conformance

import (
	"bytes"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/sha256"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"testing"
	"time"

	"github.com/google/go-github/v93/github"
	"github.com/sendgrid/sendgrid-go/helpers/eventwebhook"
	"github.com/slack-go/slack"
	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"
	"github.com/stripe/stripe-go/v85/webhook"
	twilio "github.com/twilio/twilio-go/client"
	"pgregory.net/rapid"

	"hookdojo/internal/engine/scheme"
)

// A library is someone else's implementation of a scheme.
type library struct {
	name   string
	scheme scheme.Scheme
	// secret makes a secret of the provider's kind from random bytes.
	secret func([]byte) string
	// form tells that the body must be a form.
	form   bool
	verify func(secret string, m scheme.Message, header http.Header) error
	// sign is nil if the library exports no way to sign.
	sign func(secret string, m scheme.Message, at time.Time) http.Header
}

func libraries() []library {
	return []library{{
		name: "stripe-go", scheme: scheme.Stripe(), secret: whsec,
		verify: func(secret string, m scheme.Message, header http.Header) error {
			return webhook.ValidatePayload(m.Body, header.Get("Stripe-Signature"), secret)
		},
		sign: func(secret string, m scheme.Message, at time.Time) http.Header {
			signed := webhook.GenerateTestSignedPayload(&webhook.UnsignedPayload{Payload: m.Body, Secret: secret, Timestamp: at})
			return http.Header{"Stripe-Signature": {signed.Header}}
		},
	}, {
		name: "standard-webhooks", scheme: scheme.Standard(), secret: whsec,
		verify: func(secret string, m scheme.Message, header http.Header) error {
			return must(standardwebhooks.NewWebhook(secret)).Verify(m.Body, header)
		},
		sign: func(secret string, m scheme.Message, at time.Time) http.Header {
			header := http.Header{}
			header.Set(standardwebhooks.HeaderWebhookID, m.ID)
			header.Set(standardwebhooks.HeaderWebhookTimestamp, m.Stamp)
			header.Set(standardwebhooks.HeaderWebhookSignature, must(must(standardwebhooks.NewWebhook(secret)).Sign(m.ID, at, m.Body)))
			return header
		},
	}, {
		name: "go-github with JSON", scheme: scheme.GitHub(), secret: whsec, verify: verifyGitHub("application/json"),
	}, {
		name: "go-github with a form", scheme: scheme.GitHub(), secret: whsec, form: true, verify: verifyGitHub("application/x-www-form-urlencoded"),
	}, {
		name: "slack-go", scheme: scheme.Slack(), secret: scheme.Hex.Encode,
		verify: func(secret string, m scheme.Message, header http.Header) error {
			verifier, err := slack.NewSecretsVerifier(header, secret)
			if err != nil {
				return err
			}
			must(verifier.Write(m.Body))
			return verifier.Ensure()
		},
	}, {
		name: "twilio-go with JSON", scheme: scheme.Twilio(), secret: scheme.Hex.Encode, verify: verifyTwilio,
	}, {
		name: "twilio-go with a form", scheme: scheme.Twilio(), secret: scheme.Hex.Encode, form: true, verify: verifyTwilio,
	}, {
		name: "sendgrid-go", scheme: scheme.SendGrid(), secret: privateKey, verify: verifySendGrid,
	}}
}

func verifyGitHub(contentType string) func(string, scheme.Message, http.Header) error {
	return func(secret string, m scheme.Message, header http.Header) error {
		r := httptest.NewRequest(m.Method, m.URL, bytes.NewReader(m.Body))
		r.Header = header.Clone()
		r.Header.Set("Content-Type", contentType)
		if github.DeliveryID(r) != m.ID {
			return errors.New("the delivery id is not where go-github looks")
		}
		_, err := github.ValidatePayload(r, []byte(secret))
		return err
	}
}

func verifyTwilio(secret string, m scheme.Message, header http.Header) error {
	validator := twilio.NewRequestValidator(secret)
	return refusedUnless(validator.ValidateBody(m.URL, m.Body, header.Get("X-Twilio-Signature")))
}

func verifySendGrid(secret string, m scheme.Message, header http.Header) error {
	private := must(x509.ParseECPrivateKey(must(base64.StdEncoding.DecodeString(secret))))
	public := base64.StdEncoding.EncodeToString(must(x509.MarshalPKIXPublicKey(&private.PublicKey)))
	ok, err := eventwebhook.VerifySignature(must(eventwebhook.ConvertPublicKeyBase64ToECDSA(public)), m.Body,
		header.Get(eventwebhook.VerificationHTTPHeader), header.Get(eventwebhook.TimestampHTTPHeader))
	return errors.Join(err, refusedUnless(ok))
}

func refusedUnless(ok bool) error {
	if !ok {
		return errors.New("refused")
	}
	return nil
}

func whsec(key []byte) string { return "whsec_" + base64.StdEncoding.EncodeToString(key) }

func privateKey(seed []byte) string {
	scalar := sha256.Sum256(seed)
	return base64.StdEncoding.EncodeToString(must(x509.MarshalECPrivateKey(must(ecdsa.ParseRawPrivateKey(elliptic.P256(), scalar[:])))))
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (l library) draw(t *rapid.T, at time.Time) (secret string, m scheme.Message) {
	m = scheme.Message{
		Method: http.MethodPost, URL: "https://shop.example/webhooks" + rapid.SampledFrom([]string{"", "?b=1&a=x%20y"}).Draw(t, "query"),
		ID: rapid.StringMatching(`msg_\w{1,27}`).Draw(t, "id"), Stamp: l.scheme.Stamp(at),
	}
	if l.form {
		form := url.Values{}
		for name, value := range rapid.MapOfN(rapid.StringMatching(`[A-Ca-c]{1,3}`), rapid.String(), 1, 6).Draw(t, "form") {
			form.Set(name, value)
		}
		m.Body = []byte(form.Encode())
	} else {
		m.Body = rapid.SliceOf(rapid.Byte()).Draw(t, "body")
		m.URL = l.scheme.SignedURL(m)
	}
	return l.secret(rapid.SliceOfN(rapid.Byte(), 24, 64).Draw(t, "key")), m
}

func TestLibrariesAcceptOurSignatures(t *testing.T) {
	for _, l := range libraries() {
		t.Run(l.name, rapid.MakeCheck(func(t *rapid.T) {
			secret, m := l.draw(t, time.Now())
			signatures := []string{must(l.scheme.Signature(secret, m))}
			if l.scheme.Separator != "" {
				signatures = slices.Insert(signatures, rapid.IntRange(0, 1).Draw(t, "place"), must(l.scheme.Signature(l.secret([]byte("old")), m)))
			}
			if err := l.verify(secret, m, l.scheme.Header(m, signatures...)); err != nil {
				t.Fatal(err)
			}
		}))
	}
}

func TestWeAcceptLibrariesSignatures(t *testing.T) {
	for _, l := range libraries() {
		t.Run(l.name, func(t *testing.T) {
			if l.sign == nil {
				t.Skip("this library cannot sign; TestVerdictsAgree compares the two verifiers")
			}
			rapid.Check(t, func(t *rapid.T) {
				now := time.Now()
				secret, m := l.draw(t, now)
				theirs, ours := l.sign(secret, m, now), must(l.scheme.Sign(secret, m))
				if err := l.scheme.Verify(secret, m, theirs, now); err != nil {
					t.Fatal(err)
				}
				if name := l.scheme.SignatureHeader; theirs.Get(name) != ours.Get(name) {
					t.Fatalf("they write %q, and we write %q", theirs.Get(name), ours.Get(name))
				}
			})
		})
	}
}

func TestVerdictsAgree(t *testing.T) {
	for _, l := range libraries() {
		t.Run(l.name, rapid.MakeCheck(func(t *rapid.T) {
			// The libraries read the real clock, so the offsets keep a minute clear of the window's edge.
			offset := rapid.SampledFrom([]time.Duration{0, -4, 4, -6, 6}).Draw(t, "minutes") * time.Minute
			secret, m := l.draw(t, time.Now().Add(offset))
			header := must(l.scheme.Sign(secret, m))
			switch rapid.SampledFrom([]string{"nothing", "body", "secret", "url", "header", "signature"}).Draw(t, "changed") {
			case "body":
				m.Body = append(m.Body, 'x')
			case "secret":
				secret = l.secret([]byte("another"))
			case "url":
				m.URL += "x"
			case "header":
				header.Del(l.scheme.SignatureHeader)
			case "signature":
				header = l.scheme.Header(m, must(l.scheme.Signature(secret, m))[:8])
			}
			if theirs, ours := l.verify(secret, m, header), l.scheme.Verify(secret, m, header, time.Now()); (theirs == nil) != (ours == nil) {
				t.Fatalf("they say %v, and we say %v", theirs, ours)
			}
		}))
	}
}
