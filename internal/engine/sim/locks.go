package sim

import (
	"time"

	"hookdojo/internal/engine/sandbox"
	"hookdojo/internal/engine/sim/store"
)

// A Transaction is one that held the write lock, or may have.
type Transaction struct {
	Replica                int
	Began, LastUsed, Ended time.Duration
	Open                   bool
}

// A LockWait is a statement's long wait for the write lock, which no stall brought about.
type LockWait struct {
	Statement  string
	Replica    int
	From, To   time.Duration
	Holder     *Transaction
	HolderUsed time.Duration // the last time before the wait
	Entry      int           // of its end
}

// A Blockage is where a request, or New, was waiting when its time ran out.
type Blockage struct {
	sandbox.Wait
	InTransaction bool // its process had one open
}

// maxLockWaits is plenty to find a cause in.
const maxLockWaits = 1000

// track follows a session's transaction, after anything that may have begun or ended it.
func (d *database) track(session *store.Session, replica int) {
	now := d.world.now()
	switch tx := d.transactions[session]; {
	case tx == nil && session.InTransaction():
		d.transactions[session] = &Transaction{Replica: replica, Began: now, LastUsed: now, Open: true}
	case tx == nil:
	case session.InTransaction():
		tx.LastUsed = now
	default:
		tx.Ended = now
		tx.Open = false
		delete(d.transactions, session)
	}
}

// noteWait records that s has met the lock, and returns what to call when its wait is over.
func (d *database) noteWait(s *statement) (over func()) {
	wait := &LockWait{Statement: s.call.entry.Text, Replica: s.call.replica.index, From: d.world.now()}
	for session, tx := range d.transactions {
		if session.Writes() {
			wait.Holder = tx
			wait.HolderUsed = tx.LastUsed
		}
	}
	return func() {
		const noticeable = 2 * time.Second
		wait.To = d.world.now()
		wait.Entry = len(d.world.history.Entries) - 1
		if h := d.world.history; wait.Holder != nil && wait.To-max(wait.From, d.world.stalledUntil) >= noticeable && len(h.LockWaits) < maxLockWaits {
			h.LockWaits = append(h.LockWaits, *wait)
		}
	}
}
