// Package timers has no dispatcher. Each delivery is a goroutine that sleeps
// until it is due, queues for its endpoint, and claims its attempt by
// compare-and-swap. A slow sweep adopts the deliveries that have no goroutine.
package timers

import (
	"context"
	"crypto/rand"
	"database/sql"
	"encoding/binary"
	"errors"
	"io"
	"log"
	"net/http"
	"strings"
	"sync"
	"time"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

type courier struct {
	db      *sql.DB
	client  *http.Client
	adopted sync.Map // delivery ids
	lanes   sync.Map // a semaphore for each endpoint
}

// New is called each time the process starts.
func New(env shop.SenderEnv) (http.Handler, error) {
	api, err := given.NewService(env)
	if err != nil {
		return nil, err
	}
	given.AddEndpointAPI(api)
	c := &courier{db: env.DB, client: &http.Client{
		Transport:     env.Client.Transport,
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}
	go func() {
		for c.sweep(); ; c.sweep() {
			time.Sleep(4 * time.Minute)
		}
	}()
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if api.ServeHTTP(w, r); r.Method == http.MethodPost {
			go c.sweep()
		}
	}), nil
}

func (c *courier) sweep() {
	ids, err := given.QueryAll(context.Background(), c.db, func(id *int64) []any { return []any{id} }, `SELECT id FROM deliveries WHERE state = 'pending'`)
	if err != nil {
		log.Print(err)
	}
	for _, id := range ids {
		if _, has := c.adopted.LoadOrStore(id, true); !has {
			go func() {
				defer c.adopted.Delete(id)
				for c.step(id) == nil {
				}
			}()
		}
	}
}

// step sleeps until the delivery is due, or makes one attempt. Any error leaves it to the next sweep.
func (c *courier) step(id int64) error {
	var endpoint, event string
	var due, tries int64
	if err := c.db.QueryRow(`SELECT endpoint_id, event_id, due_at, tries FROM deliveries WHERE id = ? AND state = 'pending'`, id).Scan(&endpoint, &event, &due, &tries); err != nil {
		return err
	}
	if wait := time.Until(time.UnixMilli(due)); wait > 0 {
		time.Sleep(wait)
		return nil
	}
	lane, _ := c.lanes.LoadOrStore(endpoint, make(chan bool, 8))
	lane.(chan bool) <- true
	defer func() { <-lane.(chan bool) }()

	var url, secrets string
	var body []byte
	if err := c.db.QueryRow(`SELECT url, secret || iif(old_until > unixepoch() * 1000, ' ' || old_secret, ''), body
		FROM endpoints, events WHERE endpoints.id = ? AND events.id = ? AND NOT disabled`, endpoint, event).Scan(&url, &secrets, &body); err != nil {
		return err
	}
	if err := c.db.QueryRow(`UPDATE deliveries SET due_at = ?, tries = tries + 1 WHERE id = ? AND due_at = ? AND state = 'pending' RETURNING id`,
		time.Now().Add(2*time.Minute).UnixMilli(), id, due).Scan(&id); err != nil {
		return err
	}
	status, wait := c.post(url, event, body, strings.Fields(secrets))
	state, seconds := "dead", []int64{5, 300, 1800, 7200, 18000, 36000, 36000}
	if status >= 200 && status < 300 {
		state = "delivered"
	} else if status != http.StatusGone && tries < 7 {
		var random uint16
		_ = binary.Read(rand.Reader, binary.BigEndian, &random)
		state, wait = "pending", max(wait, time.Duration(seconds[tries]*(600+int64(random%800)))*time.Millisecond)
	}
	_, logErr := c.db.Exec(`INSERT INTO attempts VALUES (?, ?, ?, datetime('now'))`, event, endpoint, status)
	_, err := c.db.Exec(`UPDATE endpoints SET disabled = disabled OR ? WHERE id = ?; UPDATE deliveries SET state = ?, due_at = ? WHERE id = ?`,
		status == http.StatusGone, endpoint, state, time.Now().Add(wait).UnixMilli(), id)
	return errors.Join(logErr, err)
}

func (c *courier) post(url, event string, body []byte, secrets []string) (status int, retryAfter time.Duration) {
	ctx, cancel := context.WithTimeout(context.Background(), 30*time.Second)
	defer cancel()
	request, err := given.SignedRequest(ctx, url, event, body, secrets...)
	if err != nil {
		return 0, 0
	}
	response, err := c.client.Do(request)
	if err != nil {
		return 0, 0
	}
	defer response.Body.Close()
	_, _ = io.CopyN(io.Discard, response.Body, 4096)
	retryAfter, _ = time.ParseDuration(response.Header.Get("Retry-After") + "s")
	return response.StatusCode, retryAfter
}
