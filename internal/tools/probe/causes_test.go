package probe

import (
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/engine/scheme"
	"hookdojo/internal/report"
	"hookdojo/lessons"
)

// behind probes an endpoint with something in front of it, and waits only briefly when it is busy.
func behind(t *testing.T, e *endpoint, front http.HandlerFunc) checker.Result {
	t.Helper()
	if testing.Short() {
		t.Skip("it waits in real time")
	}
	server := httptest.NewServer(front)
	defer server.Close()
	p, err := newProber(Config{URL: server.URL, Scheme: e.scheme, Secret: e.secret, Effects: e.total, Settle: 400 * time.Millisecond})
	if err != nil {
		t.Fatal(err)
	}
	p.firstWait = time.Millisecond
	result, err := p.run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// wantMistakes requires that exactly these failures are explained, and that the first says something.
func wantMistakes(t *testing.T, result checker.Result, want, says string) {
	t.Helper()
	result.Checks = report.Mistakes(result)
	wantIDs(t, result, checker.Failed, want)
	if len(result.Checks) > 0 && !strings.Contains(result.Checks[0].Message, says) {
		t.Errorf("%q does not say %q", result.Checks[0].Message, says)
	}
}

// refusingWith gives another status in place of the endpoint's 400 for a forgery.
func refusingWith(e *endpoint, status int) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		answer := httptest.NewRecorder()
		e.ServeHTTP(answer, r)
		if answer.Code == http.StatusBadRequest && answer.Body.Len() > 0 {
			answer.Code = status
		}
		w.WriteHeader(answer.Code)
	}
}

func TestOneCauseIsReportedOnce(t *testing.T) {
	t.Parallel()
	var group together
	defer group.Wait()
	for flaw, want := range map[string]string{
		"verifies nothing": noSignatureID, "header is optional": noSignatureID, "no window": "replay/stale",
		"verifies compacted JSON": rawBytesID, "never deduplicates": inTurnID,
	} {
		group.run(t, flaw, func(t *testing.T) {
			e := newEndpoint(scheme.Stripe(), flaw)
			wantMistakes(t, behind(t, e, e.ServeHTTP), want, "")
		})
	}
	for _, status := range []int{http.StatusOK, http.StatusInternalServerError, http.StatusServiceUnavailable} {
		group.run(t, "forgeries get "+http.StatusText(status), func(t *testing.T) {
			e := newEndpoint(scheme.Stripe(), "")
			result := behind(t, e, refusingWith(e, status))
			wantIDs(t, result, checker.Failed, "forged/no-signature forged/wrong-secret forged/changed-body forged/malformed replay/stale replay/restamped rotate/any-position")
			wantMistakes(t, result, noSignatureID, map[bool]string{true: "only the status needs to change", false: "It deserves 400"}[status == http.StatusOK])
			wantNoWarning(t, result)
		})
	}
}

func TestAnOpenEndpointIsReportedFirst(t *testing.T) {
	t.Parallel()
	for flaw, want := range map[string]string{"header is optional": noSignatureID, "takes the empty key": wrongSecretID} {
		e, unset := newEndpoint(scheme.GitHub(), ""), newEndpoint(scheme.GitHub(), flaw)
		unset.secret = "another"
		result := behind(t, e, unset.ServeHTTP)
		wantMistakes(t, result, want, "open to anyone")
		wantIDs(t, result, checker.Passed, "")
	}
}

func TestABusyEndpointIsWaitedFor(t *testing.T) {
	t.Parallel()
	busyIf := func(isFull func(request int32) bool) checker.Result {
		var requests atomic.Int32
		e := newEndpoint(scheme.Stripe(), "")
		return behind(t, e, func(w http.ResponseWriter, r *http.Request) {
			if isFull(requests.Add(1)) {
				w.WriteHeader(http.StatusServiceUnavailable)
			} else {
				e.ServeHTTP(w, r)
			}
		})
	}
	wantIDs(t, busyIf(func(request int32) bool { return request%10 > 6 }), checker.Failed, "")
	for _, room := range []int32{5, 14, 40} {
		result := busyIf(func(request int32) bool { return request > room })
		wantIDs(t, result, checker.Failed, acceptedID)
		wantMistakes(t, result, acceptedID, "still busy")
	}
}

func TestAHoleIsNotLostToALaterRefusalOrToAnotherType(t *testing.T) {
	t.Parallel()
	var blocked atomic.Bool
	e := newEndpoint(scheme.Stripe(), "")
	result := behind(t, e, func(w http.ResponseWriter, r *http.Request) {
		if blocked.Load() {
			w.WriteHeader(http.StatusForbidden)
		} else if strings.Contains(r.Header.Get(e.scheme.SignatureHeader), "abababab") {
			blocked.Store(true)
		} else {
			e.ServeHTTP(w, r)
		}
	})
	wantIDs(t, result, checker.Failed, "genuine/accepted forged/malformed")

	open, sound := newEndpoint(scheme.GitHub(), "verifies nothing"), newEndpoint(scheme.GitHub(), "")
	wantMistakes(t, behind(t, open, func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("X-GitHub-Event") == "push" {
			sound.ServeHTTP(w, r)
		} else {
			open.ServeHTTP(w, r)
		}
	}), noSignatureID, "open to anyone")
}

func TestA503ForOneOddityIsThatChecksFault(t *testing.T) {
	t.Parallel()
	e := newEndpoint(scheme.GitHub(), "")
	wantIDs(t, behind(t, e, func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("X-GitHub-Event") == "hookdojo_unknown" {
			w.WriteHeader(http.StatusServiceUnavailable)
		} else {
			e.ServeHTTP(w, r)
		}
	}), checker.Failed, "ack/unknown-type")
}

func TestASampleThatIsIgnoredIsReplaced(t *testing.T) {
	t.Parallel()
	var group together
	defer group.Wait()
	for name, status := range map[string]int{"ignored": http.StatusOK, "refused": http.StatusUnprocessableEntity, "verified first": 0} {
		group.run(t, name, func(t *testing.T) {
			e, idle := newEndpoint(scheme.GitHub(), ""), newEndpoint(scheme.GitHub(), "does nothing")
			result := behind(t, e, func(w http.ResponseWriter, r *http.Request) {
				if kind := r.Header.Get("X-GitHub-Event"); kind == "push" || kind == "hookdojo_unknown" {
					e.ServeHTTP(w, r)
				} else if status == 0 {
					idle.ServeHTTP(w, r)
				} else {
					w.WriteHeader(status)
				}
			})
			wantIDs(t, result, checker.Failed, "")
			if first := result.Checks[0]; first.Status != checker.Warning || !strings.Contains(first.Message, "So push events were sent instead. Choose the type with --type") {
				t.Errorf("got %+v", first)
			}
		})
	}
}

func TestEitherOfAProvidersHeadersMayBeChecked(t *testing.T) {
	t.Parallel()
	older, _ := scheme.GitHub().Older()
	ours, theirs := newEndpoint(scheme.GitHub(), ""), newEndpoint(older, "")
	config := theirs.start(t)
	config.Scheme = ours.scheme
	wantIDs(t, probed(t, config), checker.Failed, "")

	svix := newEndpoint(scheme.Svix(), "")
	wantIDs(t, behind(t, svix, func(w http.ResponseWriter, r *http.Request) {
		r.Header.Del("Webhook-Signature")
		svix.ServeHTTP(w, r)
	}), checker.Failed, "")
}

func TestAStampInMillisecondsIsTried(t *testing.T) {
	t.Parallel()
	e := newEndpoint(scheme.Slack(), "")
	result := behind(t, e, func(w http.ResponseWriter, r *http.Request) {
		if len(r.Header.Get(e.scheme.StampHeader)) < len("1000000000000") {
			e.ServeHTTP(w, r)
		}
	})
	wantIDs(t, result, checker.Failed, "")
	wantIDs(t, untimed(result), checker.Warning, "replay/future")
}

func TestAFailurePointsAtItsCause(t *testing.T) {
	t.Parallel()
	var group together
	defer group.Wait()
	for _, c := range []struct {
		scheme               scheme.Scheme
		flaw, id, says, read string
	}{
		{scheme.Svix(), "verifies Latin-1", "payload/new-fields", "accents", "signatures#the-raw-body"},
		{scheme.Svix(), "refuses new fields", "payload/new-fields", "with a new field", "payloads#null-missing-and-new-fields"},
		{scheme.Twilio(), "drops empty fields", rawBytesID, "an empty field", "signatures#the-raw-body"},
		{scheme.GitHub(), "keys on the type", effectID, "taken for a duplicate", "idempotency#choosing-the-key"},
	} {
		group.run(t, c.flaw, func(t *testing.T) {
			e := newEndpoint(c.scheme, c.flaw)
			result := behind(t, e, e.ServeHTTP)
			wantMistakes(t, result, c.id, c.says)
			for _, mistake := range report.Mistakes(result) {
				if _, _, ok := lessons.Resolve(c.read); !ok || mistake.Failure.Lesson != c.read {
					t.Errorf("it points at %s, want %s", mistake.Failure.Lesson, c.read)
				}
			}
		})
	}
}

func TestALostPartOfABatchIsSeen(t *testing.T) {
	t.Parallel()
	var group together
	defer group.Wait()
	for flaw, s := range map[string]scheme.Scheme{"reads a batch's first": scheme.HubSpot(), "reads a batch's last": scheme.SendGrid(), "stops at a repeat": scheme.HubSpot()} {
		for _, perEvent := range []bool{false, true} {
			group.run(t, flaw, func(t *testing.T) {
				e := newEndpoint(s, flaw)
				config := e.start(t)
				if perEvent {
					config.Effects = e.perEvent
				}
				wantIDs(t, probed(t, config), checker.Failed, batchID)
			})
		}
	}
}

func TestOtherWaysToTurnForgersAwayRaiseNoAlarm(t *testing.T) {
	t.Parallel()
	e := newEndpoint(scheme.Stripe(), "")
	result := behind(t, e, refusingWith(e, http.StatusUnprocessableEntity))
	wantIDs(t, result, checker.Failed, "")
	wantIDs(t, result, checker.Skipped, "")

	result = behind(t, e, refusingWith(e, http.StatusTooManyRequests))
	wantIDs(t, result, checker.Failed, "")
	wantNoWarning(t, result)
	if i := slices.IndexFunc(result.Checks, func(o checker.Outcome) bool { return o.ID == wrongSecretID }); !strings.Contains(result.Checks[i].Message, "rate limit") {
		t.Errorf("got %+v", result.Checks[i])
	}
}

func TestATimeOutIsOneFailure(t *testing.T) {
	t.Parallel()
	config := newEndpoint(scheme.Slack(), "slow").start(t)
	config.Timeout = 300 * time.Millisecond
	wantMistakes(t, probed(t, config), slowID, "raise --timeout")
}

func TestACrashIsTracedToItsRequest(t *testing.T) {
	t.Parallel()
	e := newEndpoint(scheme.Stripe(), "")
	server := httptest.NewUnstartedServer(nil)
	server.Config.SetKeepAlivesEnabled(false)
	server.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.Contains(r.Header.Get(e.scheme.SignatureHeader), "abababab") {
			server.Listener.Close()
			panic(http.ErrAbortHandler)
		}
		e.ServeHTTP(w, r)
	})
	server.Start()
	defer server.Close()
	result := probed(t, Config{URL: server.URL, Scheme: e.scheme, Secret: e.secret})
	wantMistakes(t, result, "forged/malformed", "crashed. The last request that reached it was a delivery with an overlong signature.")
}
