// Package replay is the exercise on the signed timestamp.
package replay

import (
	"embed"
	"net/http"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/receiving/verify"
	"hookdojo/exercises/internal/shared/kit"
	"hookdojo/exercises/internal/shared/provider"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

//go:embed *.md starter solution
var files embed.FS

// Spec defines the exercise.
func Spec() kit.Spec {
	suite := kit.Extend(verify.Spec(), "replay", checks())
	suite.Point = checker.Point{
		Text: "a delivery signed an hour ago has no effect", Whole: true,
		Scenario: func(s *checker.Script) {
			s.Forge("signed an hour ago", checker.SignedAt(-time.Hour))
			s.Deliver(s.Payment())
		},
	}
	return kit.Spec{Title: "Let signatures expire", Lesson: "replay", Files: files, Suite: suite}
}

// Every delivery here carries a new event, or deduplication would hide a missing time check.
func checks() []checker.Check {
	usual := provider.Usual("")
	return []checker.Check{{
		ID:        "replay/stale",
		Rule:      "A delivery signed more than 300 seconds ago is rejected.",
		Why:       "A captured request stays validly signed for ever. Only its age tells it from the real one.",
		Lesson:    "replay#the-window",
		Generated: checker.Generate(nil, usual.PastEdge, usual.Expires),
		Scenario: func(s *checker.Script) {
			s.Forge("signed an hour ago", checker.SignedAt(-time.Hour))
			s.Forge("signed 305 s ago", checker.SignedAt(-305*time.Second))
			s.Do(sim.Delivery{Event: s.Other("charge.refunded"), Want: sim.Reject, Label: "of another type, an hour old", Edit: checker.SignedAt(-time.Hour)})
			s.Wait(time.Hour) // for a handler that reads the clock only once
			s.Forge("signed an hour ago", checker.SignedAt(-time.Hour))
			s.Deliver(s.Payment())
		},
	}, {
		ID:        "replay/future",
		Rule:      "A delivery signed more than 300 seconds ahead is rejected.",
		Why:       "A request stamped by a clock that ran fast can be replayed until the real time catches up with it.",
		Lesson:    "replay#the-window",
		Generated: checker.Generate(nil, usual.FutureEdge),
		Scenario: func(s *checker.Script) {
			s.Forge("signed an hour ahead", checker.SignedAt(time.Hour))
			s.Forge("signed 305 s ahead", checker.SignedAt(305*time.Second))
			s.Deliver(s.Payment())
		},
	}, {
		ID:     "replay/restamped",
		Rule:   "Only the time that is signed counts.",
		Why:    "A replayer can rewrite anything that the signature does not cover. Freshness read from there proves nothing.",
		Lesson: "replay#the-signed-timestamp",
		Scenario: func(s *checker.Script) {
			replayed := func(label string, header func(old, now, signature string) string) {
				s.Forge(label, func(r *sim.Request) {
					now := r.Stamp
					checker.SignedAt(-time.Hour)(r)
					r.Header.Set("Stripe-Signature", header(r.Stamp, now, r.Signature(r.Secret)))
					r.Header.Set("Date", r.Now.Format(http.TimeFormat))
				})
			}
			replayed("an hour old, with t rewritten", func(_, now, v1 string) string { return "t=" + now + ",v1=" + v1 })
			replayed("an hour old, with a new t first", func(old, now, v1 string) string { return "t=" + now + ",t=" + old + ",v1=" + v1 })
			replayed("an hour old, with a new t last", func(old, now, v1 string) string { return "t=" + old + ",v1=" + v1 + ",t=" + now })
			s.Deliver(s.Payment())
		},
	}, {
		ID:        "replay/not-seconds",
		Rule:      "A t that is not a time in Unix seconds is rejected, even if it is signed.",
		Why:       "If a time that cannot be read skips the check, or overflows it, that request never expires.",
		Lesson:    "replay#the-window",
		Generated: checker.Generate(nil, usual.OddStamps),
		Scenario: func(s *checker.Script) {
			stamped := func(label string, stamp func(now string) string) {
				s.Forge(label, func(r *sim.Request) {
					r.Stamp = stamp(r.Stamp)
					r.Sign()
				})
			}
			stamped("signed with t=yesterday", func(string) string { return "yesterday" })
			stamped("signed with t=NaN", func(string) string { return "NaN" })
			stamped("signed with an empty t", func(string) string { return "" })
			stamped("signed in milliseconds", func(now string) string { return now + "000" })
			stamped("signed with a t of 30 digits", func(now string) string { return now + now + now })
			s.Deliver(s.Payment())
		},
	}, {
		ID:     "replay/clock-skew",
		Guard:  true,
		Rule:   "A delivery signed within 300 seconds, either way, is accepted.",
		Why:    "Two clocks never agree, and requests take time. Too tight a window rejects real payments.",
		Lesson: "replay#the-window",
		Scenario: func(s *checker.Script) {
			s.DeliverAs("signed 295 s ago", s.Payment(), checker.SignedAt(-295*time.Second))
			s.DeliverAs("signed 295 s ahead", s.Payment(), checker.SignedAt(295*time.Second))
		},
	}, {
		ID:        "replay/fresh-retry",
		Guard:     true,
		Rule:      "A freshly signed delivery is accepted, however old its event is.",
		Why:       "After an outage, every retry carries an old event. Reject those, and the outage loses them for good.",
		Lesson:    "replay#retries-are-signed-afresh",
		Generated: checker.Generate(nil, oldEvents),
		Scenario: func(s *checker.Script) {
			s.DeliverAs("of a two-day-old event", s.Payment(func(d checker.Draft) { d.Envelope["created"] = s.Epoch.Add(-48 * time.Hour).Unix() }), nil)
		},
	}}
}

func oldEvents(s *checker.Script) {
	for _, age := range []time.Duration{6 * time.Minute, s.Between(3*24*time.Hour, 4*24*time.Hour), 29 * 24 * time.Hour} {
		s.DeliverAs("of an event from "+words.Span(age)+" ago", s.Payment(func(d checker.Draft) { d.Envelope["created"] = s.Epoch.Add(-age).Unix() }), nil)
	}
}
