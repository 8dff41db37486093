package probe

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"golang.org/x/text/encoding/charmap"

	"hookdojo/internal/engine/scheme"
)

// An endpoint is a correct receiver, apart from its flaw.
type endpoint struct {
	scheme       scheme.Scheme
	secret, flaw string
	public       string        // the origin that it expects to be signed, if not its own
	lag          time.Duration // between an answer and its effect

	mu       sync.Mutex
	seen     map[string]bool
	effects  []string
	requests int
}

func newEndpoint(s scheme.Scheme, flaw string) *endpoint {
	secret, _ := wrongSecret(s, rand.New(rand.NewPCG(99, 99)))
	return &endpoint{scheme: s, secret: secret, flaw: flaw, seen: map[string]bool{}}
}

func (e *endpoint) start(t *testing.T) Config {
	server := httptest.NewServer(e)
	t.Cleanup(server.Close)
	return Config{URL: server.URL + "/hook?shop=1", Scheme: e.scheme, Secret: e.secret, Effects: e.total, Settle: time.Second, Seed: 1}
}

func (e *endpoint) total(ctx context.Context, _ string) (int, error) { return e.perEvent(ctx, "") }

func (e *endpoint) perEvent(_ context.Context, id string) (count int, _ error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	for _, effect := range e.effects {
		if id == "" || id == effect {
			count++
		}
	}
	return count, nil
}

func (e *endpoint) act(id string) {
	record := func() {
		e.mu.Lock()
		defer e.mu.Unlock()
		e.effects = append(e.effects, id)
	}
	if e.lag > 0 {
		time.AfterFunc(e.lag, record)
	} else {
		record()
	}
}

func (e *endpoint) mark(key string, set bool) (was bool) {
	e.mu.Lock()
	defer e.mu.Unlock()
	was = e.seen[key]
	e.seen[key] = was || set
	return was
}

var (
	idInBody     = regexp.MustCompile(`(?:"id": ?"|"eventId":|"event_id":"|"sg_event_id":"|MessageSid=)(\w+)`)
	objectInBody = regexp.MustCompile(`"pi_\w+`)
	timeInBody   = regexp.MustCompile(`"created":(\d+)`)
)

func (e *endpoint) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	e.mu.Lock()
	e.requests++
	e.mu.Unlock()
	if r.Method != http.MethodPost {
		if e.flaw != "serves GET" {
			w.WriteHeader(http.StatusMethodNotAllowed)
		}
		return
	}
	if e.flaw != "no size limit" {
		r.Body = http.MaxBytesReader(w, r.Body, 2<<20)
	}
	body, err := io.ReadAll(r.Body)
	if err != nil {
		w.WriteHeader(http.StatusRequestEntityTooLarge)
		return
	}
	id := r.Header.Get(e.scheme.IDHeader)
	if found := idInBody.FindSubmatch(body); id == "" && found != nil {
		id = string(found[1])
	}
	if err := e.verify(r, body); err != nil {
		switch e.flaw {
		case "acts before verifying":
			e.act(id)
		case "marks before verifying":
			e.mark(id, true)
		}
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	if members := idInBody.FindAllSubmatch(body, -1); profileOf(e.scheme).batches && len(members) > 1 && e.flaw != "reads a batch's first" {
		if e.flaw == "stops at a repeat" && e.mark(id, false) {
			return
		}
		if e.handle(r, string(members[1][1]), body); e.flaw == "reads a batch's last" {
			return
		}
	}
	w.WriteHeader(e.handle(r, id, body))
}

func (e *endpoint) verify(r *http.Request, body []byte) error {
	s, m := e.scheme, scheme.Message{Method: r.Method, URL: "http://" + r.Host + r.RequestURI, Body: body}
	if e.public != "" {
		m.URL = e.public + r.RequestURI
	}
	claim, _ := s.Parse(r.Header)
	m.ID, m.Stamp = claim.ID, claim.Stamp
	right, _ := s.Signature(e.secret, m)
	s.MaxLead = 5 * time.Minute
	if s.MaxAge = 5 * time.Minute; e.flaw == "no window" {
		s.MaxAge = 0
	} else if e.flaw == "no bound ahead" {
		s.MaxLead = 0
	}
	err := s.Verify(e.secret, m, r.Header, time.Now())
	switch first := append(claim.Signatures, "")[0]; e.flaw {
	case "verifies nothing":
		return nil
	case "header is optional":
		if r.Header.Get(s.SignatureHeader) == "" {
			return nil
		}
	case "takes the empty key":
		if empty, _ := s.Signature("", m); first == empty {
			return nil
		}
	case "compares a prefix":
		if first != "" && strings.HasPrefix(right, first) {
			return s.Fresh(m.Stamp, time.Now())
		}
	case "panics on a long signature":
		if len(first) > len(right) {
			panic(http.ErrAbortHandler)
		}
	case "tries one signature":
		if first != right {
			return scheme.ErrMismatch
		}
	case "verifies compacted JSON":
		var compact bytes.Buffer
		if json.Compact(&compact, body) == nil {
			m.Body = compact.Bytes()
		}
		return s.Verify(e.secret, m, r.Header, time.Now())
	case "verifies Latin-1":
		m.Body, _ = charmap.ISO8859_1.NewDecoder().Bytes(body)
		return s.Verify(e.secret, m, r.Header, time.Now())
	case "drops empty fields":
		m.Body = regexp.MustCompile(`&\w+=(&|$)`).ReplaceAll(body, []byte("$1"))
		return s.Verify(e.secret, m, r.Header, time.Now())
	case "ignores the signed stamp":
		m.Stamp = s.Stamp(time.Now().Add(-time.Hour))
		earlier := m
		earlier.Stamp = s.Stamp(time.Now().Add(-time.Hour - time.Second))
		if s.Match(e.secret, m, first) == nil || s.Match(e.secret, earlier, first) == nil {
			return s.Fresh(claim.Stamp, time.Now())
		}
	case "tells the signature":
		if err != nil {
			return errors.New("want " + right)
		}
	case "tells the secret":
		if err != nil {
			return fmt.Errorf("%s\x1b[2J%s", strings.Repeat(". ", 50), e.secret)
		}
	}
	return err
}

func (e *endpoint) handle(r *http.Request, id string, body []byte) (status int) {
	broken := r.Header.Get("Content-Type") == "application/json" && !json.Valid(body)
	unknown := bytes.Contains(body, []byte("hookdojo_unknown"))
	old := false
	if found := timeInBody.FindSubmatch(body); found != nil {
		created, _ := strconv.ParseInt(string(found[1]), 10, 64)
		old = time.Since(time.Unix(created, 0)) > time.Hour
	}
	switch {
	case broken && e.flaw == "fails on broken JSON", unknown && e.flaw == "fails on unknown types":
		return http.StatusInternalServerError
	case broken, old && e.flaw == "refuses old events", e.flaw == "refuses new fields" && bytes.Contains(body, []byte("new_field")):
		return http.StatusBadRequest
	case unknown, e.flaw == "does nothing":
		return http.StatusOK
	case e.flaw == "slow" && !e.mark("slept", true):
		time.Sleep(1100 * time.Millisecond)
	}
	key := id
	switch e.flaw {
	case "keys on the signature":
		key = r.Header.Get(e.scheme.SignatureHeader)
	case "keys on the object":
		key = objectInBody.FindString(string(body))
	case "keys on the type":
		key = "payment"
	case "looks, then marks":
		if !e.mark(key, false) {
			time.Sleep(40 * time.Millisecond)
			e.mark(key, true)
			e.act(id)
		}
		return http.StatusOK
	case "asks copies to come back":
		if e.mark(key, true) && !e.mark(key+" done", false) {
			return http.StatusConflict
		}
		time.Sleep(10 * time.Millisecond)
		key += " done"
	}
	if repeat := e.mark(key, true); !repeat || e.flaw == "never deduplicates" {
		e.act(id)
	} else if e.flaw == "refuses repeats" {
		return http.StatusConflict
	}
	return http.StatusOK
}
