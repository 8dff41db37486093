package send

import (
	"fmt"
	"net/http"
	"strings"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/shared/kit"
	"hookdojo/exercises/internal/shared/platform"
	"hookdojo/internal/engine/sim"
)

// mostSlowCustomers is the bound that the task gives.
const mostSlowCustomers = 24

func manyEndpoints(s platform.Script) {
	for range 2 {
		s.Register(platform.Silence())
	}
	for range 20 {
		s.Register()
	}
	s.RegisterAt("https://shop.example:8443/a%2Fb/Hooks/?key=1&key=2", platform.Any2xx)
	s.Publish()
}

// lateComers register in the instant after an event, which is not for them, and just before the next, which is.
func lateComers(s platform.Script) {
	s.Register(platform.Slow(2 * time.Second))
	for range 2 {
		s.PublishWith(0, `"total":5`)
		s.Do(sim.APICall{Method: http.MethodPost, Path: "/endpoints", Body: fmt.Sprintf(`{"url":%q}`, s.NewURL()), Creates: &sim.Resource{}, Status: platform.Any2xx})
	}
}

func badEvents(s platform.Script) {
	s.Register()
	for _, body := range []string{``, `null`, `[]`, `type=a`, `{"type":"","data":{}}`, `{"type":null,"data":{}}`, `{"data":{"type":"a"}}`, `{"type":"a","data":{]}`} {
		s.Do(sim.APICall{Method: http.MethodPost, Path: "/events", Body: body, Status: platform.Any4xx})
	}
}

func oddData(s platform.Script) {
	s.Register()
	s.Register()
	for _, fields := range []string{
		`"prices":[0.1,1.10,1e21,-0,12345678901234567890.5]`,
		`"id":"evt_inner","type":"inner","livemode":false,"data":{"data":null}`,
		`"text":"line\nbreak \u2028 \\ \u0000 %s %d %% ' ; -- $1"`,
		`"notes":"` + strings.Repeat("socks ", 3000) + `"`,
	} {
		s.PublishWith(time.Second, fields)
	}
	s.PublishAs("Invoice.PAID v2", time.Second, `"total":5`)
}

// sameEventAgain publishes one body twice, which is two events, and goes on across restarts that take no time.
func sameEventAgain(s platform.Script) {
	for range 2 {
		for range 2 {
			s.Do(sim.APICall{Method: http.MethodPost, Path: "/events", Body: `{"type":"a","data":{}}`, Creates: &sim.Resource{}, Status: platform.Any2xx})
		}
		s.Restart()
	}
}

func fourCustomers(s platform.Script) {
	for range 4 {
		s.Register()
	}
}

func slowCustomers(s platform.Script) {
	for range mostSlowCustomers {
		s.Register(platform.Slow(8 * time.Second))
	}
	s.Publish()
}

func eventsForASlowCustomer(s platform.Script) {
	s.Register(platform.Slow(8 * time.Second))
	for range 4 {
		s.Publish()
	}
}

func everyStatus(s platform.Script) {
	for _, status := range []int{201, 204, 304, 404, 410, 429, 503} {
		s.Register(platform.Answer(status), platform.Answer(http.StatusOK))
	}
	s.Publish()
}

func advice() []checker.Check {
	return []checker.Check{{
		ID:     "client/huge-answer",
		Rule:   "A customer's answer is not read whole into memory.",
		Why:    "The customer decides how long it is. Read a few KiB through an io.LimitReader, or none, and close it.",
		Lesson: "sending#which-answers-to-retry",
		Scenario: platform.Scenario(func(s platform.Script) {
			s.Register(sim.Reply{Status: http.StatusOK, Padding: 100 << 20})
			s.Publish()
		}),
	}, {
		ID:       "client/slow-customer-queue",
		Rule:     "A customer who takes 8 seconds still gets each of several events within 10 seconds.",
		Why:      "One request at a time caps that customer at an event every 8 seconds, and their backlog then only grows.",
		Lesson:   "platform#slow-customers",
		Scenario: platform.Scenario(eventsForASlowCustomer),
		Also:     []checker.Rule{platform.StartsPromptlyThoughSlow},
	}, {
		ID:     "log/endpoint-secrets",
		Rule:   "No endpoint's secret is printed.",
		Why:    "Whoever can read your log could then forge events to that customer.",
		Lesson: "platform#secrets",
		Always: []checker.Rule{platform.LogsNoSecrets},
	}, kit.RestsWhenIdle(), kit.ClosesRows(platform.Scenario(func(s platform.Script) {
		s.Register()
		for range 12 {
			s.Publish()
		}
	}))}
}
