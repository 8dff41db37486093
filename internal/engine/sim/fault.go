package sim

import (
	"slices"
	"time"

	"hookdojo/internal/base/words"
)

// A FaultKind is a way to hurt a call.
type FaultKind int

// The kinds of fault.
const (
	NoFault        FaultKind = iota
	CrashBefore              // the process is killed just before the call takes effect
	CrashAfter               // or just after, before it learns the result
	Fail                     // the call fails and has no effect
	LoseReply                // a mail goes out, but the call fails
	Stall                    // the call is held up, and the next delivery that waits for a stall is sent
	StallThenFail            // as Stall, and then it fails
	FailAtFirstRow           // as Fail, but the query returns, and the error comes in place of its first row
	FailAtLaterRow           // a query that changes nothing gives one row of several, and then an error
	FailLocked               // as Fail, with the error of a lock that another connection holds
	GoDown                   // the database goes down for a short while, beginning with this call
)

// shortOutage is how long GoDown lasts.
const shortOutage = 5 * time.Second

func (k FaultKind) stalls() bool { return k == Stall || k == StallThenFail }
func (k FaultKind) fails() bool {
	return k == Fail || k == StallThenFail || k == FailLocked || k == GoDown
}

// givesError reports whether the learner's code sees an error, with or without the call's effect.
func (k FaultKind) givesError() bool {
	return k.fails() || k == LoseReply || k == FailAtFirstRow || k == FailAtLaterRow
}

// A Fault strikes one call.
type Fault struct {
	Kind FaultKind
	// Site is the call's SQL, or the name of its kind.
	Site string
	// Skip is how many matching calls go unharmed first.
	Skip int
	// Again is how many more times it strikes, each at the first such call after [Recurrence].
	Again int
}

// Recurrence is long enough for work to recover from one strike of a fault before the next.
const Recurrence = 10 * time.Minute

// A Point is a call that a fault could strike.
type Point struct {
	Service    Service
	Site       string
	Skip       int
	Unit       int  // the index of the point that began its transaction, or else its own
	Changed    bool // it changed something, or gave an answer
	Pending    bool // but only inside a transaction that is still open
	Rows       int  // that it returned
	Midway     bool // it is a later statement of one call
	Empty      bool // it returned no rows and changed none
	Background bool // no request was open
	Startup    bool // New had not returned yet
}

// At returns a fault of this kind at p.
func (k FaultKind) At(p Point) Fault { return Fault{Kind: k, Site: p.Site, Skip: p.Skip} }

// How long a stall lasts. One inside a request is shorter than any provider's
// timeout. One in the background is longer, so that another replica's worker
// comes by, yet shorter than the wait for a lock.
const (
	requestStall    = time.Second
	backgroundStall = 4 * time.Second
)

// reach records that r has come to a point, and returns the fault that strikes there.
func (w *World) reach(r *replica, service Service, site string) (point int, kind FaultKind) {
	point = len(w.history.Points)
	here := Point{Service: service, Site: site, Skip: w.reached[site], Unit: point, Startup: !r.serving, Background: len(w.open) == 0}
	w.history.Points = append(w.history.Points, here)
	w.reached[site]++

	i := slices.IndexFunc(w.faults, func(f Fault) bool { return f.Site == site && f.Skip == here.Skip })
	if i < 0 {
		return point, NoFault
	}
	fault := w.faults[i]
	kind = fault.Kind
	w.faults = slices.Delete(w.faults, i, i+1)
	w.history.Struck = point + 1
	w.sawActivity()
	w.troubleUntil = max(w.troubleUntil, w.now())
	w.history.Disturbed = true
	w.mayDie = w.mayDie || kind.givesError()
	if kind == GoDown {
		Outage{Of: Database, For: shortOutage}.begin(w)
	}
	if fault.Again > 0 {
		w.recurring = true
		w.clock.after(Recurrence, firm, func() {
			w.faults = append(w.faults, Fault{Kind: kind, Site: site, Skip: w.reached[site], Again: fault.Again - 1})
		})
	}
	return point, kind
}

// CanSuffer reports whether a fault of this kind makes sense at p.
func (p Point) CanSuffer(kind FaultKind) bool {
	switch kind {
	case Fail:
		return p.Service <= ProviderAPI && p.Site != "ROLLBACK"
	case FailAtFirstRow:
		return p.Rows > 0 && !p.Midway
	case FailAtLaterRow:
		return p.Rows > 1 && !p.Changed && !p.Midway
	case FailLocked, GoDown:
		return p.Service == Database && p.Site != "ROLLBACK" && !p.Startup
	case LoseReply:
		return p.Service == Mail
	case Stall:
		return p.Service != Client && !p.Startup && !p.Midway
	case StallThenFail:
		return p.CanSuffer(Stall) && p.CanSuffer(Fail)
	}
	return true
}

func (w *World) stall(r *replica, what string) time.Duration {
	d := requestStall
	if len(w.open) == 0 {
		d = backgroundStall
	}
	if w.setup.Stall > 0 && (len(w.open) == 0 || w.setup.Stall < w.setup.Timeout) {
		d = w.setup.Stall
	}
	w.stalled = true
	w.stalledUntil = w.now() + d
	w.trouble(r, "held up "+words.Span(d)+" before "+what)
	return d
}

// awaitStall reports false if no call is stalled or going to be. Otherwise it runs the world until one is.
func (w *World) awaitStall() bool {
	if !w.stalled && !slices.ContainsFunc(w.faults, func(f Fault) bool { return f.Kind.stalls() }) {
		return false
	}
	// A polling worker may come to the stall long after its request was answered.
	w.await(w.setup.Grace, func() bool { return w.stalled })
	w.stalled = false
	return true
}
