package probe

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/engine/scheme"
	"hookdojo/internal/tools/outbound"
	"hookdojo/lessons"
)

func probed(t *testing.T, config Config) checker.Result {
	t.Helper()
	result, err := Run(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// wantIDs requires that exactly these checks, in the report's order, have a status.
func wantIDs(t *testing.T, result checker.Result, status checker.Status, want string) {
	t.Helper()
	var ids, messages []string
	for _, outcome := range result.Checks {
		if outcome.Status == status {
			ids, messages = append(ids, outcome.ID), append(messages, outcome.Message)
		}
	}
	if got := strings.Join(ids, " "); got != want {
		t.Errorf("%s: %q, want %q\n%s", status, got, want, strings.Join(messages, "\n"))
	}
}

// together runs subtests side by side. They mostly wait, so t.Parallel's limit of one for each core is too low.
type together struct{ sync.WaitGroup }

func (g *together) run(t *testing.T, name string, test func(*testing.T)) {
	g.Go(func() { t.Run(name, test) })
}

func TestCorrectEndpointOfEveryScheme(t *testing.T) {
	t.Parallel()
	const untimed, single = "replay/stale replay/restamped replay/future ", "rotate/any-position"
	skipped := map[string]string{
		"github": untimed + single, "shopify": untimed + single, "hubspot": single, "slack": single, "sendgrid": single,
		"twilio": untimed + single + " duplicate/in-turn duplicate/at-once distinct/forged-first order/late-event ack/unknown-type ack/broken-json",
	}
	var group together
	defer group.Wait()
	for _, s := range scheme.All() {
		group.run(t, s.Name, func(t *testing.T) {
			e := newEndpoint(s, "")
			config := e.start(t)
			for _, config.Effects = range []Counter{e.total, e.perEvent} {
				result := probed(t, config)
				wantIDs(t, result, checker.Failed, "")
				wantIDs(t, result, checker.Skipped, skipped[s.Name])
				wantNoWarning(t, result)
			}
		})
	}
}

// wantNoWarning lets a busy machine be slow.
func wantNoWarning(t *testing.T, result checker.Result) {
	t.Helper()
	wantIDs(t, untimed(result), checker.Warning, "")
}

func untimed(result checker.Result) checker.Result {
	result.Checks = slices.DeleteFunc(slices.Clone(result.Checks), func(o checker.Outcome) bool { return o.ID == "slow/answer-first" })
	return result
}

func TestEachFlawFailsItsOwnChecks(t *testing.T) {
	t.Parallel()
	var group together
	defer group.Wait()
	for flaw, want := range map[string]struct{ failed, warned string }{
		"verifies nothing": {"forged/no-signature forged/wrong-secret forged/changed-body forged/malformed forged/no-effect " +
			"replay/stale replay/restamped rotate/any-position", ""},
		"header is optional":         {failed: "forged/no-signature forged/no-effect"},
		"takes the empty key":        {failed: "forged/wrong-secret"},
		"compares a prefix":          {failed: "forged/malformed"},
		"panics on a long signature": {failed: "forged/malformed"},
		"tries one signature":        {failed: "rotate/any-position"},
		"verifies compacted JSON":    {failed: "genuine/raw-bytes forged/changed-body"},
		"ignores the signed stamp":   {failed: "replay/restamped"},
		"tells the signature":        {failed: "forged/tells-nothing"},
		"tells the secret":           {failed: "forged/tells-nothing"},
		"acts before verifying":      {failed: "forged/no-effect"},
		"marks before verifying":     {failed: "distinct/forged-first"},
		"no window":                  {failed: "forged/no-effect replay/stale"},
		"does nothing":               {failed: "genuine/effect"},
		"keys on the type":           {failed: "genuine/effect"},
		"never deduplicates":         {failed: "duplicate/in-turn duplicate/at-once"},
		"keys on the signature":      {failed: "duplicate/in-turn"},
		"refuses repeats":            {failed: "duplicate/in-turn"},
		"looks, then marks":          {failed: "duplicate/at-once"},
		"refuses old events":         {failed: "order/late-event"},
		"refuses new fields":         {failed: "payload/new-fields"},
		"fails on unknown types":     {failed: "ack/unknown-type"},
		"fails on broken JSON":       {failed: "ack/broken-json"},
		"no bound ahead":             {warned: "replay/future"},
		"no size limit":              {warned: "size/limit"},
		"serves GET":                 {warned: "ack/method"},
		"keys on the object":         {},
		"asks copies to come back":   {},
	} {
		group.run(t, flaw, func(t *testing.T) {
			e := newEndpoint(scheme.Stripe(), flaw)
			result := probed(t, e.start(t))
			if flaw == "keys on the signature" { // a burst can span two seconds, and so have two signatures
				result.Checks = slices.DeleteFunc(result.Checks, func(o checker.Outcome) bool { return o.ID == "duplicate/at-once" })
			}
			wantIDs(t, result, checker.Failed, want.failed)
			wantIDs(t, untimed(result), checker.Warning, want.warned)
			if (result.Status == checker.Passed) != (want.failed == "") {
				t.Errorf("the result is %s", result.Status)
			}
			text, _ := json.Marshal(result)
			if bytes.Contains(text, []byte(e.secret[:14])) || signatureLike.Match(bytes.ReplaceAll(text, []byte(`\`), []byte(" "))) {
				t.Errorf("the report holds the secret or a signature: %s", text)
			}
		})
	}
}

func TestLateEffectsAreAwaited(t *testing.T) {
	if testing.Short() {
		t.Skip("it waits in real time")
	}
	t.Parallel()
	var group together
	defer group.Wait()
	for flaw, failed := range map[string]string{
		"": "", "never deduplicates": "duplicate/in-turn duplicate/at-once", "acts before verifying": "forged/no-effect",
	} {
		for _, perEvent := range []bool{false, true} {
			group.run(t, flaw, func(t *testing.T) {
				e := newEndpoint(scheme.Stripe(), flaw)
				e.lag = 120 * time.Millisecond
				config := e.start(t)
				if config.Settle = DefaultSettle; perEvent {
					config.Effects = e.perEvent
				}
				wantIDs(t, probed(t, config), checker.Failed, failed)
			})
		}
	}
}

func TestWithoutACounterEffectsAreNotChecked(t *testing.T) {
	config := newEndpoint(scheme.Stripe(), "never deduplicates").start(t)
	config.Effects = nil
	result := probed(t, config)
	wantIDs(t, result, checker.Failed, "")
	wantIDs(t, result, checker.Skipped, "genuine/effect forged/no-effect duplicate/in-turn duplicate/at-once distinct/forged-first")

	config = newEndpoint(scheme.Stripe(), "refuses repeats").start(t)
	config.Effects = nil
	wantIDs(t, probed(t, config), checker.Failed, "duplicate/in-turn")
}

func TestUsersEvent(t *testing.T) {
	if testing.Short() {
		t.Skip("it waits in real time")
	}
	t.Parallel()
	const event = "{\r\n \"id\": \"evt_1\", \"created\":1700000000, \"type\":\"paid\", \"data\":{\"id\":\"pi_OBJECT\"}}"
	var group together
	defer group.Wait()
	for name, c := range map[string]struct {
		flaw, object, warned string
		runs                 int
	}{
		"twice":              {object: "1", runs: 2},
		"once for an object": {flaw: "keys on the object", object: "1", warned: "genuine/effect", runs: 1},
		"with a placeholder": {flaw: "keys on the object", object: placeholder, runs: 2},
	} {
		group.run(t, name, func(t *testing.T) {
			config := newEndpoint(scheme.Stripe(), c.flaw).start(t)
			config.Event = []byte(strings.Replace(event, "OBJECT", c.object, 1))
			for range c.runs {
				result := probed(t, config)
				wantIDs(t, result, checker.Failed, "")
				wantIDs(t, untimed(result), checker.Warning, c.warned)
			}
		})
	}
}

func TestPublicURLIsSigned(t *testing.T) {
	for _, s := range []scheme.Scheme{scheme.HubSpot(), scheme.Twilio()} {
		e := newEndpoint(s, "")
		e.public = "https://shop.example"
		config := e.start(t)
		config.Effects, config.Event = nil, []byte(`[{"eventId":1}]`)
		if first := probed(t, config).Checks[0]; first.Status != checker.Failed || !strings.Contains(first.Message, "--public-url") {
			t.Errorf("%s, without it: %+v", s.Name, first)
		}
		config.PublicURL = e.public + "/hook?shop=1"
		wantIDs(t, probed(t, config), checker.Failed, "")
	}
}

func TestRefusingEverythingPassesNothing(t *testing.T) {
	for want, handler := range map[string]http.HandlerFunc{
		"probably wrong": func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusBadRequest) },
		"No redirect is followed": func(w http.ResponseWriter, r *http.Request) {
			http.Redirect(w, r, "/next", http.StatusTemporaryRedirect)
		},
		"closed the connection": func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) },
		"did not answer in time": func(_ http.ResponseWriter, r *http.Request) {
			_, _ = io.Copy(io.Discard, r.Body)
			<-r.Context().Done()
		},
		"answered 500": func(w http.ResponseWriter, _ *http.Request) { // without end
			w.WriteHeader(http.StatusInternalServerError)
			for err := error(nil); err == nil; {
				_, err = w.Write(bytes.Repeat([]byte("no "), 1000))
			}
		},
	} {
		var requests atomic.Int32
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			requests.Add(1)
			handler(w, r)
		}))
		result := probed(t, Config{URL: server.URL, Scheme: scheme.Stripe(), Secret: "whsec_example", Timeout: time.Second})
		server.Close()
		wantIDs(t, result, checker.Passed, "")
		if result.Status != checker.Failed || !strings.Contains(result.Checks[0].Message, want) || requests.Load() > 30 {
			t.Errorf("%s after %d requests: %q, want %q", result.Status, requests.Load(), result.Checks[0].Message, want)
		}
	}
}

func TestSlowAnswers(t *testing.T) {
	if testing.Short() {
		t.Skip("it waits in real time")
	}
	t.Parallel()
	for timeout, want := range map[time.Duration]checker.Status{0: checker.Warning, 500 * time.Millisecond: checker.Failed} {
		config := newEndpoint(scheme.Stripe(), "slow").start(t)
		config.Effects, config.Timeout = nil, timeout
		if outcomes := probed(t, config).Checks; outcomes[len(outcomes)-1].Status != want {
			t.Errorf("with the limit %v: %+v, want %s", timeout, outcomes[len(outcomes)-1], want)
		}
	}
}

func TestCannotProbe(t *testing.T) {
	untrusted := httptest.NewUnstartedServer(http.NotFoundHandler())
	untrusted.Config.ErrorLog = log.New(io.Discard, "", 0)
	untrusted.StartTLS()
	defer untrusted.Close()
	closed := httptest.NewServer(http.NotFoundHandler())
	closed.Close()
	for address, want := range map[string]string{closed.URL: "nothing is listening", untrusted.URL: "certificate"} {
		if _, err := Run(t.Context(), Config{URL: address, Scheme: scheme.Stripe(), Secret: "whsec_example"}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", address, err, want)
		}
	}
	// newProber dials nothing.
	if _, err := newProber(Config{URL: "https://shop.example/hook", Scheme: scheme.Stripe(), Secret: "whsec_example"}); !errors.Is(err, outbound.ErrRemote) {
		t.Errorf("a remote address: %v", err)
	}
}

func TestRequestLimitIsEnforced(t *testing.T) {
	e := newEndpoint(scheme.Stripe(), "")
	config := e.start(t)
	config.Effects = nil
	p, err := newProber(config)
	if err != nil {
		t.Fatal(err)
	}
	p.budget = 7
	if _, err := p.run(t.Context()); err == nil || e.requests != 7 {
		t.Errorf("%d requests, and the error %v", e.requests, err)
	}
}

func TestChecksPointAtLessons(t *testing.T) {
	for _, c := range checks(scheme.HubSpot()) {
		if _, _, ok := lessons.Resolve(c.lesson); !ok {
			t.Errorf("%s: there is no section %s", c.id, c.lesson)
		}
	}
}
