package given

import (
	"context"
	"crypto/rand"
	"database/sql"
	"encoding/json"
	"net/http"
	"time"

	"hookdojo/internal/engine/guest/shop"
)

// Times are in Unix milliseconds.
const senderSchema = `
	CREATE TABLE IF NOT EXISTS endpoints (
		id TEXT PRIMARY KEY, url TEXT NOT NULL, secret TEXT NOT NULL,
		disabled   BOOLEAN NOT NULL DEFAULT FALSE,
		old_secret TEXT NOT NULL DEFAULT '', -- signs too, until old_until
		old_until  INTEGER NOT NULL DEFAULT 0
	);
	CREATE TABLE IF NOT EXISTS events (id TEXT PRIMARY KEY, body BLOB NOT NULL);
	CREATE TABLE IF NOT EXISTS deliveries (
		id INTEGER PRIMARY KEY, event_id TEXT NOT NULL, endpoint_id TEXT NOT NULL,
		state  TEXT NOT NULL DEFAULT 'pending', -- or 'delivered', or 'dead'
		tries  INTEGER NOT NULL DEFAULT 0,
		due_at INTEGER NOT NULL DEFAULT 0       -- the end of a lease or of a backoff
	);
	CREATE TABLE IF NOT EXISTS attempts (event_id TEXT NOT NULL, endpoint_id TEXT NOT NULL, status INTEGER NOT NULL, at DATETIME NOT NULL)`

// A Service is a sender's API over its tables. It sends nothing itself.
type Service struct {
	shop.SenderEnv
	*http.ServeMux
	// AllowURL decides which URLs may be registered.
	AllowURL func(ctx context.Context, url string) bool
}

// NewService makes the tables and the routes.
func NewService(env shop.SenderEnv) (*Service, error) {
	s := &Service{env, http.NewServeMux(), func(_ context.Context, url string) bool { return url != "" }}
	s.Handle("POST /endpoints", APICall(s.register))
	s.Handle("POST /events", APICall(s.publish))
	s.Handle("GET /events/{id}/attempts", APICall(s.listAttempts))
	s.Handle("GET /dead-letters", APICall(s.listDeadLetters))
	s.Handle("POST /events/{id}/replay", APICall(s.replay))
	_, err := env.DB.Exec(senderSchema)
	return s, err
}

func (s *Service) register(r *http.Request) (int, any, error) {
	var asked struct{ URL string }
	if !ReadJSON(r, &asked) || !s.AllowURL(r.Context(), asked.URL) {
		return http.StatusBadRequest, "that url cannot be used", nil
	}
	id, secret := "ep_"+rand.Text(), NewSecret()
	_, err := s.DB.ExecContext(r.Context(), `INSERT INTO endpoints (id, url, secret) VALUES (?, ?, ?)`, id, asked.URL, secret)
	return http.StatusCreated, map[string]string{"id": id, "url": asked.URL, "secret": secret}, err
}

func (s *Service) publish(r *http.Request) (int, any, error) {
	var asked struct {
		Type string
		Data json.RawMessage
	}
	if !ReadJSON(r, &asked) || asked.Type == "" {
		return http.StatusBadRequest, "an event needs a type", nil
	}
	id, err := s.Enqueue(r.Context(), asked.Type, asked.Data, "")
	return http.StatusAccepted, map[string]string{"id": id}, err
}

// Enqueue stores an event together with its deliveries: a live one for every
// endpoint, or a test for only the one named.
func (s *Service) Enqueue(ctx context.Context, kind string, data json.RawMessage, only string) (eventID string, err error) {
	eventID, body, err := NewEvent(kind, data, only == "")
	if err != nil {
		return "", err
	}
	return eventID, Transact(ctx, s.DB, func(tx *sql.Tx) error {
		if _, err := tx.ExecContext(ctx, `INSERT INTO events VALUES (?, ?)`, eventID, body); err != nil {
			return err
		}
		_, err := tx.ExecContext(ctx, `INSERT INTO deliveries (event_id, endpoint_id)
			SELECT ?, id FROM endpoints WHERE NOT disabled AND ? IN ('', id)`, eventID, only)
		return err
	})
}

func (s *Service) listAttempts(r *http.Request) (int, any, error) {
	type row struct {
		EndpointID string    `json:"endpoint_id"`
		Status     int       `json:"status"`
		At         time.Time `json:"at"`
	}
	rows, err := QueryAll(r.Context(), s.DB, func(a *row) []any { return []any{&a.EndpointID, &a.Status, &a.At} },
		`SELECT endpoint_id, status, at FROM attempts WHERE event_id = ? ORDER BY at`, r.PathValue("id"))
	return http.StatusOK, rows, err
}

func (s *Service) listDeadLetters(r *http.Request) (int, any, error) {
	type row struct {
		EventID    string `json:"event_id"`
		EndpointID string `json:"endpoint_id"`
	}
	rows, err := QueryAll(r.Context(), s.DB, func(d *row) []any { return []any{&d.EventID, &d.EndpointID} },
		`SELECT event_id, endpoint_id FROM deliveries WHERE state = 'dead'`)
	return http.StatusOK, rows, err
}

func (s *Service) replay(r *http.Request) (int, any, error) {
	var asked struct {
		EndpointID string `json:"endpoint_id"`
	}
	if !ReadJSON(r, &asked) {
		return http.StatusBadRequest, "a replay needs an endpoint_id", nil
	}
	_, err := s.DB.ExecContext(r.Context(), `UPDATE deliveries SET state = 'pending', tries = 0, due_at = 0
		WHERE event_id = ? AND endpoint_id = ? AND state = 'dead'`, r.PathValue("id"), asked.EndpointID)
	return http.StatusAccepted, "queued", err
}
