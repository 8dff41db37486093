package given

import (
	"context"
	"database/sql"
	"log"
	mathrand "math/rand/v2"
	"net/http"
	"strconv"
	"time"
)

var retryGaps = []time.Duration{5 * time.Second, 5 * time.Minute, 30 * time.Minute, 2 * time.Hour, 5 * time.Hour, 10 * time.Hour, 10 * time.Hour}

// StartSending sets the retry policy to work.
func StartSending(s *Service) {
	// By default a client waits for ever, and follows a redirect with a GET that has no body.
	s.Client.Timeout = 15 * time.Second
	s.Client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	go Dispatch(s.DB, s.attempt)
}

func (s *Service) attempt(ctx context.Context, job DueDelivery) error {
	// Stored are the id and the bytes. The signature is made for each attempt.
	request, err := SignedRequest(ctx, job.URL, job.EventID, job.Body, job.Secrets...)
	if err != nil {
		return err
	}
	began, status, retryAfter := time.Now(), 0, 0
	if response, err := s.Client.Do(request); err != nil {
		log.Printf("event %s: %v", job.EventID, err)
	} else {
		response.Body.Close()
		status = response.StatusCode
		retryAfter = secondsAskedFor(response.Header.Get("Retry-After"))
	}

	state, wait := "pending", time.Duration(0)
	switch {
	case status/100 == 2:
		state = "delivered"
	case status == http.StatusGone, job.Tries >= len(retryGaps):
		state = "dead"
	default:
		// Jitter first, so that it cannot shorten the wait that the customer asked for.
		wait = time.Duration(float64(retryGaps[job.Tries]) * (0.8 + 0.4*mathrand.Float64()))
		wait = max(wait, time.Duration(min(retryAfter, 24*60*60))*time.Second)
	}

	return Transact(ctx, s.DB, func(tx *sql.Tx) error {
		if _, err := tx.ExecContext(ctx, `INSERT INTO attempts VALUES (?, ?, ?, ?)`, job.EventID, job.EndpointID, status, began); err != nil {
			return err
		}
		if status == http.StatusGone {
			if _, err := tx.ExecContext(ctx, `UPDATE endpoints SET disabled = TRUE WHERE id = ?`, job.EndpointID); err != nil {
				return err
			}
		}
		_, err := tx.ExecContext(ctx, `UPDATE deliveries SET state = ?, tries = tries + 1, due_at = ? WHERE id = ?`, state, time.Now().Add(wait).UnixMilli(), job.ID)
		return err
	})
}

// secondsAskedFor reads a Retry-After, which is a number of seconds or a date. Anything else is 0.
func secondsAskedFor(header string) int {
	if date, err := http.ParseTime(header); err == nil {
		return int(time.Until(date).Seconds()) + 1
	}
	seconds, _ := strconv.Atoi(header)
	return seconds
}
