package store

import (
	"database/sql/driver"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/ncruces/go-sqlite3"
)

// replaceFunctions hides the SQL functions that read the machine's clock, time
// zone or randomness behind ones that read the simulation's.
func (db *DB) replaceFunctions(conn *sqlite3.Conn) error {
	const variadic = -1
	errs := []error{
		conn.CreateFunction("random", 0, sqlite3.INNOCUOUS, func(ctx sqlite3.Context, _ ...sqlite3.Value) {
			ctx.ResultInt64(int64(binary.LittleEndian.Uint64(db.randomBytes(8))))
		}),
		conn.CreateFunction("randomblob", 1, sqlite3.INNOCUOUS, func(ctx sqlite3.Context, args ...sqlite3.Value) {
			size := min(max(args[0].Int(), 1), maxValueBytes+1)
			db.budget.statement += size >> 14
			ctx.ResultBlob(db.randomBytes(size))
		}),
	}
	for _, f := range []struct {
		name, builtIn string
		timeAt        int // the position of the argument that may be left out to mean now
	}{
		{"date", "date", 0}, {"time", "time", 0}, {"datetime", "datetime", 0},
		{"julianday", "julianday", 0}, {"unixepoch", "unixepoch", 0},
		{"strftime", "strftime", 1}, {"timediff", "timediff", 0},
		{"current_date", "date", 0}, {"current_time", "time", 0}, {"current_timestamp", "datetime", 0},
	} {
		// Deterministic, as far as SQLite cares: the clock stands still during a statement.
		errs = append(errs, conn.CreateFunction(f.name, variadic, sqlite3.INNOCUOUS|sqlite3.DETERMINISTIC, func(ctx sqlite3.Context, args ...sqlite3.Value) {
			if err := db.callDateFunction(ctx, f.builtIn, db.withVirtualNow(args, f.timeAt)); err != nil {
				ctx.ResultError(err)
			}
		}))
	}
	return errors.Join(errs...)
}

func (db *DB) randomBytes(n int) []byte {
	buf := make([]byte, n)
	_, _ = io.ReadFull(db.random, buf) // a seeded generator never runs dry
	return buf
}

// withVirtualNow spells out every way of saying "now", and drops the
// modifiers that use the machine's time zone: the simulation's is UTC.
func (db *DB) withVirtualNow(args []sqlite3.Value, timeAt int) []driver.Value {
	now := db.now.UTC().Format("2006-01-02 15:04:05.000")
	var values []driver.Value
	for i, arg := range args {
		switch arg.Type() {
		case sqlite3.INTEGER:
			values = append(values, arg.Int64())
		case sqlite3.FLOAT:
			values = append(values, arg.Float())
		case sqlite3.NULL:
			values = append(values, nil)
		default:
			switch word := strings.ToLower(arg.Text()); {
			case i >= timeAt && word == "now":
				values = append(values, now)
			case i == timeAt && (word == "subsec" || word == "subsecond"):
				values = append(values, now, word)
			case i > timeAt && (word == "localtime" || word == "utc"):
			default:
				values = append(values, arg.Text())
			}
		}
	}
	if len(args) == timeAt {
		values = append(values, now)
	}
	return values
}

func (db *DB) callDateFunction(ctx sqlite3.Context, name string, args []driver.Value) (err error) {
	db.budget.statement++
	if db.calendar == nil {
		if db.calendar, err = sqlite3.OpenContext(sqlite3.WithMaxMemory(db.ctx, maxConnectionBytes), ":memory:"); err != nil {
			return err
		}
		db.calendar.Limit(sqlite3.LIMIT_LENGTH, maxValueBytes)
	}
	stmt, _, err := db.calendar.Prepare("SELECT " + name + "(" + strings.Join(slices.Repeat([]string{"?"}, len(args)), ",") + ")")
	if err != nil {
		return err
	}
	defer stmt.Close()
	for i, arg := range args {
		if err := bindValue(stmt, i+1, arg); err != nil {
			return err
		}
	}
	if !stmt.Step() {
		return stmt.Err()
	}
	value, _ := cell(stmt, 0)
	switch v := value.(type) {
	case int64:
		ctx.ResultInt64(v)
	case float64:
		ctx.ResultFloat(v)
	case string:
		ctx.ResultText(v)
	}
	return nil
}
