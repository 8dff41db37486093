package probe

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"hookdojo/internal/engine/scheme"
)

func TestOnlyTheIDChanges(t *testing.T) {
	for _, c := range []struct {
		scheme scheme.Scheme
		event  string // OLD is the id
	}{
		{scheme.Stripe(), "{\"data\":{\"id\":\"pi_1\"},\"a\":\"id\", \"b\":[\"id\",1.0],\r\n\t\"id\" :\t\"OLD\" }\n"},
		{scheme.HubSpot(), `[ {"objectId":7, "eventId": OLD } ]`},
		{scheme.Slack(), `{"event":{"event_id":"inner"},"event_id":"OLD"}`},
		{scheme.Twilio(), `Body=a%20b+c&MessageSid=OLD&XMessageSid=1`},
		{scheme.GitHub(), `{"id": 1}`},
	} {
		p := &prober{Config: Config{Scheme: c.scheme, Event: []byte(strings.ReplaceAll(c.event, "OLD", "1"))}, profile: profileOf(c.scheme)}
		e := p.newEvent()
		if want := strings.ReplaceAll(c.event, "OLD", e.ID); string(e.Body) != want || !e.hasID || e.ID == p.newEvent().ID {
			t.Errorf("%s: %q, want %q", c.scheme.Name, e.Body, want)
		}
	}
}

func TestEachMemberOfABatchGetsItsOwnID(t *testing.T) {
	s := scheme.SendGrid()
	e := (&prober{Config: Config{Scheme: s, Event: []byte(`[{"sg_event_id":"a"},{"sg_event_id":"a"}]`)}, profile: profileOf(s)}).newEvent()
	var batch []map[string]string
	if err := json.Unmarshal(e.Body, &batch); err != nil || batch[0]["sg_event_id"] != e.ID || len(batch[1]["sg_event_id"]) != len(e.ID) || batch[1]["sg_event_id"] == e.ID {
		t.Errorf("%s, %v", e.Body, err)
	}
}

func TestRewriteAgreesWithTheJSONPackage(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		word := rapid.OneOf(rapid.SampledFrom([]string{"id", `"id":`, "{", "}"}), rapid.String())
		object := rapid.MapOf(word, word).Draw(t, "object")
		indent := rapid.SampledFrom([]string{"", " ", "\t\r"}).Draw(t, "indent")
		body, _ := json.MarshalIndent(object, "", indent)
		got, _ := rewrite(body, place{"id", 1}, func([]byte) []byte { return []byte(`"new"`) })
		if _, has := object["id"]; has {
			object["id"] = "new"
		}
		if want, _ := json.MarshalIndent(object, "", indent); !bytes.Equal(got, want) {
			t.Fatalf("%s, want %s", got, want)
		}
	})
}

func FuzzRewrite(f *testing.F) {
	f.Add([]byte(`[{"id" : 1e999,"a":{"id":2}},{"id":{}}]`))
	f.Add([]byte(`a=1&id=2&id=`))
	f.Fuzz(func(t *testing.T, body []byte) {
		if same, _ := rewrite(body, place{"id", 1}, func(old []byte) []byte { return old }); !bytes.Equal(same, body) {
			t.Fatalf("%q became %q", body, same)
		}
		changed, _ := rewrite(body, place{"id", 1}, func([]byte) []byte { return []byte(`"new"`) })
		if json.Valid(body) && !json.Valid(changed) {
			t.Fatalf("%q became %q", body, changed)
		}
	})
}
