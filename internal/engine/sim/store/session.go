package store

import (
	"database/sql/driver"
	"errors"
	"fmt"
	"slices"
	"strconv"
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
func (s *Session) InTransaction() bool { return s.conn != nil }

// Run runs what is left of script.
func (s *Session) Run(script *Script) (result Result, err error) {
	defer func() {
		if recover() != nil { // how the driver reports that SQLite is out of memory
			s.conn = nil
			err = ErrEndless
		}
	}()
	if strings.Contains(script.SQL, "\x00") { // SQLite would take it for the end
		return Result{}, errors.New("sqlite3: the statement holds a NUL byte; pass such a value as an argument")
	}
	s.db.budget.start()
	if s.conn == nil {
		if s.conn, err = s.db.borrow(); err != nil {
			return Result{}, translate(err)
		}
		s.conn.SetLastInsertRowID(s.lastID)
	}
	for script.SQL != "" && err == nil {
		err = s.conn.runNext(script)
	}
	s.lastID = s.conn.LastInsertRowID()
	if s.conn.GetAutocommit() {
		s.db.idle = append(s.db.idle, s.conn)
		s.conn = nil
	}
	result = script.result
	err = translate(err)
	if !errors.Is(err, ErrBusy) {
		script.result = Result{} // a script may be kept long after its rows are needed
		s.db.budget.total += result.bytes / bytesPerTick
	}
	return result, err
}

// Rollback abandons the session's transaction, if it has one.
func (s *Session) Rollback() {
	if s.conn != nil {
		_, _ = s.Run(&Script{SQL: "ROLLBACK"}) // it fails only in a scenario that is already being stopped
	}
}

func translate(err error) error {
	switch {
	case errors.Is(err, sqlite3.BUSY):
		return ErrBusy
	case errors.Is(err, sqlite3.INTERRUPT), errors.Is(err, sqlite3.NOMEM):
		return ErrEndless
	case errors.Is(err, sqlite3.AUTH):
		return errors.New("sqlite3: not authorized: the simulation has no ATTACH, VACUUM, temporary tables or virtual tables")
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
		script.SQL = tail
		return nil
	}
	defer release()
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
	script.SQL = tail
	script.Args = script.Args[used:]
	return nil
}

// bind returns how many arguments the statement used up: a plain ? takes the
// next one, while a numbered or named one leaves them for later statements.
func bind(stmt *sqlite3.Stmt, args []driver.NamedValue) (used int, err error) {
	numbered := false
	for param := 1; param <= stmt.BindCount(); param++ {
		at := param - 1
		if name := stmt.BindName(param); name != "" {
			if number, err := strconv.Atoi(name[1:]); err == nil {
				at = number - 1
				numbered = true
			} else if named := slices.IndexFunc(args, func(arg driver.NamedValue) bool { return arg.Name == name[1:] }); named >= 0 {
				at = named
				numbered = true
			} else if at < len(args) && args[at].Name != "" {
				return 0, fmt.Errorf("sqlite3: no argument is named %s", name)
			}
		}
		if at < 0 || at >= len(args) {
			return 0, fmt.Errorf("sqlite3: the statement has %d placeholders, but %d arguments were given", stmt.BindCount(), len(args))
		}
		if err := bindValue(stmt, param, args[at].Value); err != nil {
			return 0, err
		}
	}
	if numbered {
		return 0, nil
	}
	return stmt.BindCount(), nil
}

func bindValue(stmt *sqlite3.Stmt, param int, value driver.Value) error {
	switch v := value.(type) {
	case int64:
		return stmt.BindInt64(param, v)
	case float64:
		return stmt.BindFloat(param, v)
	case string:
		return stmt.BindText(param, v)
	case []byte:
		return stmt.BindBlob(param, v)
	}
	return stmt.BindNull(param)
}

func readRows(stmt *sqlite3.Stmt, r *Result) error {
	columns := stmt.ColumnCount()
	if columns > 0 {
		r.Columns = nil
		r.Types = nil
		r.Cells = nil
	}
	for i := range columns {
		r.Columns = append(r.Columns, stmt.ColumnName(i))
		r.Types = append(r.Types, stmt.ColumnDeclType(i))
	}
	const cellOverhead = 32
	for size := 0; stmt.Step(); {
		for i := range columns {
			value, length := cell(stmt, i)
			size += cellOverhead + length
			if size > maxResultBytes {
				return fmt.Errorf("sqlite3: the result is larger than %d MiB; add a LIMIT", maxResultBytes>>20)
			}
			r.Cells = append(r.Cells, value)
			r.bytes = r.bytes + length
		}
	}
	return stmt.Err()
}

func cell(stmt *sqlite3.Stmt, i int) (value driver.Value, length int) {
	switch stmt.ColumnType(i) {
	case sqlite3.INTEGER:
		return stmt.ColumnInt64(i), 0
	case sqlite3.FLOAT:
		return stmt.ColumnFloat(i), 0
	case sqlite3.TEXT:
		text := stmt.ColumnText(i)
		return text, len(text)
	case sqlite3.BLOB:
		blob := stmt.ColumnBlob(i, []byte{})
		return blob, len(blob)
	}
	return nil, 0
}
