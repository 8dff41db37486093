package probe

import (
	"bytes"
	"encoding/json"
	"net/http"
	"slices"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/scheme"
	"hookdojo/internal/engine/sim"
)

// slowAnswer is the time to answer that earns a warning, unless half the deadline is less.
const slowAnswer = time.Second

func (t *trial) rawBytes() {
	e := t.newEvent()
	if json.Valid(e.Body) {
		e.Body = slices.Concat(bytes.Replace(e.Body, []byte("{"), []byte("{ \t\r\n   "), 1), []byte("\r\n"))
		t.accept(e, "with odd spacing and a final CR LF", nil)
		return
	}
	e.Body = withField(e.Body, "", "Note=a%20b+c%2b&Blank=")
	if t.Scheme.Name == scheme.Twilio().Name {
		t.why = "Twilio signs every field of the form, decoded and sorted, the empty ones too. Some parsers drop those."
	}
	t.accept(e, "with %20, + and an empty field", nil)
}

func (t *trial) newFields() {
	plain := t.newEvent()
	plain.Body = withField(plain.Body, `"new_field":{"note":"plain","count":1,"none":null}`, "NewField=plain")
	if !t.accept(plain, "with a new field", nil).OK() {
		return
	}
	t.why = "The same field was accepted with plain text in it. So the body is probably decoded, or printed again, before it is verified or stored. Take it as bytes, and read those as UTF-8."
	t.lesson = "signatures#the-raw-body"
	e := t.newEvent()
	e.Body = withField(e.Body, `"new_field":{"note":"caf\u00e9 café 🧦 \/ <b>&amp; a+b %20","rate":1.0,"none":null}`, "NewField=caf%C3%A9+%F0%9F%A7%A6")
	t.accept(e, "with escapes, accents and emoji in a new field", nil)
}

func (t *trial) lateEvent() {
	newer := t.newEvent()
	older := t.sibling(newer)
	// GitHub dates each kind of object in its own way, and most have updated_at.
	if !older.backdate(t.profile.time, 24*time.Hour) && !older.backdate(place{"updated_at", 2}, 24*time.Hour) {
		t.skip("The event does not say when it happened, so none can be older than another.")
		return
	}
	t.accept(newer, "of the newer event", nil)
	t.accept(older, "of an event from a day before", nil)
}

func (t *trial) unknownType() {
	const unknown = "hookdojo_unknown"
	e := t.newEvent()
	found := true
	if t.profile.kindHeader != "" {
		e.Header.Set(t.profile.kindHeader, unknown)
	} else if json.Valid(e.Body) {
		e.Body, found = rewrite(e.Body, t.profile.kind, func([]byte) []byte { return []byte(`"` + unknown + `"`) })
	} else {
		found = false
	}
	if !found {
		t.skip("The event names no type that could be changed.")
		return
	}
	t.accept(e, "of an unknown type", nil)
}

func (t *trial) brokenBody() {
	cut := t.newEvent()
	empty := t.newEvent()
	if !json.Valid(cut.Body) {
		t.skip("The event is not JSON.")
		return
	}
	cut.Body = slices.Concat(cut.Body[:len(cut.Body)/2], []byte{0xff})
	empty.Body = nil
	t.send(cut, sim.EitherWay, "cut off in a byte that is not UTF-8", nil)
	t.send(empty, sim.EitherWay, "with an empty body", nil)
	t.accept(t.newEvent(), "after the broken ones", nil)
}

func (t *trial) method() {
	t.asPolicy(func() {
		t.send(t.newEvent(), sim.ClientError, "with the method GET", func(r *sim.Request) {
			r.Method = http.MethodGet
			r.Body = nil
			r.Header.Del(r.Scheme.SignatureHeader)
		})
	})
	t.control(t.newEvent())
}

func (t *trial) oversize() {
	e := t.newEvent()
	if json.Valid(e.Body) {
		e.Body = slices.Concat(e.Body, bytes.Repeat([]byte(" "), oversized-len(e.Body)))
	} else {
		e.Body = withField(e.Body, "", "Padding="+string(bytes.Repeat([]byte("x"), oversized-len(e.Body)-len("&Padding="))))
	}
	t.asPolicy(func() {
		// A server may hang up on a body that it will not read, and its 413 is then often lost.
		if a := t.send(e, sim.ClientError, "padded to 5 MiB", nil); a.NoAnswer == sim.Dropped {
			a.Delivery.Want = sim.NotAccept
		}
	})
	t.accept(t.newEvent(), "after the large one", nil)
}

// timeToAnswer judges the slowest genuine delivery that had the endpoint to itself.
func (t *trial) timeToAnswer() {
	var slowest *sim.Attempt
	for _, earlier := range t.trials {
		for _, a := range earlier.history.Attempts {
			counts := a.Delivery.Want == sim.Accept && !a.Overlapped && (a.OK() || a.NoAnswer == sim.TimedOut)
			if counts && (slowest == nil || a.Ended-a.Sent > slowest.Ended-slowest.Sent) {
				slowest = a
				t.evidence = earlier.history
			}
		}
	}
	if slowest == nil {
		t.skip(t.halted)
		return
	}
	switch took := slowest.Ended - slowest.Sent; {
	case slowest.NoAnswer == sim.TimedOut:
		t.fault = checker.Violated("A genuine delivery %s To run the other checks until that is mended, raise --timeout.", checker.Answered(t.evidence, slowest.Exchange)).At(slowest.Entry)
	case took > min(slowAnswer, t.Timeout/2):
		t.doubt = checker.Violated("The slowest answer took %s. That is within the limit of %s, but load will make it slower.",
			words.Span(took), words.Span(t.Timeout)).At(slowest.Entry)
	default:
		t.remark = "The slowest answer took " + words.Span(took) + "."
	}
}
