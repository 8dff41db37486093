package export

import (
	"cmp"
	"fmt"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises"
	"hookdojo/internal/engine/providerfile"
	"hookdojo/internal/engine/scheme"
	"hookdojo/internal/engine/sim"
	"hookdojo/internal/tools/live"
)

// A sample is a payment as the exercise's provider sends it, with the recipe by which a test signs it.
type sample struct {
	providerfile.File
	Secret, OtherSecret, ID, Body, Order string
	Cents                                int64
	Header                               map[string]string // those that are not signed
}

func sampleOf(e exercises.Exercise) (sample, error) {
	script := live.NewScript(e.Suite(), checker.DefaultSeed)
	event := live.Earning(e.Suite(), script)
	request := &sim.Request{
		Message: scheme.Message{Method: http.MethodPost, URL: script.URL, ID: event.ID, Body: event.Body},
		Header:  http.Header{"Content-Type": {"application/json"}}, Scheme: script.Scheme, Secret: script.Secret, Now: script.Epoch,
	}
	if script.Compose != nil {
		script.Compose(request, event, nil)
	}
	s := sample{
		File: shipped()[script.Scheme.Name], Secret: script.Secret, OtherSecret: live.NewScript(e.Suite(), checker.DefaultSeed+1).Secret,
		ID: request.ID, Body: string(request.Body), Order: event.OrderID, Cents: event.Cents, Header: map[string]string{},
	}
	for name := range request.Header {
		if !strings.Contains(name, "Signature") { // an older one, which would not fit a forgery
			s.Header[name] = request.Header.Get(name)
		}
	}
	var err error
	if e.ProviderFile() != nil {
		s.File, err = providerfile.Parse(e.ProviderFile())
	}
	return s, err
}

// shipped describes the schemes of the course's own exercises, by name.
func shipped() map[string]providerfile.File {
	all := map[string]providerfile.File{}
	for _, s := range []scheme.Scheme{scheme.Stripe(), scheme.GitHub(), scheme.HubSpot(), scheme.Slack(), scheme.Standard()} {
		parts := scheme.Message{Method: "{method}", URL: "{url}", ID: "{id}", Stamp: "{timestamp}", Body: []byte("{body}")}
		f := providerfile.File{
			Name:      s.Name,
			Signature: providerfile.Signature{Header: s.SignatureHeader, Prefix: s.Prefix, Separator: s.Separator, Signed: string(s.Input(parts)), Hash: "sha256", Encoding: string(s.Encoding)},
			Key:       providerfile.Key{Form: providerfile.WholeText},
			Timestamp: providerfile.Timestamp{Header: s.StampHeader, Prefix: s.StampPrefix},
			Delivery:  providerfile.Delivery{IDHeader: s.IDHeader},
		}
		f.Timestamp.Unit = map[time.Duration]string{time.Second: providerfile.Seconds, time.Millisecond: providerfile.Milliseconds}[s.Unit]
		if s.Name == scheme.Standard().Name {
			f.Key = providerfile.Key{Form: providerfile.Base64Key, Prefix: "whsec_"}
		}
		all[s.Name] = f
	}
	return all
}

var signedPiece = regexp.MustCompile(`(?s)\{\w+\}|[^{]+|\{`)

// SignedText is a Go expression for what is signed.
func (s sample) SignedText() string {
	parts := map[string]string{
		"{body}": "payment", "{body_sha256}": `fmt.Sprintf("%x", sha256.Sum256([]byte(payment)))`, "{body_base64}": "base64.StdEncoding.EncodeToString([]byte(payment))",
		"{timestamp}": "stamp", "{id}": "eventID", "{method}": "r.Method", "{path}": "r.URL.RequestURI()", "{url}": `"https://shop.example" + r.URL.RequestURI()`,
	}
	var terms []string
	for _, piece := range signedPiece.FindAllString(s.Signature.Signed, -1) {
		terms = append(terms, cmp.Or(parts[piece], strconv.Quote(piece)))
	}
	return strings.Join(terms, " + ")
}

// BodyLiteral is the body as a Go string.
func (s sample) BodyLiteral() string {
	return fmt.Sprintf("%#q", s.Body)
}

// IsStripes reports whether the exercise is of the receiving track, whose provider signs as Stripe does.
func (s sample) IsStripes() bool { return s.Name == scheme.Stripe().Name }
