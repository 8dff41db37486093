// Package payloads is the exercise on bodies that are not what you expected, and on logs.
package payloads

import (
	"bytes"
	"embed"
	"slices"

	"hookdojo/checker"
	"hookdojo/exercises/internal/receiving/atomic"
	"hookdojo/exercises/internal/shared/kit"
	"hookdojo/internal/engine/sim"
)

//go:embed *.md starter solution
var files embed.FS

const maxBody = 256 << 10

// Spec defines the exercise.
func Spec() kit.Spec {
	suite := kit.Extend(atomic.Spec(), "payloads", checks(), unusedFields())
	suite.Advice = kit.Without(suite.Advice, "log/signing-secret") // here it is graded
	suite.GradesStatuses = true
	return kit.Spec{Title: "Expect the unexpected payload", Lesson: "payloads", Files: files, Suite: suite}
}

// Flawed makes up a payment that cannot be credited, because spoil changes its object.
func Flawed(s *checker.Script, flaw string, spoil func(checker.Object)) sim.Delivery {
	return sim.Delivery{Want: sim.EitherWay, Label: flaw, Event: s.Payment(func(d checker.Draft) {
		d.Flaw = flaw
		spoil(d.Object)
	})}
}

func checks() []checker.Check {
	return []checker.Check{{
		ID:        "payload/optional",
		Rule:      "A payment is credited although its optional objects are null or absent.",
		Why:       "The sample that you coded against had every field filled in. The first gift card has no shipping address, and it will panic on every retry.",
		Lesson:    "payloads#null-missing-and-new-fields",
		Generated: checker.Generate(nil, emptyObjects),
		Scenario: func(s *checker.Script) {
			s.DeliverAs("with shipping null", s.Payment(func(d checker.Draft) { d.Object["shipping"] = nil }), nil)
			s.DeliverAs("with no shipping", s.Payment(func(d checker.Draft) { delete(d.Object, "shipping") }), nil)
			s.DeliverAs("with its address null", s.Payment(func(d checker.Draft) { d.Object["shipping"] = checker.Object{"address": nil} }), nil)
		},
	}, {
		ID:        "payload/new-fields",
		Guard:     true,
		Rule:      "Fields that you have never seen are ignored.",
		Why:       "Providers add fields without notice, and call that backward compatible. A strict decoder turns their release into your outage.",
		Lesson:    "payloads#null-missing-and-new-fields",
		Generated: checker.Generate(nil, newFieldsEverywhere),
		Scenario: func(s *checker.Script) {
			s.DeliverAs("with new fields", s.Payment(func(d checker.Draft) {
				d.Envelope[s.Name("context_", 4)] = checker.Object{"tags": []int{1, 2}}
				d.Object[s.Name("risk_", 4)] = 0.25
				d.Object["metadata"] = checker.Object{"order_id": d.OrderID, s.Name("campaign_", 4): "spring"}
			}), nil)
		},
	}, {
		ID:        "payload/other-shapes",
		Rule:      "An event of another type gets a 2xx, whatever is in its data.",
		Why:       "In another type, \"amount\" may be text or an object. Decode it as a payment, and you refuse an event that you never meant to read.",
		Lesson:    "payloads#unknown-types",
		Generated: checker.Generate(nil, anyData),
		Scenario: func(s *checker.Script) {
			s.DeliverAs("of a new type, amount as text", s.Other("quote.accepted", func(d checker.Draft) { d.Object["amount"] = "12.50" }), nil)
			s.DeliverAs("of a new type, metadata a list", s.Other("report.ready", func(d checker.Draft) { d.Object["metadata"] = []string{"a"} }), nil)
			s.DeliverAs("of a new type, data a list", s.Other("batch.closed", func(d checker.Draft) { d.Envelope["data"] = []int{1} }), nil)
			s.DeliverAs("of a new type, with no data", s.Other("account.pinged", func(d checker.Draft) { delete(d.Envelope, "data") }), nil)
			s.Deliver(s.Payment())
		},
	}, {
		ID:        "payload/required",
		Rule:      "A payment with no usable amount or order id is not credited, and is either refused with a 4xx or dead-lettered.",
		Why:       "Go decodes a missing number as 0. The order is \"paid\" with nothing, the event is marked as seen, and nobody is told.",
		Lesson:    "payloads#null-missing-and-new-fields",
		Generated: checker.Generate([]checker.Rule{flawsAreNoticed}, everyFlaw),
		Scenario: func(s *checker.Script) {
			s.Do(Flawed(s, "with no amount", func(o checker.Object) { delete(o, "amount") }))
			s.Do(Flawed(s, "with its amount null", func(o checker.Object) { o["amount"] = nil }))
			s.Do(Flawed(s, "with its amount as text", func(o checker.Object) { o["amount"] = "lots" }))
			s.Do(Flawed(s, "with no order id", func(o checker.Object) { o["metadata"] = checker.Object{} }))
			s.Do(Flawed(s, "with metadata null", func(o checker.Object) { o["metadata"] = nil }))
			s.Deliver(s.Payment())
		},
		Also: []checker.Rule{flawsAreNoticed},
	}, {
		ID:     "payload/not-lost",
		Rule:   "A payment that cannot be used gets a 2xx only if it is sure to be dead-lettered, whichever step fails.",
		Why:    "The dead letter is the only record of that event. If writing it fails and you still answer 2xx, the event is gone.",
		Lesson: "payloads#null-missing-and-new-fields",
		Scenario: func(s *checker.Script) {
			s.Do(Flawed(s, "with no amount", func(o checker.Object) { delete(o, "amount") }))
		},
		Search: []checker.Variation{checker.WhileServing(checker.AtEveryStep(sim.Fail, sim.CrashBefore, sim.CrashAfter))},
		Also:   []checker.Rule{flawsAreNoticed},
	}, {
		ID:        "size/limit",
		Rule:      "A body of up to 256 KiB is accepted, and a larger one gets 413 without being read to its end, chunked or not.",
		Why:       "You read the body before you can verify it, so any stranger decides how much memory you use. Too low a limit loses real events instead.",
		Lesson:    "payloads#size-and-rate-limits",
		Generated: checker.Generate(nil, sizesAtTheEdge),
		Scenario: func(s *checker.Script) {
			s.Do(sim.Delivery{Event: s.Payment(), Want: sim.TooLarge, Label: "of 256 KiB and a byte", Edit: padded(maxBody+1, false)})
			s.Do(sim.Delivery{Event: s.Payment(), Want: sim.TooLarge, Label: "of 300 KiB, chunked", Edit: padded(300<<10, true)})
			s.Do(sim.Delivery{Event: s.Payment(), Want: sim.TooLarge, Label: "whose body never ends", Edit: func(r *sim.Request) {
				padded(2*maxBody, true)(r)
				r.Endless = true
			}})
			s.DeliverAs("of exactly 256 KiB", s.Payment(), padded(maxBody, false))
			s.DeliverAs("of 2 KiB, chunked", s.Payment(), padded(2<<10, true))
		},
	}, {
		ID:       "log/event-id",
		Rule:     "The log names the event id of each payment that you accept.",
		Why:      "\"Did you get evt_123?\" is the first question in every incident. The id is all that your log and the provider's have in common.",
		Lesson:   "payloads#what-to-log",
		Scenario: func(s *checker.Script) { s.Deliver(s.Payments(2)...) },
		Always:   []checker.Rule{logsEventIDs},
	}, {
		ID:     "log/no-secrets",
		Rule:   "The log never holds the secret, a valid signature or a customer's email address.",
		Why:    "Logs are copied to more places, and read by more people, than your database. A logged signature can be replayed, and a logged secret signs anything.",
		Lesson: "payloads#what-to-log",
		Scenario: func(s *checker.Script) {
			s.Forge("signed with another secret", checker.SignedWith(s.NewSecret()))
			s.Deliver(s.Payment(), s.Other("charge.refunded"))
			s.Do(Flawed(s, "with its amount as text", func(o checker.Object) { o["amount"] = "lots" }))
			s.Do(sim.Delivery{Event: s.Payment(), Want: sim.NotAccept, Label: "with its JSON cut short", Edit: func(r *sim.Request) {
				r.Body = r.Body[:len(r.Body)-2]
				r.Sign()
			}})
			s.Do(sim.Delivery{Event: s.Payment(), Want: sim.NotAccept, Label: "of 300 KiB", Edit: padded(300<<10, false)})
			s.Outage(sim.Database, s.Timeout)
			s.Deliver(s.Payment())
		},
		Always: []checker.Rule{LogsNoSecrets},
	}}
}

// padded adds a field that brings the body to size bytes.
func padded(size int, chunked bool) func(*sim.Request) {
	return func(r *sim.Request) {
		const before, after = `{"notes":"`, `",`
		padding := bytes.Repeat([]byte("x"), size-len(before)-len(after)-len(r.Body[1:]))
		r.Body = slices.Concat([]byte(before), padding, []byte(after), r.Body[1:])
		r.Chunked = chunked
		r.Sign()
	}
}

func flawsAreNoticed(h *sim.History) *checker.Violation {
	for _, a := range h.Attempts {
		if at, parked := h.DeadLetters[a.Event.ID]; a.Event.Flaw != "" && a.OK() && (!parked || at > h.Due) {
			return checker.Violated("A payment %s was answered %d, and its event %s was not given to shop.DeadLetter. Nobody will ever look at it.",
				a.Event.Flaw, a.Status, a.Event.ID).At(a.Entry)
		}
	}
	return nil
}
