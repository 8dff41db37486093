package onpostgres

import (
	"context"
	"database/sql/driver"
	"errors"
	"regexp"
	"strconv"
	"sync/atomic"

	"github.com/lib/pq"
)

// A replica's connector counts its calls, and can hold one of them up.
type connector struct {
	driver.Connector
	calls atomic.Int64
	// before, if set, is given the number of each call.
	before atomic.Pointer[func(call int64)]
}

func (c *connector) step() {
	if before := c.before.Load(); before != nil {
		(*before)(c.calls.Add(1))
	}
}

// pqConn is what a connection of lib/pq can do.
type pqConn interface {
	driver.Conn
	driver.ConnBeginTx
	driver.ExecerContext
	driver.QueryerContext
}

func (c *connector) Connect(ctx context.Context) (driver.Conn, error) {
	inner, err := c.Connector.Connect(ctx)
	if err != nil {
		return nil, err
	}
	return conn{inner.(pqConn), c}, nil
}

type conn struct {
	pqConn
	of *connector
}

func (c conn) ExecContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Result, error) {
	c.of.step()
	result, err := c.pqConn.ExecContext(ctx, numbered(query), args)
	return result, inShopsWords(err)
}

func (c conn) QueryContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Rows, error) {
	c.of.step()
	rows, err := c.pqConn.QueryContext(ctx, numbered(query), args)
	return rows, inShopsWords(err)
}

func (c conn) BeginTx(ctx context.Context, opts driver.TxOptions) (driver.Tx, error) {
	inner, err := c.pqConn.BeginTx(ctx, opts)
	return tx{inner, c.of}, err
}

type tx struct {
	driver.Tx
	of *connector
}

func (t tx) Commit() error {
	t.of.step()
	return t.Tx.Commit()
}

var placeholder = regexp.MustCompile(`\?`)

// numbered writes $1 and $2 for ? and ?. It is the only change made to a handler's SQL.
func numbered(query string) string {
	n := 0
	return placeholder.ReplaceAllStringFunc(query, func(string) string {
		n++
		return "$" + strconv.Itoa(n)
	})
}

// inShopsWords lets shop.IsUniqueViolation know one.
func inShopsWords(err error) error {
	const uniqueViolation = "23505"
	if failure, ok := errors.AsType[*pq.Error](err); ok && failure.Code == uniqueViolation {
		return errors.New("UNIQUE constraint failed")
	}
	return err
}
