// Package bridgeprobe asks a database and an HTTP server how they behave. The
// tests run it natively and in the simulation, and compare the answers.
package bridgeprobe

import (
	"context"
	"database/sql"
	"fmt"
	"io"
	"time"
)

// SQL writes one line for each question. Drivers word their errors differently, so it tells only whether there was one.
func SQL(ctx context.Context, db *sql.DB, out io.Writer) {
	p := sqlProbe{ctx, db, out}
	p.values()
	p.placeholders()
	p.statements()
	p.rows()
	p.transactions()
}

type sqlProbe struct {
	ctx context.Context
	db  *sql.DB
	out io.Writer
}

func (p sqlProbe) exec(question, query string, args ...any) {
	result, err := p.db.ExecContext(p.ctx, query, args...)
	var affected int64
	if err == nil {
		affected, err = result.RowsAffected()
	}
	fmt.Fprintf(p.out, "%s: failed %t, affected %d\n", question, err != nil, affected)
}

func (p sqlProbe) value(question, query string, args ...any) {
	var value any
	err := p.db.QueryRowContext(p.ctx, query, args...).Scan(&value)
	if at, ok := value.(time.Time); ok {
		value = at.UTC()
	}
	fmt.Fprintf(p.out, "%s: failed %t, %T %[3]v\n", question, err != nil, value)
}

func (p sqlProbe) values() {
	paris, err := time.LoadLocation("Europe/Paris")
	if err != nil {
		fmt.Fprintln(p.out, "a time zone:", err)
		return
	}
	at := time.Date(2024, time.July, 1, 12, 0, 0, 5000, paris)
	p.exec("a table", `CREATE TABLE jobs (id TEXT PRIMARY KEY, due DATETIME, seen TIMESTAMP, done BOOLEAN, body BLOB, note TEXT)`)
	p.exec("a row", `INSERT INTO jobs VALUES ('a', ?, ?, ?, ?, ?)`, at, at.Unix(), true, []byte{0, 255}, nil)
	p.value("a time", `SELECT due FROM jobs`)
	p.value("a time that SQL reads", `SELECT datetime(due) FROM jobs`)
	p.value("a time that is returned", `UPDATE jobs SET note = NULL RETURNING due`)
	p.value("an integer in a TIMESTAMP column", `SELECT seen FROM jobs`)
	p.value("a BOOLEAN", `SELECT done FROM jobs`)
	p.value("a blob", `SELECT body FROM jobs`)
	p.value("a NULL", `SELECT note FROM jobs`)
	p.value("JSON", `SELECT sum(value) FROM json_each(? -> '$.a')`, `{"a": [1, 2]}`)
}

func (p sqlProbe) placeholders() {
	p.value("$2 before $1", `SELECT $2 || $1`, "a", "b")
	p.value("?2 before ?1", `SELECT ?2 || ?1`, "a", "b")
	p.value("names", `SELECT :y || @x`, sql.Named("x", "a"), sql.Named("y", "b"))
	p.value("an argument too many", `SELECT ?`, 1, 2)
	p.value("an argument too few", `SELECT ? + ?`, 1)
}

func (p sqlProbe) statements() {
	p.exec("a second row with one key", `INSERT INTO jobs (id) VALUES ('a')`)
	p.exec("the same, ignored", `INSERT INTO jobs (id) VALUES ('a') ON CONFLICT DO NOTHING`)
	p.exec("two statements, the second failing", `INSERT INTO jobs (id) VALUES ('b'); INSERT INTO jobs (id) VALUES ('a')`)
	p.value("what the first left", `SELECT count(*) FROM jobs`)
	p.value("the journal", `PRAGMA journal_mode = WAL`)
	p.value("the wait for a lock", `PRAGMA busy_timeout = 5000`)
	for _, query := range []string{`SELECT id FROM jobs`, `SELEKT 1`, `SELECT id FROM nowhere`, `DELETE FROM jobs`} {
		statement, err := p.db.PrepareContext(p.ctx, query)
		if err == nil {
			statement.Close()
		}
		fmt.Fprintf(p.out, "preparing %s: failed %t\n", query, err != nil)
	}
	p.value("what preparing left", `SELECT count(*) FROM jobs`)
}

func (p sqlProbe) rows() {
	rows, err := p.db.QueryContext(p.ctx, `SELECT abs(column1) FROM (VALUES (1), (2), (-9223372036854775807 - 1))`)
	if err != nil {
		fmt.Fprintln(p.out, "a query whose third row fails:", err)
		return
	}
	defer rows.Close()
	for rows.Next() {
		types, _ := rows.ColumnTypes()
		fmt.Fprintln(p.out, "a row before the failure:", types[0].ScanType())
		p.exec("a write beside open rows", `UPDATE jobs SET done = 0`)
	}
	fmt.Fprintf(p.out, "after the rows: failed %t\n", rows.Err() != nil)
}

func (p sqlProbe) transactions() {
	reader, err := p.db.BeginTx(p.ctx, &sql.TxOptions{ReadOnly: true})
	if err != nil {
		fmt.Fprintln(p.out, "a read-only transaction:", err)
		return
	}
	defer reader.Rollback()
	count := func(question string) {
		var n int
		err := reader.QueryRowContext(p.ctx, `SELECT count(*) FROM jobs`).Scan(&n)
		fmt.Fprintf(p.out, "%s: failed %t, %d\n", question, err != nil, n)
	}
	count("a reader")
	p.exec("a write beside the reader", `INSERT INTO jobs (id) VALUES ('c')`)
	count("the reader again")
	_, err = reader.ExecContext(p.ctx, `DELETE FROM jobs`)
	fmt.Fprintf(p.out, "a write by the reader: failed %t\n", err != nil)
}
