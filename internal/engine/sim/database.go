package sim

import (
	"database/sql/driver"
	"errors"
	"fmt"
	"slices"
	"strings"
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
}

type statement struct {
	call    *call
	session *store.Session
	script  store.Script
}

// A site is a statement's text, kept once however often it runs.
type site struct{ sql, summary string }

func (d *database) siteOf(sql string) site {
	const longest = 600
	sql = words.Clip(sql, longest)
	if _, known := d.sites[sql]; !known {
		d.sites[sql] = site{sql, summarize(sql)}
	}
	return d.sites[sql]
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
	err := d.session(r, m.Int(0)).Prepare(m.Text(1))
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

func (d *database) serve(r *replica, m wire.Message) {
	session := d.session(r, m.Int(0))
	s := &statement{session: session, script: store.Script{SQL: m.Text(1)}}
	for i := 2; i+1 < len(m.Values); i += 2 {
		s.script.Args = append(s.script.Args, driver.NamedValue{Name: m.Text(i), Value: m.Values[i+1]})
	}
	at := d.siteOf(s.script.SQL)
	entry := Entry{Text: at.summary, Detail: spellOut(at.sql, s.script.Args), Session: int(m.Int(0))}
	r.begin(m, Database, at.sql, entry, func(c *call) {
		s.call = c
		if !session.InTransaction() {
			d.began[session] = c.point
		}
		d.world.history.Points[c.point].Unit = d.began[session]
		c.onEnd = func() { d.blocked = slices.DeleteFunc(d.blocked, func(other *statement) bool { return other == s }) }
		c.wait(d.latency, latency, func() { d.arrive(s) })
	})
}

func (d *database) arrive(s *statement) {
	if s.call.broken() && s.call.entry.Text != "ROLLBACK" {
		d.refuse(s, store.Result{}, errors.New("sqlite3: disk I/O error"))
		return
	}
	if !d.try(s) {
		d.blocked = append(d.blocked, s)
		s.call.wait(store.LockTimeout, latency, func() { d.refuse(s, store.Result{}, store.ErrBusy) })
	}
}

// refuse fails a statement, after whatever rows it has produced.
func (d *database) refuse(s *statement, partial store.Result, err error) {
	result := strings.TrimPrefix(err.Error(), "sqlite3: ")
	s.call.entry.Detail += "\n" + words.Clip(result, 300)
	for _, prefix := range []string{"SQL logic error: ", "constraint failed: "} {
		result = strings.TrimPrefix(result, prefix)
	}
	s.call.log(words.Clip(result, 80), false)
	reply := replyWith(partial)
	reply.Err = err.Error()
	s.call.answer(reply)
}

// try runs a statement and answers it, or reports false if it meets a lock.
func (d *database) try(s *statement) bool {
	wasInTransaction := s.session.InTransaction()
	result, err := s.session.Run(&s.script)
	if errors.Is(err, store.ErrBusy) {
		return false
	}
	if d.endsRun(err, s.call.entry.Text) {
		s.call.log("stopped", true)
		return true
	}
	if wasInTransaction && !s.session.InTransaction() {
		d.wakeBlocked()
	}
	if err != nil {
		d.observe(result.Committed, len(d.world.history.Entries))
		d.refuse(s, result, err)
		return true
	}

	rows := max(result.Rows(), int(result.Affected))
	d.world.history.Points[s.call.point].Empty = rows == 0
	d.world.history.Points[s.call.point].Pending = s.session.InTransaction()
	outcome := ""
	if verb, _, _ := strings.Cut(s.call.entry.Text, " "); slices.Contains([]string{"SELECT", "INSERT", "UPDATE", "DELETE", "REPLACE", "WITH"}, verb) {
		outcome = words.Count(rows, "row")
	}
	if len(result.Cells) == 1 && !result.Changed {
		// For a count or an EXISTS, "1 row" would say the opposite of what it means.
		if n, ok := result.Cells[0].(int64); ok && n == 0 {
			outcome = "0"
		}
	}
	if result.Changed {
		d.world.sawWrite()
		s.call.wrote()
	}
	d.observe(result.Committed, s.call.log(outcome, result.Changed))
	s.call.answer(replyWith(result))
	return true
}

func replyWith(result store.Result) wire.Message {
	reply := wire.New(wire.Reply, 0, result.Affected, result.LastID, int64(len(result.Columns)))
	for i, name := range result.Columns {
		reply.Values = append(reply.Values, name, result.Types[i])
	}
	reply.Values = append(reply.Values, result.Cells...)
	return reply
}

// release ends a session whose connection was closed or whose process is gone.
func (d *database) release(session *store.Session) {
	if session.InTransaction() {
		session.Rollback()
		d.wakeBlocked()
	}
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
