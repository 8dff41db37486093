package sim

import (
	"slices"
	"time"
)

// careful reports whether timers must be nearly on time. Faults are found by
// counting calls, so a careful run is like any other until the last has struck.
func (w *World) careful() bool { return w.setup.Careful && (len(w.faults) == 0 || w.recurring) }

// How late a timer may be, in percent of the time spent idle.
const (
	lateIfCareful  = 1
	lateIfTimed    = 5
	lateInSlowCall = 12 // when leases run out and heartbeats matter
	lateIfWorkOwed = 50
	lateIfAllDone  = 500 // only watching for work that is done twice
)

func (w *World) latePercent() time.Duration {
	beforeDue := w.now() <= w.history.Due
	switch {
	case w.careful() && beforeDue:
		return lateIfCareful
	case w.setup.Timed && beforeDue:
		return lateIfTimed
	case slices.ContainsFunc(w.replicas, (*replica).inSlowCall):
		return lateInSlowCall
	case !beforeDue || w.nothingOwed():
		return lateIfAllDone
	}
	return lateIfWorkOwed
}

func (w *World) nothingOwed() bool {
	// Asking takes longer the more has happened, and short rests leave little to skip.
	const restPerLoad = 50 * time.Millisecond
	if w.load > Backlog && w.now()-w.idle.since < time.Duration(w.load)*restPerLoad {
		return false
	}
	if !w.idle.asked && w.setup.Satisfied != nil {
		w.idle.satisfied = w.setup.Satisfied(w.history)
		w.idle.asked = true
	}
	return w.idle.satisfied
}

// idleness tracks how long nothing of note has happened.
type idleness struct {
	since  time.Duration
	writes int // since the last activity other than a write
	timers int // fired since the last skip

	asked, satisfied bool // what Setup.Satisfied said, if it has been asked since
}

func (w *World) sawActivity() { w.idle = idleness{since: w.now()} }

func (w *World) sawWrite() {
	// A heartbeat writes for ever, and must not keep the world awake.
	const wakeful, wakefulIfCareful = 12, 1000
	w.idle.asked = false
	w.idle.writes++
	if w.idle.writes <= wakeful || w.careful() && w.idle.writes <= wakefulIfCareful {
		w.idle.since = w.now()
		w.idle.timers = 0
	}
}

// skipIdleTime lets the learner's timers fire late while nothing is happening,
// as they would on a machine that was briefly suspended. A ticker then drops ticks.
//
// The delay grows with the idle time. At 1%, a worker that
// polls every second is on time for 100 s, then polls every 36 s after an hour
// and every 14 min after a day: 780 polls in place of 86,400. Any request,
// effect or fault puts it back on time.
//
// Lateness can make correct code miss a deadline, so the checker believes a
// failure only after seeing it again in a careful run.
func (w *World) skipIdleTime() {
	// Skips fall between polls. Workers that are never all asleep at once are interrupted in the end.
	const patience = 100
	// A worker that polls every second gets through about two hours.
	const trueTimers = 15_000
	if w.setup.TrueTimers && w.fired < trueTimers && (w.setup.Timed || w.now() <= w.history.Due) {
		return
	}
	w.idle.timers++
	betweenPolls := w.clock.queue[0].kind == wakeUp && !w.clock.has(latency)
	if len(w.open) > 0 || w.starting() || !betweenPolls && w.idle.timers < patience {
		return
	}
	const timersBeforeSkip = 2 // the one that is about to fire, and one that has
	onePercent := (w.now() - w.idle.since) / 100
	if w.idle.timers >= timersBeforeSkip && w.clock.skip(onePercent*w.latePercent()) {
		w.history.noteSkip()
		// Every overdue timer gets its turn before the next skip.
		w.idle.timers = timersBeforeSkip - len(w.replicas)
	}
}

// catchUpBefore has every overdue timer fire shortly before d has passed.
// Otherwise code that acts too soon could be made late enough to look right.
func (w *World) catchUpBefore(d time.Duration) {
	const timeToAct = 3 * time.Second
	if d > timeToAct {
		w.clock.after(d-timeToAct, firm, func() {})
	}
}

func (h *History) noteSkip() {
	if !h.Skipped {
		h.Skipped = true
		h.TrueEntries = len(h.Entries)
		h.TrueOutput = len(h.Output)
	}
}
