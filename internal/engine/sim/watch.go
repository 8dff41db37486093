package sim

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/guest/wire"
	"hookdojo/internal/engine/sandbox"
)

// An Access is one time that a process touched memory from one place in the learner's code.
type Access struct {
	Process uint64 // counting every start
	Site    string
	Turn    int64
}

// A Watch asks the processes to mark their use of memory. With no Hold, they report each [Sharing].
type Watch struct {
	// Hold is the access at which a goroutine is held, to see if another touches the same memory before Until.
	Hold  Access
	Until time.Duration
}

// A Sharing is an access to memory that another goroutine touched later, one of them writing. A lock may well lie between.
type Sharing struct {
	First     Access
	LaterSite string
	At        time.Duration
}

// A Race is two accesses to the same memory, with nothing to order them.
type Race struct {
	First, Second Touch
	Entry         int
}

// A Touch is one side of a [Race].
type Touch struct {
	Variable string
	Place    sandbox.Place
	Writes   bool
	By       string // such as "the handler of evt_7 try 1"
}

// briefHold is short enough that no timeout ends a transaction that the held goroutine may own.
const briefHold = 100 * time.Millisecond

const maxSharings = 2000

func readSite(site string) (place sandbox.Place, variable string) {
	position, variable, _ := strings.Cut(words.Clip(site, 400), "\t")
	colon := max(strings.LastIndex(position, ":"), 0)
	line, _ := strconv.Atoi(strings.TrimPrefix(position[colon:], ":")) // 0 stands for unknown
	return sandbox.Place{File: position[:colon], Line: line}, variable
}

func (r *replica) beginWatching() {
	watch := r.world.setup.Watch
	switch {
	case watch == nil && r.world.setup.Preempts:
		r.process.Send(wire.New(wire.Watch, 0, int64(1), wire.Preempt))
	case watch == nil:
	case watch.Hold.Site == "" || watch.Hold.Process == r.started:
		r.process.Send(wire.New(wire.Watch, 0, int64(1), watch.Hold.Site, watch.Hold.Turn))
	}
}

// HoldWrites makes the running processes hold their next few writes for a moment each, or stop doing so.
func (w *World) HoldWrites(hold bool) {
	const turns = int64(3) // of each site
	m := wire.New(wire.Watch, 0, int64(0))
	if hold {
		m = wire.New(wire.Watch, 0, int64(1), wire.EverySite, turns)
	}
	for _, r := range w.replicas {
		r.sendSoon(m)
	}
	w.Advance(0)
}

func (r *replica) noteSharing(m wire.Message) {
	if h := r.world.history; len(h.Sharings) < maxSharings {
		first := Access{Process: r.started, Site: words.Clip(m.Text(0), 400), Turn: m.Int(1)}
		h.Sharings = append(h.Sharings, Sharing{First: first, LaterSite: words.Clip(m.Text(2), 400), At: r.world.now()})
	}
}

// hold keeps a goroutine waiting until the run is over. That is soon if it may be inside a transaction: a
// timeout would end the transaction, and with it the order that the code rightly relies on.
func (r *replica) hold(m wire.Message) {
	w := r.world
	if w.setup.Watch == nil { // see HoldWrites
		r.sendAfter(briefHold/10, wire.New(wire.Reply, m.ID))
		return
	}
	place, variable := readSite(m.Text(0))
	w.note(r, "a goroutine is held at "+variable+", line "+strconv.Itoa(place.Line))
	w.history.Disturbed = true
	open := r.openTransactions()
	w.clock.after(briefHold, firm, func() {
		if slices.ContainsFunc(r.openTransactions(), func(began int) bool { return slices.Contains(open, began) }) {
			w.halt(Halt{})
		}
	})
	w.clock.after(max(w.setup.Watch.Until-w.now(), briefHold), firm, func() { w.halt(Halt{}) })
}

// openTransactions returns the points at which they began.
func (r *replica) openTransactions() (began []int) {
	for _, session := range r.sessions {
		if session.InTransaction() {
			began = append(began, r.world.database.began[session])
		}
	}
	return began
}

func (r *replica) noteRace(m wire.Message) {
	h := r.world.history
	if h.Race != nil {
		return
	}
	touch := func(i int) Touch {
		place, variable := readSite(m.Text(i))
		return Touch{Variable: variable, Place: place, Writes: m.Int(i+1) != 0, By: h.goroutineIn(m.Text(i + 2))}
	}
	h.Race = &Race{First: touch(0), Second: touch(3)}
	second := h.Race.Second
	h.Race.Entry = r.world.record(r, Entry{Kind: NoteEntry, Text: "another goroutine touches " + second.Variable + ", line " + strconv.Itoa(second.Place.Line)})
	if r.world.setup.Watch != nil {
		r.world.halt(Halt{})
	}
}

// goroutineIn names the goroutine whose stack trace this is.
func (h *History) goroutineIn(stack string) string {
	switch origin := sandbox.OriginOf(stack); {
	case origin.Serving && origin.Request < len(h.Entries):
		return "the handler of " + h.Entries[origin.Request].Text
	case origin.InNew:
		return "New"
	case origin.Place.Line > 0:
		return "a goroutine that began at " + origin.Place.String()
	}
	return "another goroutine"
}

// longestLoop returns the loop that says it has had the most turns.
func longestLoop(sent []wire.Message) (place sandbox.Place) {
	most := int64(0)
	for _, m := range sent {
		if m.Op == wire.Looping && m.Int(1) > most {
			most = m.Int(1)
			place, _ = readSite(m.Text(0))
		}
	}
	return place
}
