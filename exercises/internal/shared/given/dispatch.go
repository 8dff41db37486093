package given

import (
	"context"
	"database/sql"
	"errors"
	"log"
	"time"
)

// A DueDelivery is a row of deliveries that this process has leased, with what it takes to attempt it.
type DueDelivery struct {
	ID                       int64
	EventID, EndpointID, URL string
	Body                     []byte
	Secrets                  []string
	Tries                    int // before this one
}

// Dispatch calls attempt for each delivery that falls due. It never returns.
//
// An endpoint has at most four attempts in flight, so one that hangs ties up
// its own share and nobody else's.
func Dispatch(db *sql.DB, attempt func(context.Context, DueDelivery) error) {
	const perEndpoint = 4
	inFlight, finished := map[string]int{}, make(chan string)
	for poll := time.Tick(time.Second); ; {
		full := ""
		for id, n := range inFlight {
			if n >= perEndpoint {
				full += id + " "
			}
		}
		job, err := leaseNext(db, full)
		if err == nil {
			inFlight[job.EndpointID]++
			go func() {
				if err := attempt(context.Background(), job); err != nil {
					log.Printf("event %s: %v", job.EventID, err) // it is due again when its lease ends
				}
				finished <- job.EndpointID
			}()
			continue
		}
		if !errors.Is(err, sql.ErrNoRows) {
			log.Printf("looking for work: %v", err)
		}
		select {
		case id := <-finished:
			inFlight[id]--
		case <-poll:
		}
	}
}

// leaseNext finds and claims in one statement, so that two replicas never take
// the same row. The URL and the secrets are read now, since they can change between attempts.
func leaseNext(db *sql.DB, fullEndpoints string) (job DueDelivery, err error) {
	const lease = time.Minute
	now := time.Now()
	err = db.QueryRow(`UPDATE deliveries SET due_at = ? WHERE id = (
			SELECT d.id FROM deliveries d JOIN endpoints e ON e.id = d.endpoint_id
			WHERE state = 'pending' AND due_at <= ? AND NOT disabled AND NOT instr(?, e.id)
			ORDER BY due_at LIMIT 1)
		RETURNING id, event_id, endpoint_id, tries`, now.Add(lease).UnixMilli(), now.UnixMilli(), fullEndpoints).
		Scan(&job.ID, &job.EventID, &job.EndpointID, &job.Tries)
	if err != nil {
		return job, err
	}
	var secret, oldSecret string
	var oldUntil int64
	err = db.QueryRow(`SELECT body, url, secret, old_secret, old_until FROM events, endpoints
		WHERE events.id = ? AND endpoints.id = ?`, job.EventID, job.EndpointID).Scan(&job.Body, &job.URL, &secret, &oldSecret, &oldUntil)
	if job.Secrets = []string{secret}; now.UnixMilli() < oldUntil {
		job.Secrets = append(job.Secrets, oldSecret)
	}
	return job, err
}
