package slack

import (
	"bytes"
	"strconv"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/shared/provider"
	"hookdojo/internal/engine/sim"
)

// altered makes up an event that would earn, but for one piece of its text.
func altered(s *checker.Script, old, other string) *sim.Event {
	order := orderID(s)
	e := metadataPosted(s, order, provider.Cents(s), true)
	e.Type = other
	e.OrderID = order
	e.Body = bytes.Replace(e.Body, []byte(old), []byte(other), 1)
	return e
}

func strangers(s *checker.Script) []*sim.Event {
	var events []*sim.Event
	for _, kind := range []string{"message_metadata_updated", "message_metadata_deleted", "message"} {
		events = append(events, altered(s, "message_metadata_posted", kind))
	}
	for _, kind := range []string{"credit_approved_undone", "pre_credit_approved", "credit_denied"} {
		events = append(events, altered(s, "credit_approved", kind))
	}
	mention := &sim.Event{ID: eventID(s), Type: "app_mention"}
	mention.Body = provider.JSON(checker.Object{"type": "event_callback", "token": token, "event_id": mention.ID,
		"event": checker.Object{"type": mention.Type, "text": "url_verification credit_approved"}})
	limited := &sim.Event{ID: s.Name("limit_", 3), Type: "app_rate_limited"}
	limited.Body = provider.JSON(checker.Object{"type": limited.Type, "token": token, "minute_rate_limited": s.Epoch.Unix()})
	return append(events, mention, limited)
}

func staleChallenges(s *checker.Script) {
	s.Do(sim.Delivery{Event: verification(s), Want: sim.Reject, Label: "of a challenge signed an hour ago", Edit: checker.SignedAt(-time.Hour)})
	s.Do(sim.Delivery{Event: verification(s), Want: sim.Reject, Label: "of a challenge with no signature", Edit: func(r *sim.Request) { r.Header.Del(r.Scheme.SignatureHeader) }})
	again := verification(s)
	s.Deliver(again, again)
}

func withholdsChallenges(h *sim.History) *checker.Violation {
	for _, a := range h.Attempts {
		if a.Delivery.Want != sim.Reject {
			continue
		}
		if challenge := challengeIn(a.Request.Body); challenge != "" && bytes.Contains(a.Body, []byte(challenge)) {
			return checker.Violated("The answer to a delivery %s holds its challenge.", a.Delivery.Label).At(a.Entry)
		}
	}
	return nil
}

func manyInAnOutage(p provider.Provider) func(*checker.Script) {
	return func(s *checker.Script) {
		s.Outage(sim.Mail, 5*time.Minute)
		s.Flood(p.Earnings(s, 12))
		s.Wait(s.Between(time.Minute, 4*time.Minute))
		s.Restart()
	}
}

func otherAppsMetadata() checker.Check {
	return checker.Check{
		ID:     "slack/other-metadata",
		Rule:   "Another app's metadata gets a 2xx, whatever its event_payload holds.",
		Why:    "Each app chooses its own fields. Refuse enough of their events, and Slack stops sending you any. Look at the type before you decode the rest.",
		Lesson: "payloads#unknown-types",
		Scenario: func(s *checker.Script) {
			event := altered(s, "credit_approved", "parcel_shipped")
			event.Body = bytes.Replace(event.Body, []byte(strconv.Quote(event.OrderID)), []byte("1042"), 1)
			s.DeliverAs("whose order_id is a number", event, nil)
		},
	}
}
