package probe

import (
	"slices"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

// Two bursts of six make a race likely to show, and leave room under MaxRequests for retries.
const bursts, burstSize = 2, 6

func (t *trial) genuine() {
	e := t.newEvent()
	t.first = t.watch(e, t.newEvent())
	t.accept(e, "", nil)
}

func (t *trial) canCount() bool {
	if t.meter.blind != "" {
		t.skip(t.meter.blind)
	}
	return t.meter.blind == ""
}

// calibrate learns from the first delivery how the count behaves, and tries that on a second.
func (t *trial) calibrate() {
	if !t.canCount() {
		return
	}
	m := &t.meter
	first := t.first
	rises, entry := first.settled(1)
	if t.err = first.err; rises[0] == 0 {
		m.blind = "The count did not rise for a genuine event, so it cannot show a duplicate or a forgery either."
		t.evidence = first.history
		t.fault = checker.Violated("A genuine event got a 2xx, but the count did not rise within %s. "+
			"If the endpoint ignores this event or has seen its object before, choose another with --type, or give --event one that it acts on, with %s in the object's id. "+
			"If it is slow, raise --settle. Otherwise check the --effects command.", words.Span(m.settle), placeholder).At(entry)
		return
	}
	// A count that also rose for the event that was never sent is a total.
	m.unit = rises[0]
	m.total = rises[1] > 0

	second := t.newEvent()
	w := t.watch(second)
	t.accept(second, "of a second event", nil)
	rises, entry = w.settled(m.unit)
	switch {
	case rises[0] == m.unit:
		t.remark = "Each event adds " + words.Count(m.unit, "effect") + "."
	case rises[0] == 0 && t.Event == nil:
		m.blind = "A second event had no effect, so a duplicate without one would prove nothing."
		t.fault = checker.Violated("A second event, with its own id and object, got a 2xx but had no effect within %s. "+
			"Was it taken for a duplicate? See what key the endpoint remembers: a misspelt header or field gives every event the same, empty one.", words.Span(m.settle)).At(entry)
		t.lesson = "idempotency#choosing-the-key"
	case rises[0] == 0:
		m.blind = "A second event had no effect, so a duplicate without one would prove nothing."
		t.doubt = checker.Violated("A second event about the same object had no effect. That is right if the endpoint acts once for each object: "+
			"write %s in the object's id in the --event file.", placeholder).At(entry)
	default:
		m.blind = "Like events added unlike amounts to the count. Stop other traffic, or count by $" + EventVariable + "."
		t.skip(m.blind)
	}
}

// batch puts a new event on each side of a repeat, so that even a count of deliveries must rise.
func (t *trial) batch() {
	if !t.canCount() {
		return
	}
	known := t.newEvent()
	if _, isList := joined(known.Body, known.Body); !isList {
		t.skip("The event is not a list.")
		return
	}
	unit := t.meter.unit
	w := t.watch(known)
	t.control(known)
	w.settled(unit)
	for _, place := range []string{"after", "before"} {
		e := t.newEvent()
		if place == "after" {
			e.Body, _ = joined(known.Body, e.Body)
		} else {
			e.Body, _ = joined(e.Body, known.Body)
		}
		w = t.watch(e)
		if t.gaveUp || !t.accept(e, "with a new event "+place+" a repeated one", nil).OK() {
			return
		}
		if rises, entry := w.settled(unit); rises[0] < unit {
			t.fault = checker.Violated("A new event, %s a repeated one in the same batch, had %s within %s. One event alone has %d. Go through the whole list, and skip only the repeats.",
				place, words.Count(rises[0], "effect"), words.Span(t.meter.settle), unit).At(entry)
			return
		}
	}
}

// expectOnce requires the effect of one event, and no more. What names the deliveries.
func (w *watch) expectOnce(what string) {
	if w.meter.blind != "" || w.fault != nil || w.gaveUp {
		return
	}
	unit := w.meter.unit
	switch rises, entry := w.settled(unit); {
	case sum(rises) > unit || sum(rises[1:]) > 0:
		w.fault = checker.Violated("%s had %s. One event alone has %d.", what, words.Count(sum(rises), "effect"), unit).At(entry)
	case rises[0] < unit:
		w.fault = checker.Violated("%s had %s within %s. One event alone has %d.", what, words.Count(rises[0], "effect"), words.Span(w.meter.settle), unit).At(entry)
	}
}

func (t *trial) forgedHasNoEffect() {
	if !t.canCount() {
		return
	}
	forgeries := []forgery{t.unsigned()[0], t.wronglySigned()[0], t.changed()[0]}
	if t.Scheme.MaxAge > 0 {
		forgeries = append(forgeries, t.expired()[0])
	}
	var forged []*event
	for range forgeries {
		forged = append(forged, t.newEvent())
	}
	// The genuine one goes last: once its effect shows, a queue has got past the forgeries.
	genuine := t.newEvent()
	w := t.watch(genuine, forged...)
	t.withoutJudging(func() {
		for i, f := range forgeries {
			t.send(forged[i], sim.Reject, f.label, f.change)
		}
	})
	t.control(genuine)
	w.expectOnce(words.Count(len(forgeries), "forged or stale request") + " and one genuine delivery")
}

func (t *trial) hasEventID() bool {
	switch {
	case t.profile.noEventID:
		t.skip("The " + t.Scheme.Name + " scheme has no event id by which to tell a duplicate.")
	case !t.newEvent().hasID:
		t.skip("The event has no " + t.profile.id.key + " by which to tell a duplicate.")
	default:
		return true
	}
	return false
}

// inTurn and atOnce send even if nothing can be counted, since a wrong answer is still a failure.
func (t *trial) inTurn() {
	if !t.hasEventID() {
		return
	}
	t.canCount()
	e := t.newEvent()
	w := t.watch(e)
	t.control(e)
	if t.meter.blind == "" {
		w.settled(t.meter.unit) // a copy of unfinished work may be told to come back later
	}
	// Another stamp gives the copy another signature, as a real retry has.
	t.accept(e, "", checker.SignedAt(-10*time.Second))
	t.accept(e, "", nil)
	w.expectOnce("Three deliveries of one event")
}

func (t *trial) atOnce() {
	if !t.hasEventID() {
		return
	}
	t.canCount()
	for range bursts {
		e := t.newEvent()
		w := t.watch(e)
		t.sendAtOnce(e, burstSize)
		w.expectOnce(words.Count(burstSize, "simultaneous request") + " with one event")
		if t.fault != nil || slices.ContainsFunc(t.history.Deliveries, func(c *sim.Chain) bool { return !c.Acknowledged }) {
			return
		}
	}
}

func (t *trial) forgedFirst() {
	if !t.hasEventID() || !t.canCount() {
		return
	}
	e := t.newEvent()
	w := t.watch(e)
	t.withoutJudging(func() { t.send(e, sim.Reject, "forged ahead of the real one", checker.SignedWith(t.wrongSecret)) })
	t.accept(e, "", nil)
	// An effect too many is the forgery's, which another check is about.
	if rises, entry := w.settled(t.meter.unit); rises[0] < t.meter.unit {
		t.fault = checker.Violated("After a forgery with its id, the real event had %s within %s. One event alone has %d.",
			words.Count(rises[0], "effect"), words.Span(t.meter.settle), t.meter.unit).At(entry)
	}
}
