package send

import (
	"fmt"
	"net/http"
	"strings"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/shared/platform"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

// mostSlowCustomers is the bound that the task gives.
const mostSlowCustomers = 24

func manyEndpoints(s platform.Script) {
	for range 20 {
		s.Register()
	}
	s.RegisterAt("https://shop.example:8443/a%2Fb/Hooks/?key=1&key=2", platform.Any2xx)
	s.Publish()
}

// oneURLTwice may be refused the second time. If it is not, both endpoints are owed the event.
func oneURLTwice(s platform.Script) {
	s.RegisterAt(s.Register().URL, platform.AnyAnswer)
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
	// Such a type may be refused. If it is not, it must arrive as JSON, which Go's %q does not write.
	event := &sim.Resource{Marker: s.Name("inv_", 8)}
	s.Do(sim.APICall{Method: http.MethodPost, Path: "/events", Creates: event, Status: platform.AnyAnswer,
		Body: `{"type":"bell\u0007.rung","data":{"invoice":"` + event.Marker + `"}}`})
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
	s.Register(platform.Silence(), platform.Answer(http.StatusOK))
	for range mostSlowCustomers - 1 {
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

func waitsForSlowAnswers(h *sim.History) *checker.Violation {
	for _, out := range h.Outbound {
		if out.Reply.Status != 0 && out.Status == 0 {
			return checker.Violated("A request was abandoned after %s, although its customer would have answered after %s.", words.Span(out.End-out.Start), words.Span(out.Reply.After)).At(out.Entry)
		}
	}
	return nil
}

func everyPathTwice(s platform.Script) {
	s.Register()
	s.Publish()
	s.Register(platform.Answer(http.StatusInternalServerError), platform.Slow(2*time.Second))
	s.Register(sim.Reply{Refuse: true}, platform.Answer(http.StatusOK))
	for range 2 {
		s.Publish()
		s.Do(sim.APICall{Method: http.MethodPost, Path: "/events", Body: `{`, Status: platform.Any4xx})
	}
	s.Register()
}
