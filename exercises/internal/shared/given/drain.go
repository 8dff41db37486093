package given

import (
	"context"
	"database/sql"
	"errors"
	"log"
	"time"

	"hookdojo/internal/engine/guest/shop"
)

// KeepWorking calls next for ever. It rests for a second after an error, and
// when there is nothing to do, which next reports as sql.ErrNoRows.
func KeepWorking(env shop.Env, next func(context.Context, shop.Env) error) {
	for {
		if err := next(context.Background(), env); err != nil {
			if !errors.Is(err, sql.ErrNoRows) {
				log.Printf("worker: %v", err)
			}
			time.Sleep(time.Second)
		}
	}
}
