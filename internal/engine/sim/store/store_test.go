package store

import (
	"context"
	"database/sql/driver"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"pgregory.net/rapid"
)

const countForEver = "WITH RECURSIVE c(x) AS (SELECT 1 UNION ALL SELECT x+1 FROM c) "

func openSeeded(ctx context.Context, t *testing.T, seed byte) *DB {
	t.Helper()
	now := time.Date(2001, 2, 3, 4, 5, 6, 789e6, time.UTC).In(time.FixedZone("elsewhere", 3600))
	db, err := Open(ctx, "CREATE TABLE t (x UNIQUE)", func() time.Time { return now }, rand.NewChaCha8([32]byte{seed}))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(db.Close)
	return db
}

func open(t *testing.T) *DB { return openSeeded(t.Context(), t, 1) }

func script(sql string, args ...driver.Value) *Script {
	s := &Script{SQL: sql}
	for _, arg := range args {
		named, ok := arg.(driver.NamedValue)
		if !ok {
			named.Value = arg
		}
		s.Args = append(s.Args, named)
	}
	return s
}

func must(t rapid.TB, s *Session, sql string, args ...driver.Value) Result {
	t.Helper()
	result, err := s.Run(script(sql, args...))
	if err != nil {
		t.Fatalf("%s: %v", sql, err)
	}
	return result
}

func want(t *testing.T, s *Session, sql, cells string, args ...driver.Value) {
	t.Helper()
	if got := fmt.Sprint(must(t, s, sql, args...).Cells); got != "["+cells+"]" {
		t.Errorf("%s gave %s, want [%s]", sql, got, cells)
	}
}

func TestStatementsStayInsideTheDatabase(t *testing.T) {
	t.Chdir(t.TempDir())
	s := open(t).Session()
	for _, sql := range []string{
		"ATTACH 'file:out.db?vfs=os' AS other", "ATTACH ':memory:' AS other", "VACUUM INTO 'file:out.db?vfs=os'", "VACUUM",
		"CREATE TEMP TABLE u (x)", "CREATE TABLE temp.u (x)", "CREATE TEMP VIEW u AS SELECT 1",
		"CREATE TEMP TRIGGER u AFTER INSERT ON t BEGIN SELECT 1; END", "CREATE VIRTUAL TABLE u USING fts5(x)",
	} {
		if _, err := s.Run(script(sql)); err == nil || !strings.Contains(err.Error(), "the simulation has no") {
			t.Errorf("%s: got %v, want a refusal that names the limit", sql, err)
		}
	}
	if files, _ := os.ReadDir("."); len(files) > 0 {
		t.Errorf("the statements made %v", files)
	}
}

func TestPragmas(t *testing.T) {
	s := open(t).Session()
	want(t, s, "PRAGMA journal_mode=WAL", "wal")
	want(t, s, "PRAGMA user_version=3; PRAGMA user_version", "3")
	want(t, s, "SELECT name FROM pragma_table_info('t')", "x")
	must(t, s, "PRAGMA busy_timeout=5000; PRAGMA writable_schema=ON; PRAGMA journal_mode=OFF")
	want(t, s, "BEGIN; INSERT INTO t VALUES (1); ROLLBACK; SELECT count(*) FROM t", "0")
	if _, err := s.Run(script("DELETE FROM sqlite_master")); err == nil {
		t.Error("writable_schema took effect")
	}
}

func TestLimits(t *testing.T) {
	for _, c := range []struct{ sql, err string }{
		{"SELECT zeroblob(2000000) || 'x'", "too big"},
		{"SELECT randomblob(1000000000)", "too big"},
		{countForEver + "SELECT zeroblob(1000000) FROM c", "add a LIMIT"},
		{"PRAGMA max_page_count=1000000; CREATE TABLE u (x); " + countForEver + "INSERT INTO u SELECT zeroblob(1000000) FROM c LIMIT 20", "full"},
		{countForEver + "SELECT count(*) FROM c", ErrEndless.Error()},
		{countForEver + "SELECT x FROM c", ErrEndless.Error()},
		{countForEver + "SELECT max(datetime('now', x || ' seconds')) FROM c", ErrEndless.Error()},
		{countForEver + "SELECT zeroblob(900000) || x FROM c ORDER BY 1", ErrEndless.Error()},
	} {
		if _, err := open(t).Session().Run(script(c.sql)); err == nil || !strings.Contains(err.Error(), c.err) {
			t.Errorf("%s: got %v, want %q", c.sql, err, c.err)
		}
	}
}

func TestReadingWithoutEndIsStopped(t *testing.T) {
	s := open(t).Session()
	for range 2 * maxTotalTicks * bytesPerTick / 1_000_000 {
		if _, err := s.Run(script("SELECT zeroblob(1000000)")); errors.Is(err, ErrEndless) {
			return
		}
	}
	t.Error("twice the budget was read")
}

func TestCancellingStopsAQuery(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	db := openSeeded(ctx, t, 1)
	cancel()
	if _, err := db.Session().Run(script(countForEver + "SELECT count(*) FROM c")); err == nil || db.budget.statement > 10 {
		t.Errorf("got %v after %d ticks, want an error at once", err, db.budget.statement)
	}
}

func TestNowIsVirtual(t *testing.T) {
	s := open(t).Session()
	const stamp = "2001-02-03 04:05:06"
	for expression, cells := range map[string]string{
		"CURRENT_TIMESTAMP, datetime(), datetime('NOW')":                   stamp + " " + stamp + " " + stamp,
		"CURRENT_DATE, CURRENT_TIME, date(), time('now')":                  "2001-02-03 04:05:06 2001-02-03 04:05:06",
		"datetime('n' || 'ow', 'localtime'), datetime(x'6e6f77', 'utc')":   stamp + " " + stamp,
		"datetime('subsec'), datetime('now', 'subsecond')":                 stamp + ".789 " + stamp + ".789",
		"unixepoch(), strftime('%s'), strftime('%s', 'now', '+4 seconds')": "981173106 981173106 981173110",
		"date(julianday('now')), date(julianday())":                        "2001-02-03 2001-02-03",
		"timediff('now', '2001-02-03'), timediff('2001-02-03', 'now')":     "+0000-00-00 04:05:06.789 -0000-00-00 04:05:06.789",
		"strftime('now'), date(NULL), date('soon'), date(0, 'unixepoch')":  "now <nil> <nil> 1970-01-01",
	} {
		want(t, s, "SELECT "+expression, cells)
	}
	want(t, s, "SELECT datetime(?)", stamp, "now")
	want(t, s, `CREATE TABLE u (a DEFAULT CURRENT_TIMESTAMP, b DEFAULT (unixepoch()), c);
		CREATE TRIGGER stamp AFTER INSERT ON u BEGIN UPDATE u SET c = date('now'); END;
		INSERT INTO u DEFAULT VALUES; SELECT * FROM u`, stamp+" 981173106 2001-02-03")
}

func TestRandomFollowsTheSeed(t *testing.T) {
	draw := func(seed byte) []driver.Value {
		return must(t, openSeeded(t.Context(), t, seed).Session(), "SELECT random(), random(), hex(randomblob(8))").Cells
	}
	if a, again, b := draw(1), draw(1), draw(2); !slices.Equal(a, again) || a[0] == a[1] || a[0] == b[0] || a[2] == b[2] {
		t.Errorf("seed 1 gave %v and %v, seed 2 gave %v", a, again, b)
	}
}

func TestBusyScriptResumesWhereItStopped(t *testing.T) {
	for _, lock := range []string{"BEGIN IMMEDIATE", "BEGIN; DELETE FROM t"} {
		db := open(t)
		holder, waiter := db.Session(), db.Session()
		must(t, holder, lock)
		rest := script("SELECT ?; INSERT INTO t VALUES (?); INSERT INTO t VALUES (?)", "a", "b", "c")
		for range 2 {
			if result, err := waiter.Run(rest); !errors.Is(err, ErrBusy) || result.Committed != nil {
				t.Fatalf("after %s: got %+v, %v; want ErrBusy", lock, result, err)
			}
		}
		holder.Rollback()
		if result, err := waiter.Run(rest); err != nil || fmt.Sprint(result.Cells) != "[a]" {
			t.Errorf("after %s: resuming gave %+v, %v", lock, result, err)
		}
		want(t, holder, "SELECT x FROM t", "b c")
	}
}

func TestSessionsAreApart(t *testing.T) {
	db := open(t)
	a, b := db.Session(), db.Session()
	must(t, a, "INSERT INTO t VALUES ('a')")
	must(t, b, "INSERT INTO t VALUES ('b')")
	want(t, a, "SELECT last_insert_rowid()", "1")
	must(t, a, "BEGIN IMMEDIATE; DELETE FROM t")
	want(t, b, "SELECT count(*) FROM t", "2")
	if !a.InTransaction() || b.InTransaction() {
		t.Error("only the session that began is in a transaction")
	}
}

func TestChangedAndCommitted(t *testing.T) {
	s := open(t).Session()
	for _, step := range []struct {
		sql                     string
		changed, commits, fails bool // commits: the table t
	}{
		{sql: "SELECT * FROM t"},
		{sql: "DELETE FROM t WHERE x = 1"},
		{sql: "INSERT INTO t VALUES (1)", changed: true, commits: true},
		{sql: "INSERT OR IGNORE INTO t VALUES (1)"},
		{sql: "INSERT INTO t VALUES (2), (1)", fails: true},
		{sql: "INSERT OR FAIL INTO t VALUES (2), (1)", fails: true, commits: true},
		{sql: "CREATE TABLE IF NOT EXISTS t (x)"},
		{sql: "CREATE TABLE IF NOT EXISTS u (x)", changed: true},
		{sql: "CREATE INDEX IF NOT EXISTS i ON u (x)", changed: true},
		{sql: "CREATE INDEX IF NOT EXISTS i ON u (x)"},
		{sql: "CREATE VIEW IF NOT EXISTS v AS SELECT 1", changed: true},
		{sql: "CREATE VIEW IF NOT EXISTS v AS SELECT 1"},
		{sql: "CREATE TRIGGER IF NOT EXISTS g AFTER INSERT ON u BEGIN INSERT INTO t VALUES (new.x); END", changed: true},
		{sql: "CREATE TRIGGER IF NOT EXISTS g AFTER INSERT ON u BEGIN SELECT 1; END"},
		{sql: "INSERT INTO u VALUES (3)", changed: true, commits: true},
		{sql: "DROP TABLE IF EXISTS missing"},
		{sql: "PRAGMA user_version = 1", changed: true},
		{sql: "BEGIN IMMEDIATE"}, {sql: "COMMIT"},
		{sql: "BEGIN; INSERT INTO t VALUES (4)", changed: true}, {sql: "ROLLBACK"},
		{sql: "BEGIN; INSERT INTO t VALUES (4)", changed: true}, {sql: "/* undo */ rollback"},
		{sql: "BEGIN; INSERT INTO t VALUES (4)", changed: true}, {sql: "COMMIT", changed: true, commits: true},
		{sql: "SAVEPOINT p; INSERT INTO t VALUES (5)", changed: true}, {sql: "RELEASE p", changed: true, commits: true},
		{sql: "DROP TABLE t", changed: true, commits: true},
	} {
		result, err := s.Run(script(step.sql))
		if result.Changed != step.changed || slices.Contains(result.Committed, "t") != step.commits || (err != nil) != step.fails {
			t.Errorf("got Changed %v, Committed %v, error %v; want %+v", result.Changed, result.Committed, err, step)
		}
	}
}

func TestPlaceholders(t *testing.T) {
	s := open(t).Session()
	want(t, s, "SELECT ?, ?", "a b", "a", "b")
	want(t, s, "SELECT ?2, ?1, ?2", "b a b", "a", "b")
	want(t, s, "SELECT $2, $1, $2", "b a b", "a", "b")
	want(t, s, "SELECT :y, @x, $y", "b a b", driver.NamedValue{Name: "x", Value: "a"}, driver.NamedValue{Name: "y", Value: "b"})
	want(t, s, "SELECT ?; SELECT ?; -- done", "b", "a", "b")
	want(t, s, "SELECT $1; SELECT $2, $1", "b a", "a", "b")
	for _, sql := range []string{"SELECT ?, ?", "SELECT $2", "SELECT $0"} {
		if _, err := s.Run(script(sql, "a")); err == nil || !strings.Contains(err.Error(), "placeholders") {
			t.Errorf("%s with one argument: got %v", sql, err)
		}
	}
	if _, err := s.Run(script("SELECT :y", driver.NamedValue{Name: "x", Value: "a"})); err == nil {
		t.Error("the argument named x was bound to :y")
	}
}

func TestValuesSurviveStorage(t *testing.T) {
	s := open(t).Session()
	must(t, s, "CREATE TABLE u (a, b, c, d, e)")
	rapid.Check(t, func(t *rapid.T) {
		row := []driver.Value{nil, rapid.Int64().Draw(t, "int"), rapid.Float64().Draw(t, "float"), rapid.String().Draw(t, "text"), rapid.SliceOf(rapid.Byte()).Draw(t, "blob")}
		if got := must(t, s, "DELETE FROM u; INSERT INTO u VALUES (?, ?, ?, ?, ?); SELECT * FROM u", row...).Cells; !reflect.DeepEqual(got, row) {
			t.Fatalf("stored %#v, read %#v", row, got)
		}
	})
}

func TestTextAfterANulByteIsAnError(t *testing.T) {
	if _, err := open(t).Session().Run(script("SELECT 1;\x00SELECT 2")); err == nil {
		t.Error("no error")
	}
}

func TestAReaderBlocksNoWriterAndCannotWriteOverIt(t *testing.T) {
	db := open(t)
	reader, writer := db.Session(), db.Session()
	want(t, reader, "BEGIN; SELECT count(*) FROM t", "0")
	must(t, writer, "INSERT INTO t VALUES (1)")
	want(t, reader, "SELECT count(*) FROM t", "0")
	if _, err := reader.Run(script("INSERT INTO t VALUES (2)")); err == nil || errors.Is(err, ErrBusy) || !strings.Contains(err.Error(), "locked") {
		t.Errorf("a write on a stale view gave %v, want a lock error at once", err)
	}
}

func TestAStepThatCannotBeInterruptedIsLeftBehind(t *testing.T) {
	release := make(chan struct{})
	defer close(release)
	spin := func() {
		for {
			select {
			case <-release:
				return
			default:
				runtime.Gosched()
			}
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for want, ctx := range map[error]context.Context{ErrTooSlow: t.Context(), context.Canceled: cancelled} {
		w := startWorker(func() {})
		w.cpuLimit = time.Millisecond
		for _, job := range []func(){spin, func() { t.Error("a job ran beside the lost one") }} {
			if err := w.do(ctx, job); !errors.Is(err, want) {
				t.Errorf("got %v, want %v", err, want)
			}
		}
		w.stop()
	}
}

func TestOnlyOurOwnLimitOnMemoryIsTheLearners(t *testing.T) {
	for reason, want := range map[error]error{syscall.ENOMEM: ErrNoMemory, errors.New("sqlite3: out of memory"): ErrEndless, errors.New("a bug"): ErrBroken} {
		if err := catchPanic(func() { panic(reason) }); !errors.Is(err, want) {
			t.Errorf("a panic with %v gave %v, want %v", reason, err, want)
		}
	}
}
