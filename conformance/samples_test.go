package conformance

import (
	"bytes"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/google/go-github/v93/github"
	"github.com/slack-go/slack"
	"github.com/slack-go/slack/slackevents"
	"github.com/stripe/stripe-go/v85/webhook"

	"hookdojo/internal/engine/scheme"
	"hookdojo/internal/tools/sample"
)

// Each sample verifies with its provider's library, and parses where the library can parse.
func TestEverySampleIsAccepted(t *testing.T) {
	for _, l := range libraries() {
		secret := l.secret(bytes.Repeat([]byte{7}, 32))
		for _, kind := range sample.Types(l.scheme) {
			e := sample.New(l.scheme, sample.Choice{Type: kind}, time.Now())
			if l.form != (e.Header.Get("Content-Type") == sample.Form) && l.scheme.Name != "slack" {
				continue
			}
			address, header, err := e.Sign(l.scheme, secret, "https://shop.example/hooks", l.scheme.Stamp(time.Now()))
			if err == nil {
				err = l.verify(secret, scheme.Message{Method: http.MethodPost, URL: address, ID: e.ID, Body: e.Body}, header)
			}
			if err != nil {
				t.Errorf("%s does not verify %s: %v", l.name, kind, err)
			}
			if got, err := parsedType(l.scheme.Name, kind, secret, e.Body, header); err != nil || got != kind {
				t.Errorf("%s parses %s as %q: %v", l.name, kind, got, err)
			}
		}
	}
}

// HubSpot and Shopify publish no library for Go.
func TestNodeLibrariesAcceptEverySample(t *testing.T) {
	needNodeModules(t)
	type delivery struct {
		Provider, Secret, URL, Body string
		Header                      http.Header
		name, want                  string
	}
	var deliveries []delivery
	for _, s := range []scheme.Scheme{scheme.HubSpot(), scheme.Shopify()} {
		for _, kind := range sample.Types(s) {
			e := sample.New(s, sample.Choice{Type: kind}, time.Now())
			address, header, err := e.Sign(s, probeSecret, "https://shop.example/hooks", s.Stamp(time.Now()))
			if err != nil {
				t.Fatal(err)
			}
			deliveries = append(deliveries,
				delivery{s.Name, probeSecret, address, string(e.Body), header, kind, "valid"},
				delivery{s.Name, "another secret", address, string(e.Body), header, kind, "refused"})
		}
	}
	cmd := exec.CommandContext(t.Context(), "node", "verify.js")
	cmd.Dir, cmd.Stdin, cmd.Stderr = expressDir, bytes.NewReader(must(json.Marshal(deliveries))), t.Output()
	answers := strings.Split(strings.TrimSpace(string(must(cmd.Output()))), "\n")
	if len(answers) != len(deliveries) {
		t.Fatalf("for %d deliveries, got %q", len(deliveries), answers)
	}
	for i, d := range deliveries {
		if !strings.HasPrefix(answers[i], d.want) {
			t.Errorf("%s's %s with %q: %s, want %s", d.Provider, d.name, d.Secret, answers[i], d.want)
		}
	}
}

// parsedType returns kind itself for a library that parses nothing, or does not name the type.
func parsedType(provider, kind, secret string, body []byte, header http.Header) (string, error) {
	r := httptest.NewRequest(http.MethodPost, "/", bytes.NewReader(body))
	r.Header = header
	switch {
	case provider == "stripe":
		event, err := webhook.ConstructEvent(body, header.Get("Stripe-Signature"), secret)
		return string(event.Type), err
	case provider == "github":
		if err := github.ValidateSignature(header.Get(github.SHA1SignatureHeader), body, []byte(secret)); err != nil {
			return "", err
		}
		_, err := github.ParseWebHook(github.WebHookType(r), body)
		return github.WebHookType(r), err
	case kind == "slash_command":
		if command, err := slack.SlashCommandParse(r); err != nil || command.Command == "" {
			return "", err
		}
	case provider == "slack":
		event, err := slackevents.ParseEvent(body, slackevents.OptionNoVerifyToken())
		if event.Type == slackevents.CallbackEvent {
			return event.InnerEvent.Type, err
		}
		return event.Type, err
	}
	return kind, nil
}
