package platform

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/scheme"
	"hookdojo/internal/engine/sim"
)

// TestType is the type of the event that testing an endpoint sends.
const TestType = "webhook.test"

// The numbers in the tasks.
const (
	apiVersion = "2026-01-01"
	fresh      = time.Minute
	overlap    = 24 * time.Hour
)

// eachAttempt applies a rule on one request to all that belong to a delivery.
func eachAttempt(h *sim.History, rule func(delivery, *sim.Outbound) *checker.Violation) *checker.Violation {
	for _, d := range deliveriesOf(h) {
		for _, out := range d.attempts {
			if v := rule(d, out); v != nil {
				return v.At(out.Entry)
			}
		}
	}
	return nil
}

// decode keeps numbers as they are written, so that a rounded one shows.
func decode(data []byte) map[string]any {
	var object map[string]any
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	if !json.Valid(data) || decoder.Decode(&object) != nil {
		return nil
	}
	return object
}

func spell(value any) string {
	if value == nil {
		return "missing"
	}
	text, _ := json.Marshal(value) // it came from JSON
	return words.Clip(string(text), 160)
}

// Enveloped is the rule on the body of each request.
func Enveloped(h *sim.History) *checker.Violation {
	return eachAttempt(h, func(d delivery, out *sim.Outbound) *checker.Violation {
		got := decode(out.Body)
		want := decode(d.event.Request.Body)
		if got == nil {
			return checker.Violated("The body sent to %s is not a JSON object: %q.", hostOf(out.URL), words.Clip(string(out.Body), 80))
		}
		live := routeOf(d.event) == publishCall
		if !live {
			want = map[string]any{"type": TestType, "data": got["data"]}
		}
		want["id"] = d.event.ID
		want["api_version"] = apiVersion
		want["livemode"] = live
		for _, field := range []string{"id", "type", "api_version", "livemode", "data"} {
			if !reflect.DeepEqual(got[field], want[field]) {
				return checker.Violated("In the envelope, %q is %s. It should be %s.", field, spell(got[field]), spell(want[field]))
			}
		}
		text, _ := got["created_at"].(string)
		at, err := time.Parse(time.RFC3339, text)
		if accepted := h.Setup.Epoch.Add(d.event.Ended); err != nil || at.Sub(accepted).Abs() > fresh {
			return checker.Violated("In the envelope, \"created_at\" is %s. It should be when the event was accepted, as in %q.", spell(got["created_at"]), accepted.Format(time.RFC3339))
		}
		if !bytes.Equal(out.Body, d.attempts[0].Body) {
			return checker.Violated("Two attempts at %s have different bodies. Every attempt must carry the same bytes.", d)
		}
		return nil
	})
}

// Labelled is the rule on the headers of each request, apart from its signature.
func Labelled(h *sim.History) *checker.Violation {
	return eachAttempt(h, func(d delivery, out *sim.Outbound) *checker.Violation {
		stamp := out.Header.Get("Webhook-Timestamp")
		now := h.Setup.Epoch.Add(out.Start)
		seconds, err := strconv.ParseInt(stamp, 10, 64)
		switch kind, id := out.Header.Get("Content-Type"), out.Header.Get("Webhook-Id"); {
		case id != d.event.ID:
			return checker.Violated("The header webhook-id is %q, but the event's id is %q.", words.Clip(id, 40), words.Clip(d.event.ID, 40))
		case err != nil || now.Sub(time.Unix(seconds, 0)).Abs() > fresh:
			return checker.Violated("The header webhook-timestamp is %q on an attempt made at %d. It should be the time of that attempt, in Unix seconds.", words.Clip(stamp, 40), now.Unix())
		case !strings.HasPrefix(kind, "application/json"):
			return checker.Violated("The header Content-Type is %q, not application/json.", words.Clip(kind, 40))
		}
		return nil
	})
}

// SecretsAreSound is the rule that each secret has the standard form, and is like no other.
func SecretsAreSound(h *sim.History) *checker.Violation {
	seen := map[string]bool{}
	for _, c := range slices.Concat(accepted(h, createCall), accepted(h, rotateCall)) {
		encoded, prefixed := strings.CutPrefix(c.Secret, "whsec_")
		if key, err := base64.StdEncoding.DecodeString(encoded); !prefixed || err != nil || len(key) < 24 || len(key) > 64 {
			return checker.Violated("The \"secret\" in the answer to %s is %q. It should be whsec_ and then 24 to 64 bytes in standard base64.", c.Name, words.Clip(c.Secret, 100)).At(c.Entry)
		}
		if seen[c.Secret] {
			return checker.Violated("%s gave out a secret that had been given out before.", c.Name).At(c.Entry)
		}
		seen[c.Secret] = true
	}
	return nil
}

// Signed is the rule that a customer can verify each request with their secret,
// and with the one before it for exactly 24 hours.
func Signed(h *sim.History) *checker.Violation {
	return eachAttempt(h, func(d delivery, out *sim.Outbound) *checker.Violation {
		header := out.Header.Get("Webhook-Signature")
		secrets := d.endpoint.secrets
		for i, secret := range secrets {
			verifies := signedWith(secret.value, out)
			// A second rotation may end the first one's overlap.
			superseded := i+2 < len(secrets) && out.Start >= secrets[i+2].from-leeway
			switch retiredFor := out.Start - secret.until; {
			case out.Start < secret.from+leeway && secret != d.endpoint.secrets[0]:
			case !verifies && retiredFor < 0:
				return checker.Violated("%s cannot verify a request with its secret. The header webhook-signature is %q.", hostOf(out.URL), words.Clip(header, 110))
			case !verifies && retiredFor < overlap-fresh && !superseded:
				return checker.Violated("%s after a rotation, a request has no signature by the old secret, which %s may still be using.", words.Span(retiredFor), hostOf(out.URL))
			case verifies && retiredFor > overlap+fresh:
				return checker.Violated("%s after a rotation, a request is still signed with the old secret.", words.Span(retiredFor))
			}
		}
		return nil
	})
}

func signedWith(secret string, out *sim.Outbound) bool {
	signature, err := scheme.Standard().Signature(secret, scheme.Message{ID: out.Header.Get("Webhook-Id"), Stamp: out.Header.Get("Webhook-Timestamp"), Body: out.Body})
	return err == nil && slices.Contains(strings.Split(out.Header.Get("Webhook-Signature"), " "), "v1,"+signature)
}

// SecretsStaySecret is the rule that a secret appears in the one answer that gives it out, and nowhere else.
func SecretsStaySecret(h *sim.History) *checker.Violation {
	for _, origin := range slices.Concat(accepted(h, createCall), accepted(h, rotateCall)) {
		key := []byte(keyText(origin.Secret))
		if len(key) == 0 {
			continue
		}
		for _, c := range h.Calls {
			if c != origin && (bytes.Contains(c.Body, key) || strings.Contains(fmt.Sprint(c.Header), string(key))) {
				return checker.Violated("The answer to %s contains a secret that was given out before.", c.Name).At(c.Entry)
			}
		}
		for _, out := range h.Outbound {
			if bytes.Contains(out.Body, key) || strings.Contains(spellHeader(out), string(key)) {
				return checker.Violated("A request to %s contains a secret.", hostOf(out.URL)).At(out.Entry)
			}
		}
	}
	return LogsNoSecrets(h)
}

// LogsNoSecrets is the rule that no endpoint's secret is printed.
func LogsNoSecrets(h *sim.History) *checker.Violation {
	for _, origin := range slices.Concat(accepted(h, createCall), accepted(h, rotateCall)) {
		if key := keyText(origin.Secret); key != "" && bytes.Contains(h.Output, []byte(key)) {
			return checker.Violated("Your code printed the secret that %s gave out.", origin.Name).Printed(h, key)
		}
	}
	return nil
}

func keyText(secret string) string {
	return strings.TrimRight(strings.TrimPrefix(secret, "whsec_"), "=")
}

// SecretsAreRandom is the rule that secrets differ in most places, and are not given by the time at which they are made.
func SecretsAreRandom(h *sim.History) *checker.Violation {
	const enoughToJudge, leastVaried = 4, 16
	given := slices.Concat(accepted(h, createCall), accepted(h, rotateCall))
	for _, c := range given {
		if h.Setup.Twin != nil && slices.ContainsFunc(h.Setup.Twin.Calls, func(other *sim.Called) bool { return other.Secret == c.Secret }) {
			return checker.Violated("%s gave out the very same secret in a second run at the same time of day, on a machine with other randomness. Whoever knows roughly when it was made can guess it.", c.Name).At(c.Entry)
		}
	}
	if len(given) < enoughToJudge {
		return nil
	}
	varied := map[int]bool{}
	first, _ := scheme.DecodedKey(given[0].Secret) // SecretsAreSound reports one that is not base64
	for _, c := range given {
		key, _ := scheme.DecodedKey(c.Secret)
		for i := range min(len(key), len(first)) {
			if key[i] != first[i] {
				varied[i] = true
			}
		}
	}
	if len(varied) < leastVaried {
		return checker.Violated("%d secrets differ in only %s. At least 24 should be random.", len(given), words.Count(len(varied), "byte")).At(given[len(given)-1].Entry)
	}
	return nil
}

func spellHeader(out *sim.Outbound) string {
	var text strings.Builder
	_ = out.Header.Write(&text) // a Builder cannot fail
	return text.String()
}
