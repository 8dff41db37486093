// Package store is the simulation's database: real SQLite, in memory, on the
// simulation's clock and randomness, with limits on what a statement may do.
//
// Nothing here waits. A statement that meets a lock fails with [ErrBusy], and
// the caller tries it again when it sees fit.
package store

import (
	"context"
	"crypto/rand"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/ncruces/go-sqlite3"
	_ "github.com/ncruces/go-sqlite3/vfs/mvcc" // one database in memory, whose readers block no writer
)

// Limits on the learner's use of the database.
const (
	maxDatabaseBytes   = 16 << 20
	maxValueBytes      = 1 << 20
	maxResultBytes     = 8 << 20
	maxConnectionBytes = 32 << 20
	maxTransactions    = 8 // open at once; further ones wait as if for a lock
	pageBytes          = 4096
)

// Errors that the simulation treats specially.
var (
	ErrBusy    = errors.New("database is locked")
	ErrEndless = errors.New("it ran SQL that needs too much time or memory")
	// ErrTooSlow is an [ErrEndless] that was found by the CPU's clock, and not by counting.
	ErrTooSlow = fmt.Errorf("%w", ErrEndless)

	// These say nothing about the SQL.
	ErrNoMemory = errors.New("SQLite was refused memory")
	ErrBroken   = errors.New("SQLite failed")
)

// A DB is one scenario's database.
type DB struct {
	ctx    context.Context
	uri    string
	clock  func() time.Time
	now    time.Time // which stands still during a statement
	random io.Reader

	all, idle []*connection
	calendar  *sqlite3.Conn // has SQLite's own date functions; opened on first use
	budget    budget
	interrupt func()
	worker    *worker
}

// A connection remembers what its open transaction has written to.
type connection struct {
	*sqlite3.Conn
	db       *DB
	prepared map[string]prepared
	once     bool   // the current statement must not be reused
	pragma   string // that the current statement is, if any
	written  []string
	changed  bool // by the current transaction

	alters, rollsBack bool // what the current statement does to the schema, and to the transaction
}

// Open makes a database that holds schema.
func Open(ctx context.Context, schema string, now func() time.Time, random io.Reader) (*DB, error) {
	db := &DB{ctx: ctx, uri: "file:/" + rand.Text() + "?vfs=mvcc", clock: now, random: random}
	db.budget.Context, db.interrupt = context.WithCancel(ctx)
	db.worker = startWorker(db.closeConnections)
	if _, err := db.Session().Run(&Script{SQL: schema}); err != nil {
		db.Close()
		return nil, fmt.Errorf("opening SQLite: %w", err)
	}
	return db, nil
}

// Close frees the database.
func (db *DB) Close() {
	db.interrupt()
	db.worker.stop()
}

// SlowCPU is the CPU time that slow statements have taken.
func (db *DB) SlowCPU() time.Duration { return db.worker.slowCPU }

func (db *DB) closeConnections() {
	for _, conn := range db.all {
		conn.forgetStatements()
		_ = conn.Close() // every statement has been finalised, so it cannot be busy
	}
	_ = db.calendar.Close()
}

// borrow returns a connection that is in no transaction. A real connection is
// costly, so a [Session] holds one only while it has a transaction open.
func (db *DB) borrow() (*connection, error) {
	if last := len(db.idle) - 1; last >= 0 {
		conn := db.idle[last]
		db.idle = db.idle[:last]
		return conn, nil
	}
	if len(db.all) >= maxTransactions {
		return nil, ErrBusy
	}
	raw, err := sqlite3.OpenContext(sqlite3.WithMaxMemory(db.ctx, maxConnectionBytes), db.uri)
	if err != nil {
		return nil, err
	}
	conn := &connection{Conn: raw, db: db, prepared: map[string]prepared{}}
	conn.Limit(sqlite3.LIMIT_LENGTH, maxValueBytes)
	conn.Limit(sqlite3.LIMIT_SQL_LENGTH, maxValueBytes)
	conn.Limit(sqlite3.LIMIT_LIKE_PATTERN_LENGTH, 200)
	conn.Limit(sqlite3.LIMIT_ATTACHED, 0)
	// Spilling would take the exclusive lock early, and shut readers out.
	settings := fmt.Sprintf("PRAGMA temp_store=memory; PRAGMA cache_spill=off; PRAGMA page_size=%d; PRAGMA max_page_count=%d", pageBytes, maxDatabaseBytes/pageBytes)
	if err := errors.Join(conn.Exec(settings), db.replaceFunctions(raw), conn.SetAuthorizer(conn.authorize)); err != nil {
		_ = conn.Close()
		return nil, err
	}
	conn.SetInterrupt(&db.budget)
	db.all = append(db.all, conn)
	return conn, nil
}

// authorize keeps statements inside the database, and notes what they write to.
func (c *connection) authorize(action sqlite3.AuthorizerActionCode, first, second, schema, _ string) sqlite3.AuthorizerReturnCode {
	// A pragma does its work while it is prepared, and what a change of schema does depends on the schema.
	c.once = c.once || action == sqlite3.AUTH_PRAGMA || first == "sqlite_master"
	switch action {
	case sqlite3.AUTH_ATTACH, sqlite3.AUTH_CREATE_VTABLE:
		return sqlite3.AUTH_DENY
	case sqlite3.AUTH_PRAGMA:
		c.alters = strings.EqualFold(first, "user_version") && second != ""
		c.pragma = strings.ToLower(first)
		return authorizePragma(strings.ToLower(first))
	case sqlite3.AUTH_TRANSACTION:
		c.rollsBack = first == "ROLLBACK"
	case sqlite3.AUTH_CREATE_INDEX, sqlite3.AUTH_CREATE_TRIGGER:
		c.alters = true
	case sqlite3.AUTH_ALTER_TABLE:
		c.written = append(c.written, second)
		c.alters = true
	case sqlite3.AUTH_INSERT, sqlite3.AUTH_UPDATE, sqlite3.AUTH_DELETE:
		if schema == "temp" && action == sqlite3.AUTH_INSERT {
			return sqlite3.AUTH_DENY // it would show up in whichever session borrows this connection next
		}
		c.written = append(c.written, first)
		// CREATE TABLE IF NOT EXISTS always asks to insert, and goes on to update only if the table is new.
		c.alters = c.alters || first == "sqlite_master" && action != sqlite3.AUTH_INSERT
	}
	return sqlite3.AUTH_OK
}

// authorizePragma lets through the pragmas that describe or version the schema.
// The rest tune storage that the simulation owns, and succeed without effect.
func authorizePragma(name string) sqlite3.AuthorizerReturnCode {
	switch name {
	case "user_version", "application_id", "foreign_keys", "foreign_key_list", "integrity_check", "quick_check",
		"table_info", "table_xinfo", "table_list", "index_info", "index_xinfo", "index_list":
		return sqlite3.AUTH_OK
	}
	return sqlite3.AUTH_IGNORE
}

// pretendedPragmas are the answers of a database in WAL mode, which this one behaves as.
var pretendedPragmas = map[string]driver.Value{"journal_mode": "wal", "busy_timeout": LockTimeout.Milliseconds()}

// LockTimeout is how long a statement should be let wait for a lock.
const LockTimeout = 5 * time.Second
