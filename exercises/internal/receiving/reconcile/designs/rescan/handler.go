// Package rescan keeps no cursor. It reads the whole list before it starts to
// serve, and again every ten minutes.
package rescan

import (
	"context"
	"encoding/json"
	"log"
	"net/http"
	"time"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	if err := given.CreateSeen(env.DB); err != nil {
		return nil, err
	}
	scan(env)
	go func() {
		for range time.Tick(10 * time.Minute) {
			scan(env)
		}
	}()
	return given.OnPayment(env.Secret, func(ctx context.Context, event given.PaymentEvent) error {
		return given.Handle(ctx, env, event)
	})
}

func scan(env shop.Env) {
	ctx := context.Background()
	for after, more := "", true; more; {
		page, err := env.Provider.Events(ctx, after)
		if err != nil {
			log.Print(err)
		}
		for _, body := range page.Events {
			var event given.PaymentEvent
			if json.Unmarshal(body, &event) != nil || given.Handle(ctx, env, event) != nil {
				log.Printf("%s is left for the next scan", event.ID)
			}
			after = event.ID
		}
		more = page.HasMore
	}
}
