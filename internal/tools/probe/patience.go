package probe

import (
	"cmp"
	"net/http"
	"strconv"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/engine/sim"
)

// A busy endpoint gets each request again after these waits, or after its Retry-After if that is under maxWait.
const (
	firstWait, maxWait = 250 * time.Millisecond, 10 * time.Second
	maxRetries         = 5  // of one request
	retryAllowance     = 50 // of MaxRequests
)

func isBusy(a *sim.Attempt) bool {
	return a.Status == http.StatusServiceUnavailable || a.Status == http.StatusTooManyRequests
}

// send makes a request, and spares a forgery the simulation's stricter rule on statuses.
func (t *trial) send(e *event, want sim.Want, label string, change edit) *sim.Attempt {
	a := t.sendPatiently(e, want, label, change)
	switch {
	case want != sim.Reject:
	case a.Status == http.StatusUnprocessableEntity: // which frameworks such as FastAPI give in place of 400
		t.unjudged = append(t.unjudged, a)
	case a.Status == http.StatusTooManyRequests:
		t.unjudged = append(t.unjudged, a)
		t.skip("Forgeries were answered 429, so a rate limit stopped them and the signature check was not tried. Lift that limit for the probe.")
	}
	return a
}

// sendPatiently makes a request again for as long as a provider would wait for a busy endpoint to recover.
func (t *trial) sendPatiently(e *event, want sim.Want, label string, change edit) *sim.Attempt {
	for retries := 0; ; retries++ {
		a := t.prepare(e, sim.Delivery{Want: want, Label: label, Edit: change})
		if t.open(a) {
			t.exchange(a, func() {})
		}
		if !isBusy(a) || t.retries == retryAllowance || t.staysBusy[want] || t.halted != "" {
			return a
		}
		if retries == maxRetries { // so it is how the endpoint answers this kind of request
			t.staysBusy[want] = true
			return a
		}
		t.retries++
		t.unjudged = append(t.unjudged, a)
		asked, _ := strconv.Atoi(a.Header.Get("Retry-After")) // without one, it is 0
		t.err = cmp.Or(t.err, pause(t.ctx, max(t.firstWait<<retries, time.Duration(min(asked, int(maxWait.Seconds())))*time.Second)))
	}
}

// control sends an ordinary genuine delivery, so that an endpoint which has come to refuse everything does not pass.
func (t *trial) control(e *event) {
	if a := t.accept(e, "", nil); a.Status != 0 && !a.OK() && !t.gaveUp {
		t.giveUp(a)
	}
}

// giveUp ends the run at a genuine delivery that was refused for no fault of the check. It counts against genuine/accepted alone.
func (t *trial) giveUp(a *sim.Attempt) {
	t.halted = "The endpoint came to refuse genuine deliveries, so nothing more could be judged."
	advice := "Did an earlier request break it, or set off a block on this address?"
	if isBusy(a) {
		advice = "It was still busy after several waits. See that its queue drains, or raise its rate limit for the probe."
	}
	t.redact()
	t.gaveUp = true
	t.lateRefusal = &refusal{t.history, checker.Violated("The first genuine delivery was accepted, but a later one %s %s", checker.Answered(t.history, a.Exchange), advice).At(a.Entry)}
}

// A refusal is a violation, and the history that it points into.
type refusal struct {
	history   *sim.History
	violation *checker.Violation
}
