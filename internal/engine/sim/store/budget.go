package store

import "context"

const (
	maxStatementTicks = 20_000
	maxTotalTicks     = 1_000_000
	bytesPerTick      = 256 // of a result
)

// SQLite asks its context for an error once per row and once per 1000 steps of
// its virtual machine. A budget counts the questions, so that a query is
// stopped at the same point on every machine.
type budget struct {
	context.Context
	statement, total int
}

func (b *budget) Err() error {
	b.statement++
	b.total++
	if b.statement > maxStatementTicks || b.total > maxTotalTicks {
		return ErrEndless
	}
	return b.Context.Err()
}
