// Package snapshots never changes the figures: it swaps in a changed copy. Its hashes come from a pool.
package snapshots

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"hash"
	"log"
	"maps"
	"net/http"
	"slices"
	"sync"
	"sync/atomic"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

type stats struct {
	Accepted map[string]int `json:"accepted"`
	Rejected int            `json:"rejected"`
	Recent   []string       `json:"recent"`
}

type board struct{ current atomic.Pointer[stats] }

func (b *board) update(change func(*stats)) {
	for swapped := false; !swapped; {
		old := b.current.Load()
		next := &stats{maps.Clone(old.Accepted), old.Rejected, slices.Clone(old.Recent)}
		change(next)
		swapped = b.current.CompareAndSwap(old, next)
	}
}

func (b *board) accept(event given.PaymentEvent) {
	b.update(func(s *stats) {
		s.Accepted[event.Type]++
		s.Recent = append(s.Recent, event.ID)
		if len(s.Recent) > 3 {
			s.Recent = s.Recent[1:]
		}
	})
}

func (b *board) reject() { b.update(func(s *stats) { s.Rejected++ }) }

func (b *board) show(w http.ResponseWriter, _ *http.Request) {
	_ = json.NewEncoder(w).Encode(b.current.Load())
}

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	if env.Secret == "" {
		return nil, errors.New("no signing secret is configured")
	}
	if err := given.CreateSeen(env.DB); err != nil {
		return nil, err
	}
	macs := &sync.Pool{New: func() any { return hmac.New(sha256.New, []byte(env.Secret)) }}
	figures := &board{}
	figures.current.Store(&stats{Accepted: map[string]int{}})
	mux := http.NewServeMux()
	mux.HandleFunc("GET /stats", figures.show)
	mux.HandleFunc("/webhooks", func(w http.ResponseWriter, r *http.Request) {
		body, ok := given.ReadBody(w, r)
		if !ok {
			return
		}
		if !genuine(macs, r.Header.Get("Stripe-Signature"), body) {
			figures.reject()
			http.Error(w, "bad signature", http.StatusBadRequest)
			return
		}
		var event given.PaymentEvent
		if err := json.Unmarshal(body, &event); err != nil {
			http.Error(w, "the body is not an event", http.StatusBadRequest)
			return
		}
		if err := given.Handle(r.Context(), env, event); err != nil {
			log.Printf("event %s: %v", event.ID, err)
			http.Error(w, "try again later", http.StatusInternalServerError)
			return
		}
		figures.accept(event)
	})
	return mux, nil
}

func genuine(macs *sync.Pool, header string, body []byte) bool {
	stamp, signatures := given.SplitHeader(header)
	mac := macs.Get().(hash.Hash)
	defer macs.Put(mac)
	mac.Reset()
	mac.Write([]byte(stamp + "."))
	mac.Write(body)
	return given.InWindow(stamp) && given.AnyMatches(signatures, hex.EncodeToString(mac.Sum(nil)))
}
