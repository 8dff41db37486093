package checker

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

// The most rows that a timeline keeps from its start and from its end.
const timelineHead, timelineTail = 10, 20

// floodTail is how many rows of a flood are shown before a violation inside it.
const floodTail = 6

// Timeline draws a whole history, however long.
func Timeline(h *sim.History) []Moment { return momentsUpTo(h, -1) }

// onTime reports whether every timer was, up to entry last, or to the end if that is negative.
func onTime(h *sim.History, last int) bool { return !h.Skipped || last >= 0 && last < h.TrueEntries }

// timeline draws a history up to entry last, without the middle if it is long.
func timeline(h *sim.History, last int) []Moment {
	moments := withoutRepeats(momentsUpTo(h, last))
	if !onTime(h, last) && h.TrueEntries < len(h.Entries) {
		from := h.Entries[h.TrueEntries].At.Milliseconds()
		if i := slices.IndexFunc(moments, func(m Moment) bool { return m.Millis >= from && m.Kind != Fold }); i >= 0 {
			moments = slices.Insert(moments, i, Moment{Millis: from, Kind: Fold, Text: "from here, idle timers may fire late"})
		}
	}
	if extra := len(moments) - timelineHead - timelineTail; extra > 1 {
		gap := Moment{Millis: moments[timelineHead].Millis, Kind: Fold, Text: words.Count(extra, "more row")}
		moments = slices.Replace(moments, timelineHead, timelineHead+extra, gap)
	}
	return moments
}

// withoutRepeats keeps the first and the last of a run of calls that read alike.
func withoutRepeats(moments []Moment) []Moment {
	const shortestRun = 5
	var kept []Moment
	for len(moments) > 0 {
		first := moments[0]
		run := 1
		for first.Kind == Call && run < len(moments) && moments[run].Kind == Call && moments[run].Text == first.Text && moments[run].Result == first.Result {
			run++
		}
		if run < shortestRun {
			kept = append(kept, moments[:run]...)
		} else {
			kept = append(kept, first, Moment{Millis: moments[1].Millis, Kind: Fold, Text: fmt.Sprint(run-2, " more like it")}, moments[run-1])
		}
		moments = moments[run:]
	}
	return kept
}

// momentsUpTo draws a history up to entry last, or all of it if last is negative.
func momentsUpTo(h *sim.History, last int) []Moment {
	entries := h.Entries
	if last >= 0 && last < len(entries) {
		entries = entries[:last+1]
	}
	endsInFlood := last >= 0 && last < len(entries) && entries[last].Flood
	polls := idlePolls(h.Entries)
	var moments []Moment
	folded := 0
	foldedAt := int64(0)
	flush := func() {
		if folded > 2 { // a poll or two between other rows is only noise
			moments = append(moments, Moment{Millis: foldedAt, Kind: Fold, Text: "idle polling"})
		}
		folded = 0
	}
	for i, e := range entries {
		switch beforeFault := i+1 < len(entries) && entries[i+1].Fault; {
		case i == last || e.Fault:
		case e.Flood && (!endsInFlood || i < last-floodTail):
			continue
		case len(h.Calls) > 0 && !h.Disturbed && e.Kind == sim.CallEntry && e.Outbound == nil && !failedSQL(e):
			continue // a sender's bookkeeping matters only when something strikes it
		case polls[i]:
			folded++
			if folded == 1 {
				foldedAt = e.At.Milliseconds()
			}
			continue
		case e.Startup && e.Result == "" && !beforeFault: // the schema
			continue
		}
		flush()
		moments = append(moments, moment(e, i == last))
	}
	flush()
	return moments
}

// idlePolls marks the calls of a worker that has nothing to do: those that, as
// a lone call or a whole transaction, keep coming with the same result while no
// request is open.
func idlePolls(entries []sim.Entry) []bool {
	const quietRepeats, heartbeatRepeats = 4, 50
	type unit struct {
		entries           []int
		shape             string
		quiet, background bool
	}
	var units []*unit
	open := map[string]*unit{}
	for i, e := range entries {
		if e.Kind != sim.CallEntry {
			continue
		}
		session := fmt.Sprint(e.Replica, e.Session)
		u := open[session]
		if u == nil || e.Text == "BEGIN" {
			u = &unit{quiet: true, background: e.Background}
			units = append(units, u)
		}
		u.entries = append(u.entries, i)
		u.quiet = u.quiet && e.Quiet
		u.shape = words.Clip(u.shape+e.Text+e.Result, 500)
		if e.Text == "BEGIN" && e.Result == "" {
			open[session] = u
		} else if e.Text == "COMMIT" || e.Text == "ROLLBACK" {
			delete(open, session)
		}
	}
	repeats := map[string]int{}
	for _, u := range units {
		if u.background {
			repeats[u.shape]++
		}
	}
	polls := make([]bool, len(entries))
	shown := map[string]bool{}
	for _, u := range units {
		if entries[u.entries[0]].Session == 0 && !shown[u.shape] {
			shown[u.shape] = true // where a catch-up has got to is news, the first time
			continue
		}
		for _, i := range u.entries {
			polls[i] = u.quiet && entries[i].Outbound == nil && repeats[u.shape] >= quietRepeats || entries[i].Session != 0 && repeats[u.shape] >= heartbeatRepeats
		}
	}
	return polls
}

func failedSQL(e sim.Entry) bool {
	return e.Session != 0 && e.Result != "" && (e.Result[0] < '0' || e.Result[0] > '9')
}

func moment(e sim.Entry, bad bool) Moment {
	m := Moment{Millis: e.At.Milliseconds(), Process: e.Replica, Text: e.Text, Result: e.Result, Detail: e.Detail, Bad: bad || e.Fault}
	switch e.Kind {
	case sim.RequestEntry:
		m.Kind = Request
		m.Detail = requestText(e.Exchange.Request)
		if event := e.Exchange.Event; event != nil {
			m.Result = cmp.Or(m.Result, label(event))
		}
	case sim.ResponseEntry:
		m.Kind = Response
		m.Detail = responseText(e.Exchange)
	case sim.CallEntry:
		m.Kind = Call
		if out := e.Outbound; out != nil {
			m.Detail = messageText(out.Method+" "+out.URL, out.Header, out.Body)
		}
	default:
		m.Kind = Note
	}
	return m
}

func requestText(r *sim.Request) string {
	target := r.URL
	if parsed, err := url.Parse(r.URL); err == nil {
		target = parsed.RequestURI()
	}
	return messageText(r.Method+" "+target, r.Header, r.Body)
}

func responseText(x *sim.Exchange) string {
	if x.Status == 0 {
		return cmp.Or(x.Panic, string(x.NoAnswer))
	}
	return messageText(fmt.Sprint(x.Status, " ", http.StatusText(x.Status)), x.Header, x.Body)
}

func messageText(firstLine string, header http.Header, body []byte) string {
	const maxPart = 1500
	lines := []string{firstLine}
	for _, name := range slices.Sorted(maps.Keys(header)) {
		for _, value := range header[name] {
			lines = append(lines, name+": "+value)
		}
	}
	return strings.TrimSpace(words.Clip(strings.Join(lines, "\n"), maxPart) + "\n\n" + words.Clip(string(body[:min(len(body), maxPart+1)]), maxPart))
}

// printed returns what the learner's code had printed by entry last, without the middle if it is long.
func printed(h *sim.History, last int) string {
	const head, tail = 1000, 2000
	output := h.Output
	if last >= 0 && last+1 < len(h.Entries) {
		output = output[:h.Entries[last+1].OutputSize]
	}
	if h.Skipped && h.TrueOutput < len(output) {
		output = slices.Concat(output[:h.TrueOutput], []byte("[the rest is left out: the grader hurried through idle time, so its times are not true]\n"))
	}
	if len(output) > head+tail {
		output = slices.Concat(output[:head], fmt.Appendf(nil, "\n[%d bytes left out]\n", len(output)-head-tail), output[len(output)-tail:])
	}
	return strings.ToValidUTF8(string(output), "\uFFFD")
}
