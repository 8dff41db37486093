//go:build wasip1

package bridge

import (
	"cmp"
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"io"
	"reflect"
	"strings"
	"time"

	"hookdojo/internal/engine/guest/wire"
)

// timeFormat sorts as text, and SQLite's date functions read it.
const timeFormat = "2006-01-02 15:04:05.999999999-07:00"

// A connector is a database/sql driver whose statements run on the host.
type connector struct{ *link }

func (c connector) Driver() driver.Driver { return c }

func (c connector) Open(string) (driver.Conn, error) { return &conn{c.link, c.nextID()}, nil }

func (c connector) Connect(context.Context) (driver.Conn, error) { return c.Open("") }

type conn struct {
	*link
	id int64
}

func (c *conn) run(ctx context.Context, query string, args []driver.NamedValue) (wire.Message, error) {
	values := append(make([]driver.Value, 0, 2+2*len(args)), c.id, query)
	for _, arg := range args {
		values = append(values, arg.Name, storable(arg.Value))
	}
	return c.call(ctx, wire.SQL, values...)
}

func storable(value driver.Value) driver.Value {
	switch v := value.(type) {
	case bool:
		if v {
			return int64(1)
		}
		return int64(0)
	case time.Time:
		return v.UTC().Format(timeFormat)
	case []byte:
		if v == nil {
			return nil
		}
	}
	return value
}

func (c *conn) ExecContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Result, error) {
	reply, err := c.run(ctx, query, args)
	return result(reply), err
}

func (c *conn) QueryContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Rows, error) {
	reply, err := c.run(ctx, query, args)
	const firstColumn = 3
	if err != nil && reply.Int(2) == 0 {
		return nil, err
	}
	r := &rows{end: cmp.Or(err, io.EOF)}
	for i := range int(reply.Int(2)) {
		r.names = append(r.names, reply.Text(firstColumn+2*i))
		r.types = append(r.types, strings.ToUpper(reply.Text(firstColumn+2*i+1)))
	}
	r.cells = reply.Values[firstColumn+2*len(r.names):]
	c.countOpenRows(query, 1)
	r.close = func() { c.countOpenRows(query, -1) }
	return r, nil
}

// countOpenRows tells the simulation when one query has left many sets of rows open.
func (l *link) countOpenRows(query string, change int) {
	const many = 10
	l.mu.Lock()
	defer l.mu.Unlock()
	l.openRows[query] += change
	switch open := l.openRows[query]; {
	case open == 0:
		delete(l.openRows, query)
	case open == many && change > 0:
		send(wire.New(wire.RowsLeaked, 0, query))
	}
}

func (c *conn) BeginTx(ctx context.Context, opts driver.TxOptions) (driver.Tx, error) {
	begin := "BEGIN IMMEDIATE"
	switch level := sql.IsolationLevel(opts.Isolation); {
	case level >= sql.LevelRepeatableRead && opts.ReadOnly:
		begin = "BEGIN ISOLATION LEVEL SERIALIZABLE READ ONLY"
	case opts.ReadOnly:
		begin = "BEGIN"
	case level >= sql.LevelSerializable:
		begin = "BEGIN ISOLATION LEVEL SERIALIZABLE"
	case level >= sql.LevelRepeatableRead:
		begin = "BEGIN ISOLATION LEVEL REPEATABLE READ"
	}
	_, err := c.run(ctx, begin, nil)
	return c, err
}

func (c *conn) Begin() (driver.Tx, error) { return c.BeginTx(context.Background(), driver.TxOptions{}) }

func (c *conn) Commit() error {
	_, err := c.run(context.Background(), "COMMIT", nil)
	if err != nil {
		// database/sql reuses the connection, so its transaction must not stay open.
		_ = c.Rollback()
	}
	return err
}

func (c *conn) Rollback() error {
	_, err := c.run(context.Background(), "ROLLBACK", nil)
	return err
}

func (c *conn) Prepare(query string) (driver.Stmt, error) {
	if _, err := c.call(context.Background(), wire.Prepare, c.id, query); err != nil {
		return nil, err
	}
	return statement{c, query}, nil
}

func (c *conn) Close() error {
	send(wire.New(wire.Release, c.id))
	return nil
}

type statement struct {
	conn  *conn
	query string
}

var errSuperseded = errors.New("database/sql calls the method that takes a context")

func (s statement) Close() error                               { return nil }
func (s statement) NumInput() int                              { return -1 }
func (s statement) Exec([]driver.Value) (driver.Result, error) { return nil, errSuperseded }
func (s statement) Query([]driver.Value) (driver.Rows, error)  { return nil, errSuperseded }

func (s statement) ExecContext(ctx context.Context, args []driver.NamedValue) (driver.Result, error) {
	return s.conn.ExecContext(ctx, s.query, args)
}

func (s statement) QueryContext(ctx context.Context, args []driver.NamedValue) (driver.Rows, error) {
	return s.conn.QueryContext(ctx, s.query, args)
}

type result wire.Message

func (r result) RowsAffected() (int64, error) { return wire.Message(r).Int(0), nil }

func (r result) LastInsertId() (int64, error) {
	send(wire.New(wire.RowIDUsed, 0))
	return wire.Message(r).Int(1), nil
}

type rows struct {
	names, types []string
	cells        []driver.Value
	close        func()
	current      []driver.Value
	end          error // what follows the last row
}

func (r *rows) Columns() []string                       { return r.names }
func (r *rows) ColumnTypeDatabaseTypeName(i int) string { return r.types[i] }

func (r *rows) Close() error {
	r.close()
	return nil
}

// ColumnTypeScanType goes by the row at hand, since in SQLite each value has its own type.
func (r *rows) ColumnTypeScanType(i int) reflect.Type {
	row := r.current
	if row == nil {
		row = r.cells
	}
	if i >= len(row) || row[i] == nil {
		return reflect.TypeFor[any]()
	}
	return reflect.TypeOf(row[i])
}

func (r *rows) Next(dest []driver.Value) error {
	if len(r.cells) == 0 {
		return r.end
	}
	r.cells = r.cells[copy(dest, r.cells):]
	r.current = dest
	for i, cell := range dest {
		text, ok := cell.(string)
		if ok && (strings.HasPrefix(r.types[i], "DATE") || strings.HasPrefix(r.types[i], "TIMESTAMP")) {
			dest[i] = timeOrText(text)
		}
	}
	return nil
}

// timeOrText reads a column declared as a time, as the common SQLite drivers do.
func timeOrText(text string) driver.Value {
	for _, layout := range []string{timeFormat, time.DateTime, time.RFC3339, time.DateOnly} {
		if t, err := time.Parse(layout, text); err == nil {
			return t.UTC()
		}
	}
	return text
}
