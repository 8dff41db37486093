package platform

import (
	"encoding/json"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

// ReportsTruly is the rule that whatever the API lists is what really happened.
// Its scenario must ask once what has been attempted has been recorded.
func ReportsTruly(h *sim.History) *checker.Violation {
	for _, c := range h.Calls {
		var v *checker.Violation
		switch route := routeOf(c); {
		case !c.OK():
		case route == "GET /events/{event}/attempts":
			v = attemptsAreLogged(h, c)
		case route == deadLettersCall:
			v = deadLettersAreListed(h, c)
		case route == "GET /endpoints", route == "GET /endpoints/{endpoint}":
			v = endpointsAreShown(h, c)
		}
		if v != nil {
			return v.At(c.Entry)
		}
	}
	return nil
}

func unreadable(c *sim.Called, err error) *checker.Violation {
	return checker.Violated("The answer to %s does not have the stated shape (%v): %q.", c.Name, err, words.Clip(string(c.Body), 100))
}

func endedBy(attempts []*sim.Outbound, at time.Duration) []*sim.Outbound {
	return slices.DeleteFunc(slices.Clone(attempts), func(out *sim.Outbound) bool { return out.Open || out.End > at })
}

// unsettled reports whether a list may show a delivery either way: its endpoint
// was deleted, or an attempt at it began as the list was made.
func (d delivery) unsettled(c *sim.Called) bool {
	return d.endpoint.deleted < c.Sent || slices.ContainsFunc(d.attempts, func(out *sim.Outbound) bool {
		return out.Start <= c.Ended+time.Second && (out.Open || out.End > c.Sent)
	})
}

func attemptsAreLogged(h *sim.History, c *sim.Called) *checker.Violation {
	var log []struct {
		EndpointID string    `json:"endpoint_id"`
		Status     int       `json:"status"`
		At         time.Time `json:"at"`
	}
	if err := json.Unmarshal(c.Body, &log); err != nil {
		return unreadable(c, err)
	}
	for i := 1; i < len(log); i++ {
		// Attempts that overlap may be listed by their start or by their end.
		if log[i-1].At.Sub(log[i].At) > maxPatience+leeway {
			return checker.Violated("The log of one event is not oldest first: %s comes before %s.", log[i-1].At.Format(time.RFC3339), log[i].At.Format(time.RFC3339))
		}
	}
	accounted := 0
	for _, d := range deliveriesOf(h) {
		if d.event.Call.Creates != c.Call.Event {
			continue
		}
		made := endedBy(d.attempts, c.Sent)
		var got, want []int
		var times []time.Time
		for _, row := range log {
			if row.EndpointID == d.endpoint.id {
				got = append(got, row.Status)
				times = append(times, row.At)
			}
		}
		if d.unsettled(c) {
			accounted += len(got)
			continue
		}
		for _, out := range made {
			want = append(want, out.Status)
		}
		if !slices.Equal(got, want) {
			return checker.Violated("For %s, the log shows the statuses %v. The attempts really got %v, oldest first, with 0 for no answer.", d, got, want)
		}
		for i, out := range made {
			if at := times[i].Sub(h.Setup.Epoch); at < out.Start-leeway || at > out.End+leeway {
				return checker.Violated("For %s, the log puts attempt %d at %s. It was made at %s.",
					d, i+1, times[i].Format(time.RFC3339), h.Setup.Epoch.Add(out.Start).Format(time.RFC3339))
			}
		}
		accounted += len(made)
	}
	if len(log) != accounted {
		return checker.Violated("The log of one event has %s, but only %d were made.", words.Count(len(log), "attempt"), accounted)
	}
	return nil
}

func deadLettersAreListed(h *sim.History, c *sim.Called) *checker.Violation {
	type letter struct {
		EventID    string `json:"event_id"`
		EndpointID string `json:"endpoint_id"`
	}
	var listed []letter
	if err := json.Unmarshal(c.Body, &listed); err != nil {
		return unreadable(c, err)
	}
	for _, d := range deliveriesOf(h) {
		made := endedBy(d.attempts, c.Sent)
		if len(made) == 0 || d.unsettled(c) {
			continue
		}
		last := made[len(made)-1]
		dead := !succeeded(last) && len(made) > len(gaps()) || last.Status == http.StatusGone
		story := words.Count(len(made), "attempt") + ", the last of which got " + outcome(last)
		if isListed := slices.Contains(listed, letter{d.event.ID, d.endpoint.id}); dead && !isListed {
			return checker.Violated("The %s is not among the dead letters, after %s.", d, story)
		} else if cancelled := d.endpoint.closed != never && !succeeded(last); isListed && !dead && !cancelled {
			return checker.Violated("The %s is listed as a dead letter, after %s.", d, story)
		}
	}
	return nil
}

func endpointsAreShown(h *sim.History, c *sim.Called) *checker.Violation {
	body := c.Body
	if c.Call.Endpoint != nil {
		body = slices.Concat([]byte("["), body, []byte("]"))
	}
	var shown []struct{ ID, URL string }
	if err := json.Unmarshal(body, &shown); err != nil {
		return unreadable(c, err)
	}
	got := map[string]string{}
	want := map[string]string{}
	for _, e := range shown {
		got[e.ID] = e.URL
	}
	for _, e := range endpointsOf(h) {
		if e.closed < min(e.deleted, c.Ended) { // the task leaves open how one that answered 410 is shown
			delete(got, e.id)
			continue
		}
		for _, url := range e.urls {
			if url.from <= c.Sent && c.Sent < min(url.until, e.closed) && (c.Call.Endpoint == nil || c.Call.Endpoint == e.Resource) {
				want[e.id] = url.value
			}
		}
	}
	if !maps.Equal(got, want) {
		return checker.Violated("%s answered %s. By id, the URLs should be %s.", c.Name, strconv.Quote(words.Clip(string(c.Body), 200)), spell(want))
	}
	return nil
}
