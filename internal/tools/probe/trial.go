package probe

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/scheme"
	"hookdojo/internal/engine/sim"
	"hookdojo/internal/tools/outbound"
	"hookdojo/internal/tools/sample"
)

// A trial is one check being played. Once err is set, its steps do nothing.
type trial struct {
	*prober
	ctx   context.Context
	began time.Time
	err   error

	mu       sync.Mutex // guards the history while requests overlap
	history  *sim.History
	lenient  []*sim.Attempt // a wrong answer to these is only a warning
	unjudged []*sim.Attempt // their answers do not count for this check
	gaveUp   bool           // see [trial.giveUp]
	silence  error          // why the latest request without an answer had none

	fault, doubt *checker.Violation // found by the check's own steps
	evidence     *sim.History       // that they point into, if it is another trial's
	why, lesson  string             // in place of the check's own, if its steps have learnt better
	skipped      string
	remark       string // on a pass
}

// An edit changes a request after it has been signed.
type edit = func(*sim.Request)

func (t *trial) skip(reason string) { t.skipped = reason }

// accept sends a genuine delivery.
func (t *trial) accept(e *event, label string, change edit) *sim.Attempt {
	a := t.send(e, sim.Accept, label, change)
	switch {
	case !isBusy(a) || len(t.trials) == 0 || t.halted != "":
	case label == "":
		t.giveUp(a)
	default: // it may be how the endpoint answers this oddity
		t.control(t.newEvent())
	}
	return a
}

// A forgery is a way to make a delivery unworthy. Its label completes "a delivery ...".
type forgery struct {
	label  string
	change edit
}

// forge sends each forgery with an event of its own, so that deduplication cannot hide a missing check.
func (t *trial) forge(forgeries ...forgery) {
	for _, i := range t.rand.Perm(len(forgeries)) {
		t.send(t.newEvent(), sim.Reject, forgeries[i].label, forgeries[i].change)
	}
}

// asPolicy plays steps in which a wrong answer is a choice rather than a fault.
func (t *trial) asPolicy(steps func()) {
	from := len(t.history.Attempts)
	steps()
	t.lenient = append(t.lenient, t.history.Attempts[from:]...)
}

// withoutJudging plays steps whose answers are another check's business.
func (t *trial) withoutJudging(steps func()) {
	from := len(t.history.Attempts)
	steps()
	t.unjudged = append(t.unjudged, t.history.Attempts[from:]...)
}

func (t *trial) onlyIfLetIn(forgeries []forgery) {
	t.withoutJudging(func() { t.forge(forgeries...) })
	t.unjudged = slices.DeleteFunc(t.unjudged, func(a *sim.Attempt) bool { return a.OK() })
}

func (t *trial) last() *sim.Attempt { return t.history.Attempts[len(t.history.Attempts)-1] }

// sendAtOnce delivers copies of an event together. As a provider would, it
// tries again if none of them is acknowledged.
func (t *trial) sendAtOnce(e *event, copies int) {
	const retries, gap = 2, 500 * time.Millisecond
	chain := &sim.Chain{Delivery: sim.Delivery{Event: e.fact, Want: sim.Accept}}
	for range copies {
		a := t.prepare(e, chain.Delivery)
		a.Overlapped = true
		if t.open(a) {
			chain.Attempts = append(chain.Attempts, a)
		}
	}
	// Each request holds back its last byte until all are that far, so they reach the handler together.
	var ready, done sync.WaitGroup
	ready.Add(len(chain.Attempts))
	for _, a := range chain.Attempts {
		arrive := sync.OnceFunc(ready.Done)
		done.Go(func() {
			defer arrive()
			t.exchange(a, func() { arrive(); ready.Wait() })
		})
	}
	done.Wait()
	acknowledged := func() bool { return slices.ContainsFunc(chain.Attempts, func(a *sim.Attempt) bool { return a.OK() }) }
	for try := 0; try < retries && t.err == nil && !acknowledged(); try++ {
		t.err = pause(t.ctx, gap)
		a := t.accept(e, "", nil)
		a.Disturbed = true // the copies may still be at work
		chain.Attempts = append(chain.Attempts, a)
	}
	chain.Acknowledged = acknowledged()
	t.history.Deliveries = append(t.history.Deliveries, chain)
}

func (t *trial) prepare(e *event, d sim.Delivery) *sim.Attempt {
	r := t.request(t.Scheme, e, d.Edit)
	// An endpoint may check either header, so whatever is done to one is done to both.
	if older, has := t.Scheme.Older(); has {
		for _, value := range t.request(older, e, d.Edit).Header.Values(older.SignatureHeader) {
			r.Header.Add(older.SignatureHeader, value)
		}
	}
	name := words.Clip(e.ID, 10)
	d.Event = e.fact
	if d.Genuine() {
		e.tries++
		name += " try " + strconv.Itoa(e.tries)
	}
	return &sim.Attempt{Exchange: &sim.Exchange{Name: name, Request: r}, Delivery: d}
}

func (t *trial) request(s scheme.Scheme, e *event, change edit) *sim.Request {
	now := time.Now()
	r := &sim.Request{
		Message: scheme.Message{Method: http.MethodPost, URL: t.public.String(), ID: e.ID, Stamp: s.Stamp(now), Body: e.Body},
		Header:  e.Header.Clone(), Scheme: s, Secret: t.Secret, Now: now,
	}
	if !strings.HasPrefix(r.Header.Get("Content-Type"), sample.Form) {
		r.URL = s.SignedURL(r.Message)
	}
	r.Sign()
	if change != nil {
		change(r)
	}
	return r
}

// open records an attempt, and reports whether it may be sent.
func (t *trial) open(a *sim.Attempt) bool {
	if t.err == nil && t.budget == 0 {
		t.err = fmt.Errorf("stopped at the limit of %d requests", MaxRequests)
	}
	if t.err != nil {
		return false
	}
	t.budget--
	a.Sent = time.Since(t.began)
	t.history.Attempts = append(t.history.Attempts, a)
	t.record(sim.Entry{Kind: sim.RequestEntry, Text: a.Name, Result: a.Delivery.Label, Exchange: a.Exchange})
	return true
}

func (t *trial) exchange(a *sim.Attempt, beforeLastByte func()) {
	connected, err := t.roundTrip(t.ctx, a.Exchange, beforeLastByte)
	t.mu.Lock()
	defer t.mu.Unlock()
	entry := sim.Entry{Kind: sim.ResponseEntry, Text: strconv.Itoa(a.Status), Exchange: a.Exchange}
	if connected {
		t.lastReached = a
	}
	if err != nil {
		a.NoAnswer = noAnswer(err, connected)
		t.silence = err
		entry.Text = string(a.NoAnswer)
		if t.lastReached == nil || t.ctx.Err() != nil {
			t.err = cmp.Or(t.ctx.Err(), fmt.Errorf("cannot probe: %s", outbound.Explain(err)))
		}
	}
	if a.Overlapped {
		entry.Result = a.Name
	}
	a.Ended = time.Since(t.began)
	a.Entry = t.record(entry)
}

func (t *trial) record(entry sim.Entry) (index int) {
	entry.At = time.Since(t.began)
	t.history.Entries = append(t.history.Entries, entry)
	return len(t.history.Entries) - 1
}

func pause(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}
