package given

import (
	"context"
	"database/sql"
)

// CreateSeen makes the table in which DoOnce remembers events.
func CreateSeen(db *sql.DB) error {
	_, err := db.Exec(`CREATE TABLE IF NOT EXISTS seen (event_id TEXT PRIMARY KEY)`)
	return err
}

// DoOnce calls work unless the event has been seen. The mark and whatever work
// writes through tx are committed together, or not at all.
func DoOnce(ctx context.Context, db *sql.DB, eventID string, work func(tx *sql.Tx) error) error {
	tx, err := db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer tx.Rollback()
	mark, err := tx.ExecContext(ctx, `INSERT INTO seen (event_id) VALUES (?) ON CONFLICT DO NOTHING`, eventID)
	if err != nil {
		return err
	}
	if inserted, err := mark.RowsAffected(); err != nil || inserted == 0 {
		return err
	}
	if err := work(tx); err != nil {
		return err
	}
	return tx.Commit()
}
