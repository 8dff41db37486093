// Package leader has no claims on rows. The replicas elect one leader, which
// alone sends, and any database error ends the process for its supervisor to restart.
package leader

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"log"
	"net/http"
	"time"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	if _, err := env.DB.Exec(`
		CREATE TABLE IF NOT EXISTS receipts (event_id TEXT, order_id TEXT, email TEXT, tries INTEGER DEFAULT 0, due INTEGER DEFAULT 0);
		CREATE TABLE IF NOT EXISTS leader AS SELECT '' AS name, 0 AS until`); err != nil {
		return nil, err
	}
	go func() {
		me := rand.Text()
		for range time.Tick(2 * time.Second) {
			if err := lead(env, me); err != nil && !errors.Is(err, sql.ErrNoRows) {
				log.Fatal(err)
			}
		}
	}()
	return given.QueueReceipts(env)
}

func lead(env shop.Env, me string) error {
	ctx := context.Background()
	if err := env.DB.QueryRow(`UPDATE leader SET name = ?1, until = unixepoch() + 90 WHERE name = ?1 OR until < unixepoch() RETURNING name`, me).Scan(&me); err != nil {
		return err
	}
	var r shop.Receipt
	var tries int
	if err := env.DB.QueryRow(`SELECT event_id, order_id, email, tries FROM receipts WHERE due <= unixepoch()`).
		Scan(&r.IdempotencyKey, &r.OrderID, &r.To, &tries); err != nil {
		return err
	}
	next := `DELETE FROM receipts WHERE event_id = ?`
	if sendErr := env.Mail.Send(ctx, r); sendErr != nil && tries < 6 {
		next = `UPDATE receipts SET tries = tries + 1, due = unixepoch() + 10 * (1 << 2 * tries) WHERE event_id = ?`
	} else if sendErr != nil {
		if err := shop.DeadLetter(ctx, env.DB, r.IdempotencyKey, sendErr.Error()); err != nil {
			return err
		}
	}
	_, err := env.DB.Exec(next, r.IdempotencyKey)
	return err
}
