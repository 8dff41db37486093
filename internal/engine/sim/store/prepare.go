package store

import (
	"slices"

	"github.com/ncruces/go-sqlite3"
)

const maxPrepared, maxPreparedText = 64, 2000

// A prepared statement is kept for reuse, since a worker polls with the same
// few. It remembers what the authorizer saw, which is asked only once.
type prepared struct {
	*sqlite3.Stmt
	writes    []string
	rollsBack bool
}

// prepare returns the first statement of sql, and a function to call when done with it.
func (c *connection) prepare(sql string) (stmt *sqlite3.Stmt, tail string, release func(), err error) {
	c.alters = false
	c.rollsBack = false
	c.once = false
	c.pragma = ""
	p, ok := c.prepared[sql]
	if ok {
		c.written = append(c.written, p.writes...)
		c.rollsBack = p.rollsBack
	} else {
		before := len(c.written)
		if stmt, tail, err = c.Prepare(sql); err != nil || stmt == nil {
			return nil, tail, nil, err
		}
		if c.once || c.alters || tail != "" || len(c.prepared) >= maxPrepared || len(sql) > maxPreparedText {
			return stmt, tail, func() { _ = stmt.Close() }, nil // it can only repeat the last step's error
		}
		p = prepared{stmt, slices.Clone(c.written[before:]), c.rollsBack}
		c.prepared[sql] = p
	}
	return p.Stmt, "", func() {
		_ = p.Reset()
		_ = p.ClearBindings()
	}, nil
}

func (c *connection) forgetStatements() {
	defer func() { _ = recover() }() // a connection that ran out of memory cannot be tidied, only closed
	for _, p := range c.prepared {
		_ = p.Close()
	}
}
