// Package platform is what the sender's exercises share: the words that their
// scenarios are written in, and the rules on what a sender does.
package platform

import (
	"fmt"
	"net/http"
	"strings"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/engine/sandbox"
	"hookdojo/internal/engine/sim"
)

// Suite returns a sender's suite. The rules hold in every scenario.
func Suite(name string, rules []checker.Rule, checks []checker.Check) checker.Suite {
	return checker.Suite{
		Name: name, Role: sandbox.Sender(), Rules: rules, Checks: checks, Diagnoses: diagnoses(),
		Prepare: func(s *checker.Script) { s.Timeout = 3 * time.Second },
		Lanes:   []string{"your app", "your sender", "customers, SQL"},
	}
}

// A Script writes a sender's scenario.
type Script struct{ *checker.Script }

// Scenario adapts a function that writes one.
func Scenario(write func(Script)) func(*checker.Script) {
	return func(s *checker.Script) { write(Script{s}) }
}

// Any2xx and Any4xx are what most calls deserve.
const Any2xx, Any4xx = http.StatusOK, http.StatusBadRequest

// AnyAnswer is for a call whose status the task leaves open.
const AnyAnswer = 0

// An Endpoint is a customer's, once it has been registered.
type Endpoint struct {
	*sim.Resource
	URL string
}

// NewURL makes up a public address.
func (s Script) NewURL() string {
	return "https://" + s.LowerName("shop-", 3) + ".example/hooks"
}

// Register registers a new endpoint, which gives these replies to each event, or else 200.
func (s Script) Register(replies ...sim.Reply) Endpoint {
	e := s.RegisterAt(s.NewURL(), Any2xx)
	if len(replies) > 0 {
		s.Behave(e, replies...)
	}
	return e
}

// RegisterAt asks to register url, which deserves status.
func (s Script) RegisterAt(url string, status int) Endpoint {
	e := Endpoint{&sim.Resource{}, url}
	s.Do(sim.APICall{Method: http.MethodPost, Path: "/endpoints", Body: fmt.Sprintf(`{"url":%q}`, url), Creates: e.Resource, Status: status, After: time.Second})
	return e
}

// Behave changes how an endpoint answers.
func (s Script) Behave(e Endpoint, replies ...sim.Reply) {
	s.Do(sim.Behave{URL: e.URL, Replies: replies})
}

// Publish publishes an event, a second after the last step.
func (s Script) Publish() *sim.Resource { return s.PublishWith(time.Second, `"total":1999`) }

// PublishWith publishes an event whose data has these fields too.
func (s Script) PublishWith(after time.Duration, fields string) *sim.Resource {
	return s.PublishAs("invoice."+strings.ToLower(s.Name("", 4)), after, fields)
}

// PublishAs publishes an event of this type.
func (s Script) PublishAs(kind string, after time.Duration, fields string) *sim.Resource {
	return s.publish(s.Rand.IntN(2), kind, after, fields)
}

// PublishOn is [Script.Publish] to a chosen replica.
func (s Script) PublishOn(replica int) {
	s.publish(replica, "invoice.paid", time.Second, `"total":1999`)
}

func (s Script) publish(replica int, kind string, after time.Duration, fields string) *sim.Resource {
	event := &sim.Resource{Marker: s.Name("inv_", 8)}
	s.Do(sim.APICall{
		Method: http.MethodPost, Path: "/events", Creates: event, Status: Any2xx, After: after, Replica: replica,
		Body: fmt.Sprintf(`{"type":%q,"data":{"invoice":%q,%s}}`, kind, event.Marker, fields),
	})
	return event
}

// Call makes a call about an endpoint, whose id replaces {endpoint}.
func (s Script) Call(method, path, body string, e Endpoint, status int) {
	s.Do(sim.APICall{Method: method, Path: path, Body: body, Endpoint: e.Resource, Status: status, After: time.Second})
}

// Move asks for an endpoint's URL to be changed.
func (s Script) Move(e Endpoint, url string, status int) {
	s.Call(http.MethodPatch, "/endpoints/{endpoint}", fmt.Sprintf(`{"url":%q}`, url), e, status)
}

// Rotate asks for a new secret.
func (s Script) Rotate(e Endpoint) {
	s.Call(http.MethodPost, "/endpoints/{endpoint}/rotate", "", e, Any2xx)
}

// Delete deletes an endpoint.
func (s Script) Delete(e Endpoint) { s.Call(http.MethodDelete, "/endpoints/{endpoint}", "", e, Any2xx) }

// WaitOutSchedule lets every failing delivery run out of attempts.
func (s Script) WaitOutSchedule() {
	s.Timed = true
	s.Wait(WholeSchedule)
}

// Test asks for an endpoint to be sent a test event.
func (s Script) Test(e Endpoint, status int) {
	s.Do(sim.APICall{Method: http.MethodPost, Path: "/endpoints/{endpoint}/test", Endpoint: e.Resource, Creates: &sim.Resource{Marker: TestType}, Status: status, After: time.Second})
}

// Replay asks for a delivery to be sent again.
func (s Script) Replay(event *sim.Resource, e Endpoint, status int) {
	s.Do(sim.APICall{Method: http.MethodPost, Path: "/events/{event}/replay", Body: `{"endpoint_id":"{endpoint}"}`, Event: event, Endpoint: e.Resource, Status: status})
}

// Get asks for a list, about an event if that is not nil.
func (s Script) Get(path string, event *sim.Resource) {
	s.Do(sim.APICall{Method: http.MethodGet, Path: path, Event: event, Status: Any2xx})
}

// Generate is [checker.Generate] for a sender.
func Generate(also []checker.Rule, writers ...func(Script)) []checker.Generator {
	var generators []checker.Generator
	for _, write := range writers {
		generators = append(generators, checker.Generator{Write: Scenario(write), Also: also})
	}
	return generators
}

// Slow is an endpoint that answers 200 after d.
func Slow(d time.Duration) sim.Reply { return sim.Reply{Status: http.StatusOK, After: d} }

// Answer is a prompt reply with this status.
func Answer(status int) sim.Reply { return sim.Reply{Status: status} }

// Silence is an endpoint that accepts the connection and never answers.
func Silence() sim.Reply { return sim.Reply{} }
