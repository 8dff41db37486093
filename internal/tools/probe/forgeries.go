package probe

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/scheme"
	"hookdojo/internal/engine/sim"
)

// The labels by which a cause is known.
const (
	guessable  = "signed with the key"
	spaceAdded = "with a space added after signing"
)

func rejecting(forgeries func(*trial) []forgery) func(*trial) {
	return func(t *trial) {
		t.forge(forgeries(t)...)
		t.control(t.newEvent())
	}
}

func (t *trial) unsigned() []forgery {
	name := t.Scheme.SignatureHeader
	return []forgery{
		{"with no " + name, func(r *sim.Request) { r.Header.Del(r.Scheme.SignatureHeader) }},
		{"with an empty " + name, func(r *sim.Request) { r.Header.Set(r.Scheme.SignatureHeader, "") }},
	}
}

func (t *trial) wronglySigned() []forgery {
	unset := t.unsetSecrets()
	return append([]forgery{{"signed with another secret", checker.SignedWith(t.wrongSecret)}}, unset[:min(len(unset), 1)]...)
}

// unsetSecrets are signed with what a missing variable turns into: nothing, or its name for that in JavaScript or Python.
func (t *trial) unsetSecrets() (forgeries []forgery) {
	if t.Scheme.Algorithm == scheme.ECDSASHA256 {
		return nil
	}
	for _, key := range []string{"", "undefined", "None"} {
		forgeries = append(forgeries, forgery{fmt.Sprintf("%s %q, as an unset secret gives,", guessable, key), func(r *sim.Request) {
			anyKey := *r
			anyKey.Scheme.Key = scheme.TextKey
			r.Carry(anyKey.Signature(key))
		}})
	}
	return forgeries
}

func (t *trial) changed() []forgery {
	forgeries := []forgery{{"with a field added after signing", func(r *sim.Request) { r.Body = withField(r.Body, `"forged":true`, "forged=1") }}}
	if json.Valid(t.newEvent().Body) {
		forgeries = append(forgeries, forgery{spaceAdded, func(r *sim.Request) { r.Body = slices.Concat(r.Body, []byte(" ")) }})
	}
	return forgeries
}

func (t *trial) malformed() []forgery {
	carrying := func(signature string) edit { return func(r *sim.Request) { r.Carry(signature) } }
	return []forgery{
		{"with an empty signature", carrying("")},
		{"with one letter for a header", func(r *sim.Request) { r.Header.Set(r.Scheme.SignatureHeader, "x") }},
		{"with only the start of its signature", func(r *sim.Request) { r.Carry(r.Signature(r.Secret)[:8]) }},
		{"with a signature that cannot be decoded", carrying(strings.Repeat("zé", 21))},
		{"with an overlong signature", carrying(strings.Repeat("ab", 300))},
		{"with its signature's last byte wrong", func(r *sim.Request) {
			signature, _ := r.Scheme.Encoding.Decode(r.Signature(r.Secret)) // it has just been encoded
			signature[len(signature)-1] ^= 1
			r.Carry(r.Scheme.Encoding.Encode(signature))
		}},
	}
}

func (t *trial) tellsNothing() {
	const shortestTelling = 8 // a shorter secret can be in an answer by chance
	t.withoutJudging(func() { t.forge(t.wronglySigned()[0], t.unsigned()[0]) })
	t.control(t.newEvent())
	t.fault = checker.RejectionsTellNothing(t.history)
	key := strings.TrimPrefix(t.Secret, "whsec_")
	if t.fault != nil && len(key) < shortestTelling {
		if message, _ := t.fault.Show(t.history); strings.Contains(message, "signing secret") {
			t.fault = nil
			t.skip("The secret is so short that an answer may hold it by chance. Probe with a longer one.")
		}
	}
}

func (t *trial) hasTimestamp() bool {
	if t.Scheme.Unit == 0 {
		t.skip("The " + t.Scheme.Name + " scheme signs no timestamp, so its signatures never expire.")
	}
	return t.Scheme.Unit != 0
}

// window is the scheme's, or the usual one if it has none.
func window(s scheme.Scheme) time.Duration { return cmp.Or(s.MaxAge, 5*time.Minute) }

func (t *trial) expired() (forgeries []forgery) {
	for _, age := range []time.Duration{max(time.Hour, 2*window(t.Scheme)), window(t.Scheme) + time.Minute} {
		forgeries = append(forgeries, forgery{"signed " + spoken(age) + " ago", checker.SignedAt(-age)})
	}
	return forgeries
}

func spoken(d time.Duration) string {
	if d == time.Hour {
		return "an hour"
	}
	return words.Span(d)
}

func (t *trial) stale() {
	if !t.hasTimestamp() {
		return
	}
	if t.Scheme.Unit == time.Millisecond {
		t.why = "A captured request stays correctly signed for ever, unless its timestamp is tested. This one is in milliseconds: taken for seconds, it never grows old."
	}
	if t.Scheme.MaxAge == 0 { // the provider names no window
		t.asPolicy(func() { t.forge(t.expired()...) })
	} else {
		t.forge(t.expired()...)
	}
	recent := min(20*time.Second, window(t.Scheme)/4)
	t.accept(t.newEvent(), "signed "+spoken(recent)+" ago", checker.SignedAt(-recent))
}

func (t *trial) restamped() {
	if !t.hasTimestamp() {
		return
	}
	t.forge(forgery{"from an hour ago with a new stamp", func(r *sim.Request) {
		checker.SignedAt(-time.Hour)(r)
		old := r.Signature(r.Secret)
		r.Stamp = r.Scheme.Stamp(r.Now)
		r.Carry(old)
	}})
	t.control(t.newEvent())
}

func (t *trial) future() {
	if t.hasTimestamp() {
		lead := max(time.Hour, 2*t.Scheme.MaxLead)
		t.asPolicy(func() {
			t.forge(forgery{"stamped " + spoken(lead) + " ahead", checker.SignedAt(lead)})
			if t.Scheme.Unit == time.Second && !t.Scheme.Dated { // so far ahead that some libraries overflow
				t.forge(forgery{"stamped in milliseconds, which as seconds is thousands of years ahead,", func(r *sim.Request) {
					r.Stamp = strconv.FormatInt(r.Now.UnixMilli(), 10)
					r.Sign()
				}})
			}
		})
		t.control(t.newEvent())
	}
}

func (t *trial) rotation() {
	if t.Scheme.Separator == "" {
		t.skip("The " + t.Scheme.Name + " scheme sends one signature, never a list.")
		return
	}
	t.accept(t.newEvent(), "with its right signature last", checker.SignedWith(t.wrongSecret, t.Secret))
	t.accept(t.newEvent(), "with its right signature first", checker.SignedWith(t.Secret, t.wrongSecret))
	t.forge(forgery{"with two wrong signatures", checker.SignedWith(t.wrongSecret, t.wrongSecret)})
}
