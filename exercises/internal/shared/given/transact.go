package given

import (
	"context"
	"database/sql"
)

// Transact runs statements so that all of them take effect, or none.
func Transact(ctx context.Context, db *sql.DB, statements func(*sql.Tx) error) error {
	tx, err := db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer tx.Rollback()
	if err := statements(tx); err != nil {
		return err
	}
	return tx.Commit()
}
