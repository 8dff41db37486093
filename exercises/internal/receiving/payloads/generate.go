package payloads

import (
	"bytes"
	"cmp"
	"encoding/json"
	"strings"

	"hookdojo/checker"
	"hookdojo/exercises/internal/shared/provider"
	"hookdojo/internal/engine/sim"
)

// A value is one way to fill a field. Absent leaves it out.
type value struct {
	name, json string
}

func absent() value { return value{name: "absent"} }

// everyKind has a value of each of JSON's types.
func everyKind() []value {
	return []value{
		absent(), {"null", `null`}, {"true", `true`}, {"a number", `12.5`}, {"text", `"some"`}, {"digits in quotes", `"1999"`},
		{"an empty list", `[]`}, {"a list", `[1999]`}, {"an empty object", `{}`}, {"an object", `{"value":1999}`},
	}
}

// set fills the field at a path from the top of the event.
func (v value) set(path string) func(checker.Draft) {
	return func(d checker.Draft) {
		object := d.Envelope
		names := strings.Split(path, ".")
		for _, name := range names[:len(names)-1] {
			object = object[name].(checker.Object)
		}
		last := names[len(names)-1]
		object[last] = json.RawMessage(v.json)
		if v.json == "" {
			delete(object, last)
		}
	}
}

func (v value) label(path string) string {
	return "with " + strings.TrimPrefix(path, "data.object.") + " " + v.name
}

func emptyObjects(s *checker.Script) {
	for _, path := range []string{"data.object.shipping", "data.object.shipping.address"} {
		for _, v := range []value{absent(), {"null", `null`}, {"empty", `{}`}} {
			s.DeliverAs(v.label(path), s.Payment(v.set(path)), nil)
		}
	}
}

func newFieldsEverywhere(s *checker.Script) {
	// Its names are those that the handler looks for, and it comes both first and last among sorted keys.
	decoy := value{"new", `{"id":"evt_0","type":"charge.failed","amount":1,"order_id":"ord_0","metadata":null}`}
	for _, parent := range []string{"", "data.", "data.object.", "data.object.shipping.", "data.object.shipping.address."} {
		s.DeliverAs("with new fields in "+cmp.Or(strings.TrimSuffix(parent, "."), "the event"), s.Payment(
			decoy.set(parent+"added"), decoy.set(parent+"zone"), checker.Pick(s, everyKind()[1:]...).set(parent+s.Name("new_", 4))), nil)
	}
}

func anyData(s *checker.Script) {
	kinds := append(provider.LookAlikeTypes("payment_intent.succeeded"), "customer.subscription.trial_will_end", "customer.subscription_schedule.created")
	for _, kind := range kinds {
		for _, v := range []value{absent(), {"a list", `[1]`}} {
			s.DeliverAs("of a "+kind+" event, "+v.label("data"), s.Other(kind, v.set("data")), nil)
		}
	}
	for _, path := range []string{"data", "data.object"} {
		for _, v := range everyKind() {
			s.DeliverAs("of another type, "+v.label(path), s.Other("quote.accepted", v.set(path)), nil)
		}
	}
	for _, field := range []string{"id", "amount", "status", "version", "shipping", "receipt_email", "metadata.order_id"} {
		v := value{"a list", `[1]`}
		s.DeliverAs("of another type, "+v.label(field), s.Other("quote.accepted", v.set("data.object."+field)), nil)
	}
}

func everyFlaw(s *checker.Script) {
	flawed := func(path string, v value) {
		s.Do(sim.Delivery{Want: sim.EitherWay, Label: v.label(path), Event: s.Payment(v.set(path), func(d checker.Draft) { d.Flaw = v.label(path) })})
	}
	for _, v := range everyKind() {
		if v.name != "a number" {
			flawed("data.object.amount", v)
		}
	}
	for _, path := range []string{"data", "data.object", "data.object.metadata", "data.object.metadata.order_id"} {
		flawed(path, absent())
		flawed(path, value{"null", `null`})
	}
	s.Deliver(s.Payment())
}

func sizesAtTheEdge(s *checker.Script) {
	s.DeliverAs("of exactly 256 KiB, chunked", s.Payment(), padded(maxBody, true))
	s.Do(sim.Delivery{Event: s.Payment(), Want: sim.TooLarge, Label: "of 256 KiB and a byte, chunked", Edit: padded(maxBody+1, true)})
	s.Do(sim.Delivery{Event: s.Other("charge.refunded"), Want: sim.TooLarge, Label: "of another type, of 1 MiB", Edit: padded(1<<20, false)})
	s.Do(sim.Delivery{Event: s.Payment(), Want: sim.TooLarge, Label: "of 1 MiB that stalls halfway", Edit: func(r *sim.Request) {
		padded(2*maxBody, false)(r)
		r.Endless = true
	}})
	s.Forge("of 256 KiB, changed near its end", func(r *sim.Request) {
		padded(maxBody, false)(r)
		r.Body = bytes.Replace(r.Body, []byte(`"pending_webhooks":1`), []byte(`"pending_webhooks":2`), 1)
	})
}

func unusedFields() checker.Check {
	return checker.Check{
		ID:     "payload/unused-fields",
		Rule:   "A payment is credited although a field that the job does not need has another type.",
		Why:    "Every field that you decode is a promise that you hold the provider to. Decode only what you use, and a change to the rest cannot refuse a payment.",
		Lesson: "payloads#null-missing-and-new-fields",
		Scenario: func(s *checker.Script) {
			v := value{"an object", `{"value":1}`}
			for _, path := range []string{"api_version", "livemode", "pending_webhooks", "data.object.currency", "data.object.metadata.campaign"} {
				s.DeliverAs(v.label(path), s.Payment(v.set(path)), nil)
			}
		},
	}
}
