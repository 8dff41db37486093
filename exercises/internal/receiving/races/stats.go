package races

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

// The numbers in the task.
const (
	recentIDs = 3
	prompt    = time.Second
)

const statsURL = "https://shop.example/stats"

type stats struct {
	Accepted map[string]int `json:"accepted"`
	Rejected int            `json:"rejected"`
	Recent   []string       `json:"recent"`
}

func askForStats(s *checker.Script, timing sim.Timing) {
	s.Do(sim.Delivery{Event: &sim.Event{ID: "stats"}, Timing: timing, Label: "of GET /stats", Edit: func(r *sim.Request) {
		r.Method = http.MethodGet
		r.URL = statsURL
		r.Header = http.Header{}
	}})
}

func asksForStats(a *sim.Attempt) bool { return a.Request.URL == statsURL }

// statsAreTrue judges the pages that were asked for while no delivery was open.
func statsAreTrue(h *sim.History) *checker.Violation {
	want := stats{Accepted: map[string]int{}}
	inTurn := 0 // how many of the latest deliveries had no other beside them, so that their order is known
	for _, a := range h.Attempts {
		switch {
		case asksForStats(a) && a.Overlapped:
		case asksForStats(a):
			if v := compare(a, want, inTurn >= len(want.Recent)); v != nil {
				return v.At(a.Entry)
			}
		case a.OK():
			want.Accepted[a.Event.Type]++
			want.Recent = append(want.Recent[max(len(want.Recent)+1-recentIDs, 0):], a.Event.ID)
			inTurn++
			if a.Overlapped {
				inTurn = 0
			}
		case a.Delivery.Want == sim.Reject:
			want.Rejected++
		}
	}
	return nil
}

func compare(answer *sim.Attempt, want stats, orderIsKnown bool) *checker.Violation {
	var got stats
	switch err := json.Unmarshal(answer.Body, &got); {
	case err != nil:
		return checker.Violated("The answer to GET /stats does not have the stated shape (%v): %q.", err, words.Clip(string(answer.Body), 100))
	case !maps.Equal(got.Accepted, want.Accepted):
		return checker.Violated("GET /stats says that %s were accepted. It should say %v.", words.Clip(fmt.Sprint(got.Accepted), 200), want.Accepted)
	case got.Rejected != want.Rejected:
		return checker.Violated("GET /stats says that %d were rejected. It should say %d.", got.Rejected, want.Rejected)
	case len(got.Recent) != len(want.Recent) || orderIsKnown && !slices.Equal(got.Recent, want.Recent):
		return checker.Violated("GET /stats gives the recent ids as %s. They should be %v.", words.Clip(fmt.Sprint(got.Recent), 200), want.Recent)
	}
	return nil
}

func statsArePrompt(h *sim.History) *checker.Violation {
	for _, a := range h.Attempts {
		if took := a.Ended - a.Sent; asksForStats(a) && took > prompt && a.Overlapped && !ownCallWasHeld(h, a) {
			return checker.Violated("GET /stats took %s, because it waited for a delivery that was waiting for the database. The limit is %s.", words.Span(took), words.Span(prompt)).At(a.Entry)
		}
	}
	return nil
}

// ownCallWasHeld is for figures that are kept in the database: a stall that begins after the request may be of its own call.
func ownCallWasHeld(h *sim.History, a *sim.Attempt) bool {
	return slices.ContainsFunc(h.Entries, func(e sim.Entry) bool { return e.Fault && e.At > a.Sent })
}
