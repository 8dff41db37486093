package sim

import (
	"strconv"
	"time"
)

// Limits on one run. Those that honest work can come near grow with its load.
const (
	maxTimers      = 150_000
	maxWork        = 2_000_000_000
	maxOutput      = 2 << 20
	maxEffects     = 1000 // rows in one of the shop's tables, beyond one for each event
	maxAnswerBytes = 24 << 20
	// maxDetailBytes stops nothing: later entries only go without their details.
	maxDetailBytes = 8 << 20
)

// allowance is how many times its usual limits a run may use.
func (w *World) allowance() int {
	const loadPerAllowance = 200
	return 1 + w.load/loadPerAllowance
}

// Backlog is the load, in events and calls to a sender's API, beyond which no task sets a pace. Work on it need only keep moving.
const Backlog = 50

// progress counts the work that has been done.
func (w *World) progress() int {
	done := len(w.history.Credits) + len(w.history.Outbound)
	for _, mail := range w.history.Mails {
		if mail.Sent {
			done++
		}
	}
	return done
}

// A Flood is a step in which many events are delivered, each as soon as the one before is over.
type Flood struct{ Events []*Event }

// floodRows is the most events that a timeline shows one by one.
const floodRows = 3

func (s Flood) run(w *World) {
	const gap = 5 * time.Millisecond
	w.finishDeliveries()
	w.Advance(pause)
	if len(s.Events) > floodRows {
		w.note(nil, strconv.Itoa(len(s.Events))+" more deliveries, one after another")
		w.flooding = true
		defer func() { w.flooding = false }()
	}
	for _, event := range s.Events {
		w.Do(Delivery{Event: event, Timing: AtOnce, Delay: gap})
		w.finishDeliveries()
		if all := w.history.Deliveries; !w.running() || !all[len(all)-1].Acknowledged {
			return
		}
	}
}

// Size is roughly how many deliveries or calls it takes to play a plan.
func (p Plan) Size() int {
	size := len(p.Steps)
	for _, step := range p.Steps {
		size += len(bulkOf(step))
	}
	return size
}

func bulkOf(step Step) []*Event {
	switch step := step.(type) {
	case Flood:
		return step.Events
	case Miss:
		return step.Events
	case Restart:
		return step.Missed
	}
	return nil
}

// Smaller returns forms of a step that have only its first few events, the smallest first.
func Smaller(step Step) []Step {
	var forms []Step
	events := bulkOf(step)
	for n := 1; n < len(events); n = max(n+1, n*n/2, n*3/2) {
		switch form := step.(type) {
		case Flood:
			forms = append(forms, Flood{events[:n]})
		case Miss:
			forms = append(forms, Miss{events[:n]})
		case Restart:
			form.Missed = events[:n]
			forms = append(forms, form)
		}
	}
	return forms
}
