package store

import (
	"database/sql/driver"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/ncruces/go-sqlite3"
)

// A Session is one of the learner's database connections.
type Session struct {
	db     *DB
	conn   *connection // nil outside a transaction
	lastID int64       // what last_insert_rowid() gives, whichever connection it borrows
}

// Session returns a new session.
func (db *DB) Session() *Session { return &Session{db: db} }

// A Script is one or more statements, with their arguments. Running it uses it
// up, so after [ErrBusy] it holds exactly what is left to do.
type Script struct {
	SQL  string
	Args []driver.NamedValue

	result Result
}

// A Result is what a script did. The rows are those of its last statement that has columns.
type Result struct {
	Affected, LastID int64
	Columns, Types   []string
	Cells            []driver.Value

	Changed   bool     // it changed rows or the schema, or committed such changes
	Committed []string // the tables that may now look different to other sessions

	bytes int // of all the cells that were read
}

// Rows is how many rows the result has.
func (r Result) Rows() int { return len(r.Cells) / max(len(r.Columns), 1) }

// InTransaction reports whether the session may be holding a lock.
func (s *Session) InTransaction() bool { return s.db.worker.lost == nil && s.conn != nil }

// Writes reports whether the session holds the write lock.
func (s *Session) Writes() bool { return s.InTransaction() && s.conn.TxnState("") == sqlite3.TXN_WRITE }

// Run runs what is left of script. With an error, the result has the rows that came before it.
func (s *Session) Run(script *Script) (Result, error) {
	return s.supervised(script, (*connection).runAll)
}

// Step is [Session.Run] for only the first statement. Changed and Committed are about that one alone.
func (s *Session) Step(script *Script) (Result, error) {
	return s.supervised(script, (*connection).runNext)
}

// Prepare reports what is wrong with the first statement of sql, and runs nothing.
func (s *Session) Prepare(sql string) error {
	_, err := s.supervised(&Script{SQL: sql}, (*connection).checkFirst)
	return err
}

func (s *Session) supervised(script *Script, step func(*connection, *Script) error) (Result, error) {
	var result Result
	var err error
	now := s.db.clock()
	if lost := s.db.worker.do(s.db.ctx, func() {
		s.db.now = now
		result, err = s.run(script, step)
	}); lost != nil {
		return Result{}, lost
	}
	return result, err
}

func (s *Session) run(script *Script, step func(*connection, *Script) error) (result Result, err error) {
	if strings.Contains(script.SQL, "\x00") { // SQLite would take it for the end
		return Result{}, errors.New("sqlite3: the statement holds a NUL byte; pass such a value as an argument")
	}
	s.db.budget.statement = 0
	if s.conn == nil {
		if s.conn, err = s.db.borrow(); err != nil {
			return Result{}, translate(err)
		}
		s.conn.SetLastInsertRowID(s.lastID)
	}
	err = step(s.conn, script)
	s.lastID = s.conn.LastInsertRowID()
	if s.conn.GetAutocommit() {
		s.db.idle = append(s.db.idle, s.conn)
		s.conn = nil
	}
	result = script.result
	err = translate(err)
	switch {
	case errors.Is(err, ErrBusy):
	case err == nil && script.SQL != "":
		script.result.Changed = false
		script.result.Committed = nil
	default:
		script.result = Result{} // a script may be kept long after its rows are needed
		s.db.budget.total += result.bytes / bytesPerTick
	}
	return result, err
}

// Rollback abandons the session's transaction, if it has one.
func (s *Session) Rollback() {
	if s.InTransaction() {
		_, _ = s.Run(&Script{SQL: "ROLLBACK"}) // it fails only in a scenario that is already being stopped
	}
}

func translate(err error) error {
	switch {
	case errors.Is(err, sqlite3.BUSY_SNAPSHOT): // it read before another's commit, and no wait will mend that
		return errors.New("sqlite3: database is locked")
	case errors.Is(err, sqlite3.BUSY):
		return ErrBusy
	case errors.Is(err, sqlite3.INTERRUPT), errors.Is(err, sqlite3.NOMEM):
		return ErrEndless
	case errors.Is(err, sqlite3.AUTH):
		return errors.New("sqlite3: not authorized: the simulation has no ATTACH, VACUUM, temporary tables or virtual tables")
	}
	return err
}

func (c *connection) runAll(script *Script) (err error) {
	for script.SQL != "" && err == nil {
		err = c.runNext(script)
	}
	return err
}

// runNext runs the script's first statement, and removes it unless it fails.
func (c *connection) runNext(script *Script) error {
	if c.GetAutocommit() {
		c.written = nil
		c.changed = false
	}
	stmt, tail, release, err := c.prepare(script.SQL)
	if err != nil {
		return err
	}
	if stmt == nil { // only comments or spaces
		script.SQL = fromNextStatement(tail)
		return nil
	}
	defer release()
	// The file system would nap in real time before it said so. A change of schema may turn out to need no lock.
	if !stmt.ReadOnly() && !c.once && c.anotherWrites() {
		return sqlite3.BUSY
	}
	used, err := bind(stmt, script.Args)
	if err != nil {
		return err
	}
	r := &script.result
	before := c.TotalChanges()
	alone := c.GetAutocommit()
	if err := readRows(stmt, r); err != nil {
		_ = stmt.Reset() // it repeats err
		// A statement can fail and still keep some rows, as INSERT OR FAIL does.
		if c.TotalChanges() != before && !errors.Is(err, sqlite3.BUSY) {
			c.changed = true
			if alone {
				r.Committed = append(r.Committed, c.written...)
			}
		}
		return err
	}

	if value, ok := pretendedPragmas[c.pragma]; ok {
		r.Columns = []string{c.pragma}
		r.Types = []string{""}
		r.Cells = []driver.Value{value}
	}
	r.Affected = 0
	r.LastID = c.LastInsertRowID()
	changed := c.alters
	if c.TotalChanges() != before {
		r.Affected = c.Changes()
		changed = true
	}
	r.Changed = r.Changed || changed
	c.changed = c.changed || changed
	if c.GetAutocommit() && c.changed && !c.rollsBack {
		r.Changed = true
		r.Committed = append(r.Committed, c.written...)
	}
	script.SQL = fromNextStatement(tail)
	script.Args = script.Args[used:]
	return nil
}

func (c *connection) checkFirst(script *Script) error {
	before := len(c.written)
	stmt, _, release, err := c.prepare(script.SQL)
	if stmt != nil {
		release()
	}
	c.written = c.written[:before]
	script.SQL = ""
	return err
}

func (c *connection) anotherWrites() bool {
	return slices.ContainsFunc(c.db.all, func(other *connection) bool {
		return other != c && other.TxnState("") == sqlite3.TXN_WRITE
	})
}

var betweenStatements = regexp.MustCompile(`^(?:[\s;]+|--[^\n]*|/\*(?s:.*?)\*/)*`)

func fromNextStatement(tail string) string { return tail[len(betweenStatements.FindString(tail)):] }
