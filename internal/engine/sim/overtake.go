package sim

import (
	"database/sql/driver"
	"errors"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"hookdojo/internal/engine/sim/store"
)

var (
	// A trigger hides what an insert does, and a row that is put back gets another rowid.
	barsOvertaking = regexp.MustCompile(`(?i)\bTRIGGER\b|last_insert_rowid|\bON\s+CONFLICT\s+REPLACE\b`)
	insertsQuery   = regexp.MustCompile(`(?is)^(\s*INSERT\s+INTO\s+\S+\s*(?:\([^)]*\))?\s*)(SELECT\b.*?)(\s+RETURNING\b[^?$]*)?$`)
)

// takeLock opens a real transaction for tx, with its inserts in place.
func (d *database) takeLock(session *store.Session, tx *looseTx) error {
	if session.InTransaction() {
		return nil
	}
	_, err := session.Run(&store.Script{SQL: "BEGIN IMMEDIATE"})
	if errors.Is(err, store.ErrBusy) && d.overtake() {
		_, err = session.Run(&store.Script{SQL: "BEGIN IMMEDIATE"})
	}
	if err != nil {
		return err
	}
	d.putBack(session, tx)
	return nil
}

// putBack runs the inserts of tx again, and drops the run unless they do what they did.
func (d *database) putBack(session *store.Session, tx *looseTx) {
	for _, earlier := range tx.inserts {
		result, err := session.Run(&earlier.script)
		if err != nil || result.Affected != earlier.result.Affected || !reflect.DeepEqual(result.Cells, earlier.result.Cells) {
			d.world.halt(Halt{})
		}
	}
}

// tryOvertaken drops the run if what a session has just written would have had to wait
// for an overtaken insert. It is tried at once, since the session may yet delete its row.
func (d *database) tryOvertaken(writer *store.Session) {
	for session, tx := range d.loose {
		if session != writer && !session.InTransaction() && len(tx.inserts) > 0 {
			// Neither can fail, as the writer has just had the lock.
			_, _ = writer.Run(&store.Script{SQL: "SAVEPOINT overtaken"})
			d.putBack(writer, tx)
			_, _ = writer.Run(&store.Script{SQL: "ROLLBACK TO overtaken; RELEASE overtaken"})
		}
	}
}

// overtake frees the lock if its holder has only inserted, and reports whether it did.
func (d *database) overtake() bool {
	if d.neverOvertake || d.world.now() >= d.world.stalledUntil {
		return false
	}
	for session, tx := range d.loose { // at most one has the lock
		if session.InTransaction() && !tx.firm {
			session.Rollback()
			return true
		}
	}
	return false
}

// withRowsSpeltOut turns INSERT ... SELECT ... WHERE NOT EXISTS into the rows that it finds now, which is when Postgres would decide.
func withRowsSpeltOut(s *statement) store.Script {
	parts := insertsQuery.FindStringSubmatch(s.script.SQL)
	if parts == nil {
		return s.script
	}
	found, err := s.session.Run(&store.Script{SQL: parts[2], Args: s.script.Args})
	if err != nil || found.Rows() == 0 {
		return s.script
	}
	row := "(" + strings.Join(slices.Repeat([]string{"?"}, len(found.Columns)), ", ") + ")"
	script := store.Script{SQL: parts[1] + " VALUES " + strings.Join(slices.Repeat([]string{row}, found.Rows()), ", ") + parts[3]}
	for _, cell := range found.Cells {
		script.Args = append(script.Args, driver.NamedValue{Value: cell})
	}
	return script
}

// An insert is a statement that can be run again, and what it must then give.
type insert struct {
	script store.Script
	result store.Result
}
