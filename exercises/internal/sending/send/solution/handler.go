// Package solution tells our customers what has happened.
package solution

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"log"
	"net/http"
	"time"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

type endpoint struct{ url, secret string }

type sender struct{ shop.SenderEnv }

// New is called each time the process starts.
func New(env shop.SenderEnv) (http.Handler, error) {
	s, mux := &sender{env}, http.NewServeMux()
	mux.Handle("POST /endpoints", given.APICall(s.register))
	mux.Handle("POST /events", given.APICall(s.publish))
	_, err := env.DB.Exec(`CREATE TABLE IF NOT EXISTS endpoints (id TEXT PRIMARY KEY, url TEXT NOT NULL, secret TEXT NOT NULL)`)
	return mux, err
}

func (s *sender) register(r *http.Request) (int, any, error) {
	var asked struct{ URL string }
	if !given.ReadJSON(r, &asked) || asked.URL == "" {
		return http.StatusBadRequest, "an endpoint needs a url", nil
	}
	// Its own secret, so that no customer can sign for another.
	id, secret := "ep_"+rand.Text(), given.NewSecret()
	_, err := s.DB.ExecContext(r.Context(), `INSERT INTO endpoints VALUES (?, ?, ?)`, id, asked.URL, secret)
	return http.StatusCreated, map[string]string{"id": id, "secret": secret}, err
}

func (s *sender) publish(r *http.Request) (int, any, error) {
	var asked struct {
		Type string
		Data json.RawMessage
	}
	if !given.ReadJSON(r, &asked) || asked.Type == "" {
		return http.StatusBadRequest, "an event needs a type", nil
	}
	id, body, err := given.NewEvent(asked.Type, asked.Data, true)
	if err != nil {
		return 0, nil, err
	}
	endpoints, err := given.QueryAll(r.Context(), s.DB, func(e *endpoint) []any { return []any{&e.url, &e.secret} }, `SELECT url, secret FROM endpoints`)
	for _, e := range endpoints {
		// The caller does not wait for a customer. Do not ship this yet: a goroutine
		// dies with its process. The exercise "retry" puts deliveries in a table.
		go func() {
			if err := s.deliver(e, id, body); err != nil {
				log.Printf("event %s: %v", id, err)
			}
		}()
	}
	return http.StatusAccepted, map[string]string{"id": id}, err
}

func (s *sender) deliver(to endpoint, id string, body []byte) error {
	ctx, cancel := context.WithTimeout(context.Background(), 15*time.Second)
	defer cancel()
	request, err := given.SignedRequest(ctx, to.url, id, body, to.secret)
	if err != nil {
		return err
	}
	response, err := s.Client.Do(request)
	if err != nil {
		return err
	}
	return response.Body.Close()
}
