package sim

import (
	"database/sql/driver"
	"errors"
	"slices"
	"strings"
	"time"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/guest/wire"
	"hookdojo/internal/engine/sim/store"
)

const lockTimeout = 5 * time.Second

// A database runs the learner's statements in virtual time.
type database struct {
	world     *World
	db        *store.DB
	latency   time.Duration
	blocked   []*statement // waiting for a lock, oldest first
	summaries map[string]string
	began     map[*store.Session]int // the point at which its latest transaction began
}

type statement struct {
	call    *call
	session *store.Session
	script  store.Script
}

func (d *database) serve(r *replica, m wire.Message) {
	session := r.sessions[m.Int(0)]
	if session == nil {
		session = d.db.Session()
		r.sessions[m.Int(0)] = session
	}
	s := &statement{session: session, script: store.Script{SQL: m.Text(1)}}
	for i := 2; i+1 < len(m.Values); i += 2 {
		s.script.Args = append(s.script.Args, driver.NamedValue{Name: m.Text(i), Value: m.Values[i+1]})
	}
	site := words.Clip(s.script.SQL, 600)
	if d.summaries[site] == "" {
		d.summaries[site] = summarize(site)
	}
	entry := Entry{Text: d.summaries[site], Detail: spellOut(site, s.script.Args), Session: int(m.Int(0))}
	r.begin(m.ID, Database, site, entry, func(c *call) {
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
		d.refuse(s, errors.New("sqlite3: disk I/O error"))
		return
	}
	if !d.try(s) {
		d.blocked = append(d.blocked, s)
		s.call.wait(lockTimeout, latency, func() { d.refuse(s, store.ErrBusy) })
	}
}

func (d *database) refuse(s *statement, err error) {
	result := strings.TrimPrefix(err.Error(), "sqlite3: ")
	s.call.entry.Detail += "\n" + words.Clip(result, 300)
	for _, prefix := range []string{"SQL logic error: ", "constraint failed: "} {
		result = strings.TrimPrefix(result, prefix)
	}
	s.call.log(words.Clip(result, 80), false)
	s.call.answer(wire.Message{Err: err.Error()})
}

// try runs a statement and answers it, or reports false if it meets a lock.
func (d *database) try(s *statement) bool {
	wasInTransaction := s.session.InTransaction()
	result, err := s.session.Run(&s.script)
	if errors.Is(err, store.ErrBusy) {
		return false
	}
	if errors.Is(err, store.ErrEndless) {
		s.call.log("stopped", true)
		d.world.runaway("Your code was stopped: %v (%s).", err, s.call.entry.Text)
		return true
	}
	if wasInTransaction && !s.session.InTransaction() {
		d.wakeBlocked()
	}
	if err != nil {
		d.observe(result.Committed, len(d.world.history.Entries))
		d.refuse(s, err)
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

	reply := wire.New(wire.Reply, 0, result.Affected, result.LastID, int64(len(result.Columns)))
	for i, name := range result.Columns {
		reply.Values = append(reply.Values, name, result.Types[i])
	}
	reply.Values = append(reply.Values, result.Cells...)
	s.call.answer(reply)
	return true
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
