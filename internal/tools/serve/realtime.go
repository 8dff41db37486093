package serve

import (
	"context"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"hookdojo/internal/engine/scheme"
	"hookdojo/internal/engine/sim"
	"hookdojo/internal/tools/live"
)

// A realtime is a world whose clock follows a real one, and whose requests come
// from outside. It judges nothing, and is not safe for concurrent use.
type realtime struct {
	world *sim.World

	// How much has been reported.
	entries, output, credits, mails int
	subscriptions                   map[string]string
	deadLetters                     map[string]bool
}

// News is one thing that happened. It can hold whatever the handler printed or sent.
type News struct {
	Kind NewsKind
	Text string
}

// A NewsKind is the sort of thing that happened.
type NewsKind int

// The kinds of news.
const (
	Arrived NewsKind = iota
	Answered
	Called
	Printed
	Effect
)

// openRealtime starts the handler's process, with its clock at now.
func openRealtime(ctx context.Context, handler *live.Handler, secret string, now time.Time) (*realtime, error) {
	// Without its monotonic reading, the clock also counts the time that a laptop sleeps.
	world, _, err := handler.Open(ctx, live.Options{Seed: uint64(now.UnixNano()), Secret: secret, Epoch: now.Round(0)})
	if err != nil {
		return nil, err
	}
	return &realtime{world: world, subscriptions: map[string]string{}, deadLetters: map[string]bool{}}, nil
}

// Close ends the process. Open requests get no answer.
func (r *realtime) Close() { r.world.Close() }

// Begin passes a request to the handler. This or a later call of CatchUp calls done.
func (r *realtime) Begin(m scheme.Message, name string, header http.Header, done func(*sim.Exchange)) {
	r.world.Refuel()
	r.world.Begin(name, &sim.Request{Message: m, Header: header}, func(x *sim.Exchange) {
		done(x)
		x.Request.Body = nil // or the history would keep every body
	})
}

// CatchUp runs the world until now. After an error the handler has been stopped.
func (r *realtime) CatchUp(now time.Time) ([]News, error) {
	h := r.world.History()
	if behind := now.Sub(h.Setup.Epoch) - r.world.Situation().Now; behind > 0 {
		r.world.Refuel()
		r.world.Advance(behind)
	}
	var news []News
	for ; r.entries < len(h.Entries); r.entries++ {
		entry := h.Entries[r.entries]
		news = slices.Concat(news, r.printed(h.Output[:entry.OutputSize]), newsOf(entry), r.effects(h, r.entries))
	}
	return slices.Concat(news, r.printed(h.Output), r.effects(h, r.entries), r.states(h)), r.world.Err()
}

func (r *realtime) printed(output []byte) (news []News) {
	if len(output) > r.output {
		news = []News{{Printed, string(output[r.output:])}}
		r.output = len(output)
	}
	return news
}

func newsOf(e sim.Entry) []News {
	switch {
	case e.Kind == sim.RequestEntry:
		return []News{{Arrived, e.Text}}
	case e.Kind == sim.ResponseEntry:
		return []News{{Answered, fmt.Sprintf("%s after %d ms", e.Text, (e.Exchange.Ended - e.Exchange.Sent).Milliseconds())}}
	case e.Outbound != nil:
		var request strings.Builder
		for _, name := range slices.Sorted(maps.Keys(e.Outbound.Header)) {
			fmt.Fprintf(&request, "%s: %s\n", name, strings.Join(e.Outbound.Header[name], ", "))
		}
		return []News{{Called, e.Outbound.Method + " " + e.Outbound.URL + ": " + e.Result}, {Printed, request.String() + string(e.Outbound.Body)}}
	case e.Kind == sim.CallEntry && (e.Startup || e.Background && e.Quiet): // the schema, and a worker's idle polls
		return nil
	}
	return []News{{Called, strings.TrimSuffix(e.Text+": "+e.Result, ": ")}}
}

// effects returns the credits and mails up to an entry.
func (r *realtime) effects(h *sim.History, entry int) (news []News) {
	for ; r.credits < len(h.Credits) && h.Credits[r.credits].Entry <= entry; r.credits++ {
		credit := h.Credits[r.credits]
		news = append(news, News{Effect, fmt.Sprintf("credited %s with %d cents", credit.OrderID, credit.Cents)})
	}
	for ; r.mails < len(h.Mails) && h.Mails[r.mails].End > 0 && h.Mails[r.mails].Entry <= entry; r.mails++ {
		if mail := h.Mails[r.mails]; mail.Sent {
			news = append(news, News{Effect, "mailed a receipt for " + mail.OrderID + " to " + strconv.Quote(mail.To)})
		}
	}
	return news
}

func (r *realtime) states(h *sim.History) (news []News) {
	for _, id := range slices.Sorted(maps.Keys(h.Subscriptions)) {
		if status := h.Subscriptions[id].Status; r.subscriptions[id] != status {
			r.subscriptions[id] = status
			news = append(news, News{Effect, "subscription " + id + " is now " + status})
		}
	}
	for _, id := range slices.Sorted(maps.Keys(h.DeadLetters)) {
		if !r.deadLetters[id] {
			r.deadLetters[id] = true
			news = append(news, News{Effect, "gave up on " + id + " as a dead letter"})
		}
	}
	return news
}
