// Package onpostgres runs a receiver as two replicas on a real PostgreSQL, and lets
// one overtake the other at each of its calls in turn. A test of package exercises
// builds it together with the handlers whose verdicts it proves.
package onpostgres

import (
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"database/sql"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/lib/pq"
)

// Secret signs every delivery.
const Secret = "whsec_test"

// A Receiver starts one replica. Current gives the subscription as the provider has it.
type Receiver func(db *sql.DB, current func() (status string, version int64)) (http.Handler, error)

type event struct {
	id, status string // a payment has no status
	version    int64
}

// A scenario has an event that is done beforehand, if it has an id, and two that overlap.
type scenario struct{ earlier, first, second event }

func scenarios(subscriptions bool) []scenario {
	a, b, c := event{id: "a"}, event{id: "b"}, event{id: "c"}
	if subscriptions {
		a, b, c = event{"a", "past_due", 2}, event{"b", "canceled", 3}, event{"c", "active", 1}
	}
	return []scenario{{first: a, second: a}, {first: a, second: b}, {earlier: c, first: a, second: b}}
}

// FirstHarm returns what goes wrong in the first interleaving in which anything does, or "". The server must be one that can be written to at will.
func FirstHarm(dsn string, receiver Receiver, subscriptions bool) (string, error) {
	for _, s := range scenarios(subscriptions) {
		for call, reached := int64(1), true; reached; call++ {
			r := &run{scenario: s, numbers: map[string]string{}}
			var err error
			if reached, err = r.play(dsn, receiver, call); err != nil || r.harm != "" {
				return r.harm, err
			}
		}
	}
	return "", nil
}

type run struct {
	scenario
	latest atomic.Pointer[event] // that the provider knows of

	mu      sync.Mutex
	numbers map[string]string // of invoices, by event
	harm    string
}

// play holds up one call of the first replica, and reports whether there was such a call.
func (r *run) play(dsn string, receiver Receiver, heldCall int64) (reached bool, err error) {
	schema := "s" + strings.ToLower(rand.Text())
	base, err := pq.NewConnector(dsn + " search_path=" + schema)
	if err != nil {
		return false, err
	}
	shop := sql.OpenDB(base)
	defer shop.Close()
	if _, err := shop.Exec("CREATE SCHEMA " + schema + `; CREATE TABLE ledger (order_id TEXT, cents BIGINT);
		CREATE TABLE subscriptions (id TEXT PRIMARY KEY, status TEXT)`); err != nil {
		return false, err
	}
	connectors := []*connector{{Connector: base}, {Connector: base}}
	var replicas []http.Handler
	for _, c := range connectors {
		db := sql.OpenDB(c)
		defer db.Close()
		handler, err := receiver(db, func() (string, int64) { return r.latest.Load().status, r.latest.Load().version })
		if err != nil {
			return false, err
		}
		replicas = append(replicas, handler)
	}
	if r.earlier.id != "" {
		r.deliver(replicas[0], r.earlier)
	}

	secondOK := make(chan bool, 1)
	overtake := func(call int64) {
		if call == heldCall {
			reached = true
			go func() { secondOK <- r.deliver(replicas[1], r.second) }()
			awaitEndOrLock(shop, secondOK)
		}
	}
	connectors[0].before.Store(&overtake)
	firstOK := r.deliver(replicas[0], r.first)
	connectors[0].before.Store(nil)
	if !reached {
		return false, nil
	}
	// The provider tries again whatever got no 2xx.
	secondArrived := <-secondOK || r.deliver(replicas[1], r.second)
	firstArrived := firstOK || r.deliver(replicas[0], r.first)
	switch {
	case firstArrived && secondArrived:
		return true, r.inspect(shop)
	case firstArrived != secondArrived && r.first == r.second:
		r.harm = "a copy of an event never gets a 2xx"
		return true, nil
	}
	return true, errors.New("a delivery fails even when it is alone")
}

// awaitEndOrLock waits for the second delivery to be answered or to wait for a lock, so that no result depends on the machine's speed.
func awaitEndOrLock(shop *sql.DB, answered chan bool) {
	for waiting := false; !waiting && len(answered) == 0; time.Sleep(time.Millisecond) {
		if err := shop.QueryRow(`SELECT EXISTS (SELECT 1 FROM pg_locks WHERE NOT granted)`).Scan(&waiting); err != nil {
			return
		}
	}
}

func (r *run) deliver(to http.Handler, e event) bool {
	body := fmt.Sprintf(`{"id":%q,"type":"payment_intent.succeeded","data":{"object":{"amount":5,"metadata":{"order_id":%[1]q}}}}`, e.id)
	if e.status != "" {
		body = fmt.Sprintf(`{"id":%q,"type":"customer.subscription.updated","data":{"object":{"id":"sub","status":%q,"version":%d}}}`, e.id, e.status, e.version)
	}
	if known := r.latest.Load(); known == nil || e.version > known.version {
		r.latest.Store(&e)
	}
	now := time.Now().Unix()
	mac := hmac.New(sha256.New, []byte(Secret))
	fmt.Fprintf(mac, "%d.%s", now, body)
	request := httptest.NewRequestWithContext(context.Background(), http.MethodPost, "/webhooks", strings.NewReader(body))
	request.Header.Set("Stripe-Signature", fmt.Sprintf("t=%d,v1=%x", now, mac.Sum(nil)))
	answer := httptest.NewRecorder()
	to.ServeHTTP(answer, request)
	r.noteNumber(e.id, answer.Header().Get("Invoice-Number"))
	return answer.Code == http.StatusOK
}

func (r *run) noteNumber(id, number string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if number == "" {
		return
	}
	for other, given := range r.numbers {
		if (other == id) != (given == number) {
			r.harm = fmt.Sprintf("%s has the number %s, and %s has %s", other, given, id, number)
		}
	}
	r.numbers[id] = number
}

func (r *run) inspect(shop *sql.DB) error {
	var status string
	var mostCredits int
	err := shop.QueryRow(`SELECT coalesce((SELECT status FROM subscriptions), ''),
		coalesce((SELECT max(n) FROM (SELECT count(*) AS n FROM ledger GROUP BY order_id) AS orders), 1)`).Scan(&status, &mostCredits)
	if want := r.latest.Load().status; status != want {
		r.harm = fmt.Sprintf("the subscription is left %q, not %q", status, want)
	} else if mostCredits > 1 {
		r.harm = "an order is credited twice"
	}
	return err
}
