package sim

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/guest/wire"
	"hookdojo/internal/engine/sandbox"
	"hookdojo/internal/engine/sim/store"
)

// A database runs the learner's statements in virtual time.
type database struct {
	world   *World
	db      *store.DB
	latency time.Duration
	blocked []*statement // waiting for a lock, oldest first
	sites   map[string]site
	began   map[*store.Session]int // the point at which its latest transaction began

	transactions map[*store.Session]*Transaction // that are open

	// For Setup.ReadCommitted.
	loose         map[*store.Session]*looseTx
	rewrites      map[string]int              // how often committed work has changed or removed rows of each table
	rewritten     map[*store.Session][]string // the tables whose count its commit will raise
	commits       int
	neverOvertake bool
}

// A site is a statement's text, kept once however often it runs.
type site struct {
	sql, summary string
	translated   string
	locks        locking
}

func (d *database) siteOf(sql string) site {
	const longest = 600
	key := words.Clip(sql, longest)
	at, known := d.sites[key]
	if !known {
		at = site{sql: key, summary: summarize(key)}
		at.translated, at.locks = translate(key)
		d.sites[key] = at
	}
	if key != sql {
		at.translated, at.locks = translate(sql)
	}
	return at
}

func (d *database) session(r *replica, id int64) *store.Session {
	if r.sessions[id] == nil {
		r.sessions[id] = d.db.Session()
	}
	return r.sessions[id]
}

// prepare takes no time, and no fault strikes it: the statement will meet those when it runs.
func (d *database) prepare(r *replica, m wire.Message) {
	reply := wire.New(wire.Reply, m.ID)
	err := d.session(r, m.Int(0)).Prepare(d.siteOf(m.Text(1)).translated)
	if d.endsRun(err, summarize(m.Text(1))) {
		return
	}
	if err != nil && !errors.Is(err, store.ErrBusy) {
		reply.Err = words.Clip(err.Error(), 1000)
	}
	r.sendSoon(reply)
}

// endsRun stops the run, and reports true, if err is more than a statement's failure.
func (d *database) endsRun(err error, statement string) bool {
	switch {
	case errors.Is(err, store.ErrEndless):
		d.world.halt(Halt{Reason: fmt.Sprintf("Your code was stopped: %v (%s).", err, statement), Runaway: true, ByClock: errors.Is(err, store.ErrTooSlow)})
	case errors.Is(err, store.ErrNoMemory), errors.Is(err, store.ErrBroken):
		d.world.giveUp(explainStore(err))
	default:
		return false
	}
	return true
}

func explainStore(err error) error {
	if errors.Is(err, store.ErrNoMemory) {
		return sandbox.Shortage(err)
	}
	return err
}

// release rolls back whatever a session has open, as when its connection is closed or its process is gone.
func (d *database) release(session *store.Session) {
	if !d.inTransaction(session) {
		return
	}
	delete(d.loose, session)
	session.Rollback()
	d.track(session, 0)
	d.wakeBlocked()
}

func (d *database) wakeBlocked() {
	if len(d.blocked) == 0 {
		return
	}
	d.world.clock.after(0, latency, func() {
		for _, s := range slices.Clone(d.blocked) {
			if d.world.running() && slices.Contains(d.blocked, s) {
				d.try(s)
			}
		}
	})
}
