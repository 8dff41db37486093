// Package projection only appends changes to a log. Every five seconds, one
// statement derives all the statuses from it again.
package projection

import (
	"context"
	"log"
	"net/http"
	"time"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	if _, err := env.DB.Exec(`CREATE TABLE IF NOT EXISTS changes (id TEXT, version INTEGER, status TEXT)`); err != nil {
		return nil, err
	}
	var project func()
	project = func() {
		if _, err := env.DB.Exec(`REPLACE INTO subscriptions (id, status)
			SELECT id, status FROM (SELECT id, status, max(version) FROM changes GROUP BY id)`); err != nil {
			log.Print(err)
		}
		time.AfterFunc(5*time.Second, project)
	}
	project()
	return given.OnSubscription(env, func(ctx context.Context, event given.SubscriptionEvent) error {
		sub := event.Data.Object
		_, err := env.DB.ExecContext(ctx, `INSERT INTO changes VALUES (?, ?, ?)`, sub.ID, sub.Version, sub.Status)
		return err
	})
}
