package given

import (
	"context"
	"encoding/json"
	"log"
	"time"

	"hookdojo/internal/engine/guest/shop"
)

// Reconcile passes every event in the provider's list to apply, now and every
// five minutes. It never returns. An event can be passed more than once.
func Reconcile(env shop.Env, apply func(ctx context.Context, body []byte) error) {
	for {
		if err := catchUp(context.Background(), env, apply); err != nil {
			log.Printf("catching up: %v", err) // the next round starts from the same place
		}
		time.Sleep(5 * time.Minute)
	}
}

// CreateCursor makes the table in which Reconcile keeps its place.
func CreateCursor(env shop.Env) error {
	_, err := env.DB.Exec(`CREATE TABLE IF NOT EXISTS catch_up AS SELECT '' AS last_id`)
	return err
}

func catchUp(ctx context.Context, env shop.Env, apply func(context.Context, []byte) error) error {
	// Only this function moves the cursor. A delivery says nothing about the events before it.
	var last struct {
		ID string `json:"id"`
	}
	if err := env.DB.QueryRowContext(ctx, `SELECT last_id FROM catch_up`).Scan(&last.ID); err != nil {
		return err
	}
	for {
		page, err := env.Provider.Events(ctx, last.ID)
		if err != nil || len(page.Events) == 0 {
			return err
		}
		for _, body := range page.Events {
			if err := apply(ctx, body); err != nil {
				return err
			}
			if err := json.Unmarshal(body, &last); err != nil {
				return err
			}
		}
		// The cursor moves after the work, so a crash repeats events and never skips them.
		if _, err := env.DB.ExecContext(ctx, `UPDATE catch_up SET last_id = ?`, last.ID); err != nil || !page.HasMore {
			return err
		}
	}
}
