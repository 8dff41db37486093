package sim

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"hookdojo/internal/engine/sim/store"
)

// This file is Setup.ReadCommitted: it has SQLite give histories that Postgres
// could give at its default level. It cannot give all of those.
//
// A transaction takes SQLite's one write lock only once it has changed or locked a
// row. Until then its reads see whatever is committed. If all that it has done is
// to insert, it can still be overtaken during a stall: its rows are taken out, and
// put back when it goes on. If they then clash with the other's, Postgres would
// have made the other wait, and the run is dropped.

// A looseTx is a transaction under these rules.
type looseTx struct {
	inserts []insert
	firm    bool     // it has updated or locked a row, so nothing overtakes it
	keys    []string // of its advisory locks
	aborted bool

	repeatable bool
	snapshot   int // how many commits there had been at its first statement, or -1
}

// A glimpse is what a SELECT ... FOR UPDATE found before it had to wait.
type glimpse struct {
	result   store.Result
	rewrites int // of its table, by then
}

var (
	errSerialization   = errors.New("could not serialize access due to concurrent update")
	errAborted         = errors.New("current transaction is aborted, commands ignored until end of transaction block")
	errLockedAggregate = errors.New("FOR UPDATE is not allowed with aggregate functions")
)

var (
	plainBegin   = regexp.MustCompile(`(?i)^\s*BEGIN(?:\s+(?:DEFERRED|IMMEDIATE|EXCLUSIVE))?(?:\s+TRANSACTION)?[\s;]*$`)
	plainEnd     = regexp.MustCompile(`(?i)^\s*(?:COMMIT|END|(ROLLBACK))(?:\s+TRANSACTION)?[\s;]*$`)
	rollsBack    = regexp.MustCompile(`(?i)^\s*ROLLBACK\b`)
	manyAtOnce   = regexp.MustCompile(`;\s*\S`)
	replacesRows = regexp.MustCompile(`(?i)\bDO\s+UPDATE\b|\bREPLACE\b`)
)

// step runs the next statement of a call.
func (d *database) step(s *statement) (store.Result, error) {
	if s.locks == lockAggregate {
		return store.Result{}, errLockedAggregate
	}
	tx := d.loose[s.session]
	if !d.world.setup.ReadCommitted && tx == nil {
		return s.session.Step(&s.script)
	}
	d.neverOvertake = d.neverOvertake || barsOvertaking.MatchString(s.script.SQL)
	switch end := plainEnd.FindStringSubmatch(s.script.SQL); {
	case tx == nil && s.locks != lockAll && !s.session.InTransaction() && plainBegin.MatchString(s.script.SQL):
		d.loose[s.session] = &looseTx{repeatable: s.locks == repeatableRead, snapshot: -1}
	case tx == nil:
		return d.stepAlone(s)
	case tx.aborted && !rollsBack.MatchString(s.script.SQL):
		if end != nil {
			d.release(s.session)
		}
		return store.Result{}, errAborted
	case end != nil && (end[1] != "" || tx.holdsNothing()):
		d.release(s.session)
	case s.locks == lockKey:
		return d.lockKey(s, tx)
	default:
		return d.stepLoosely(s, tx, end != nil)
	}
	s.script.SQL = ""
	return store.Result{}, nil
}

func (tx *looseTx) holdsNothing() bool { return !tx.firm && len(tx.inserts) == 0 }

// stepAlone runs a statement outside any loose transaction.
func (d *database) stepAlone(s *statement) (store.Result, error) {
	result, err := s.session.Step(&s.script)
	if errors.Is(err, store.ErrBusy) && d.overtake() {
		result, err = s.session.Step(&s.script)
	}
	d.noteChange(s, result)
	return result, err
}

func (d *database) stepLoosely(s *statement, tx *looseTx, commits bool) (store.Result, error) {
	verb, _, _ := strings.Cut(s.call.entry.Text, " ")
	single := !manyAtOnce.MatchString(s.script.SQL)
	reads := single && (verb == "SELECT" || verb == "LOCK")
	inserts := single && verb == "INSERT" && !replacesRows.MatchString(s.script.SQL)
	if tx.snapshot < 0 {
		tx.snapshot = d.commits
	}
	if reads && s.locks == noLocking && tx.holdsNothing() && !d.outdates(tx) {
		return s.session.Step(&s.script)
	}
	if reads && s.locks == lockRows && tx.holdsNothing() && !d.outdates(tx) {
		return d.lockRows(s, tx)
	}
	if err := d.takeLock(s.session, tx); err != nil {
		return store.Result{}, err
	}
	defer func() {
		if tx.holdsNothing() {
			s.session.Rollback()
		}
	}()
	if d.outdates(tx) && !inserts && !commits {
		return store.Result{}, errSerialization
	}
	again := s.script
	if inserts {
		again = withRowsSpeltOut(s)
	}
	result, err := s.session.Step(&s.script)
	d.noteChange(s, result)
	tx.aborted = d.world.setup.ErrorsAbort && err != nil && strings.Contains(err.Error(), "UNIQUE constraint failed")
	switch {
	case !s.session.InTransaction():
		delete(d.loose, s.session)
	case err != nil:
	case reads:
		tx.firm = tx.firm || s.locks == lockAll || s.locks == lockRows && result.Rows() > 0
	case inserts && result.Affected > 0:
		tx.inserts = append(tx.inserts, insert{again, result})
	case !single || result.Affected > 0 || !inserts && verb != "UPDATE" && verb != "DELETE":
		tx.firm = true
	}
	return result, err
}

// lockRows is a SELECT ... FOR UPDATE. It locks only the rows that it finds, and after a wait it sees their changes, but no new row.
func (d *database) lockRows(s *statement, tx *looseTx) (store.Result, error) {
	if s.glimpse == nil || s.glimpse.rewrites != d.rewrites[tableOf(s)] {
		query := s.script
		found, err := s.session.Run(&query)
		if err != nil {
			return found, err
		}
		s.glimpse = &glimpse{found, d.rewrites[tableOf(s)]}
	}
	if s.glimpse.result.Rows() > 0 {
		if err := d.takeLock(s.session, tx); err != nil {
			return store.Result{}, err
		}
		tx.firm = true
	}
	s.script.SQL = ""
	return s.glimpse.result, nil
}

// lockKey takes an advisory lock, which keeps out only those who ask for the same key.
func (d *database) lockKey(s *statement, tx *looseTx) (store.Result, error) {
	query := s.script
	result, err := s.session.Run(&query)
	if err != nil {
		return result, err
	}
	key := fmt.Sprint(result.Cells)
	for _, other := range d.loose {
		if other != tx && slices.Contains(other.keys, key) {
			return store.Result{}, store.ErrBusy
		}
	}
	if tx.snapshot < 0 {
		tx.snapshot = d.commits
	}
	tx.keys = append(tx.keys, key)
	s.script.SQL = ""
	return result, nil
}

// outdates reports whether a repeatable read could no longer be given its snapshot. Postgres may refuse any such transaction.
func (d *database) outdates(tx *looseTx) bool { return tx.repeatable && tx.snapshot != d.commits }

func tableOf(s *statement) string {
	return strings.ToLower(s.call.entry.Text[strings.LastIndex(s.call.entry.Text, " ")+1:])
}

// noteChange counts commits, and changes to rows that were there.
func (d *database) noteChange(s *statement, result store.Result) {
	if len(result.Committed) > 0 {
		d.commits++
	}
	onlyInserts := strings.HasPrefix(s.call.entry.Text, "INSERT") && !replacesRows.MatchString(s.call.entry.Detail)
	if result.Affected > 0 && !onlyInserts {
		d.rewritten[s.session] = append(d.rewritten[s.session], tableOf(s))
	}
	if !s.session.InTransaction() {
		for _, table := range d.rewritten[s.session] {
			d.rewrites[table]++
		}
		delete(d.rewritten, s.session)
	}
	if result.Affected > 0 {
		d.tryOvertaken(s.session)
	}
}
