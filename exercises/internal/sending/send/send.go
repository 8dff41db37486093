// Package send is the exercise on what a webhook should look like on the wire.
package send

import (
	"embed"
	"net/http"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/shared/kit"
	"hookdojo/exercises/internal/shared/platform"
	"hookdojo/internal/engine/sim"
)

//go:embed *.md starter solution
var files embed.FS

// Spec defines the exercise.
func Spec() kit.Spec {
	rules := []checker.Rule{platform.APIAnswers, platform.SendsOnlyWhatIsOwed, platform.StartsPromptly}
	suite := platform.Suite("send", rules, checks())
	suite.Advice = advice()
	suite.Point = Point()
	suite.Lab.Rules = []checker.Rule{platform.Enveloped, platform.Labelled, platform.Signed}
	return kit.Spec{Title: "Send a webhook worth receiving", Lesson: "sending", Files: files, Suite: suite}
}

func checks() []checker.Check {
	twoCustomers := platform.Scenario(func(s platform.Script) {
		s.Register()
		s.Register()
		s.Publish()
		s.Wait(time.Hour)
		s.Publish()
	})
	return []checker.Check{{
		ID:        "fanout/every-endpoint",
		Guard:     true,
		Rule:      "An event is POSTed within 10 seconds to each endpoint that exists when it is accepted, even if another one fails.",
		Why:       "One customer's broken server is not a reason for the others to miss their events.",
		Lesson:    "sending#the-envelope",
		Generated: platform.Generate(nil, manyEndpoints, lateComers),
		Scenario: platform.Scenario(func(s platform.Script) {
			s.Publish()
			s.Register()
			s.Register(sim.Reply{Refuse: true})
			s.Register()
			s.Publish()
		}),
	}, {
		ID:        "api/bad-event",
		Guard:     true,
		Rule:      "An event that is not JSON, or has no type, gets a 4xx and is not sent.",
		Why:       "A bad event that you accept becomes a bad delivery to every customer, and it cannot be taken back.",
		Lesson:    "sending#the-envelope",
		Generated: platform.Generate(nil, badEvents),
		Scenario: platform.Scenario(func(s platform.Script) {
			s.Register()
			for _, body := range []string{`{"type":`, `{"data":{}}`} {
				s.Do(sim.APICall{Method: http.MethodPost, Path: "/events", Body: body, Status: platform.Any4xx})
			}
			s.Publish()
		}),
	}, {
		ID:       "envelope/fields",
		Rule:     "The body is an envelope with id, type, api_version, created_at, livemode and data.",
		Why:      "A receiver needs the id to drop duplicates, the type to route, and the version to know the shape. None can be added later without breaking someone.",
		Lesson:   "sending#the-envelope",
		Scenario: twoCustomers,
		Also:     []checker.Rule{platform.Enveloped},
	}, {
		ID:        "envelope/data-intact",
		Rule:      "The type and the data arrive as they were published, with large numbers and odd text unchanged.",
		Why:       "Decoded into a map, every number becomes a float64. A 64-bit id comes out as a different one, correctly signed.",
		Lesson:    "sending#the-envelope",
		Generated: platform.Generate([]checker.Rule{platform.Enveloped}, oddData),
		Scenario: platform.Scenario(func(s platform.Script) {
			s.Register()
			s.PublishWith(time.Second, `"account":9007199254740993,"note":"50% off \"café\" <b> 🧦","lines":[null,{}]`)
			s.PublishAs(`form."a\b".sent`, time.Second, `"total":5`)
		}),
		Also: []checker.Rule{platform.Enveloped},
	}, {
		ID:        "envelope/unique-id",
		Rule:      "No event id is ever given out twice, across restarts too.",
		Why:       "Receivers drop an id that they have seen. Repeat one, and they will silently discard a new event.",
		Lesson:    "sending#the-envelope",
		Generated: platform.Generate(nil, sameEventAgain),
		Scenario: platform.Scenario(func(s platform.Script) {
			s.Register()
			s.Publish()
			s.PublishWith(0, `"total":5`)
			s.Wait(time.Minute)
			s.Restart()
			s.Publish()
		}),
		Always: []checker.Rule{platform.IDsAreUnique},
	}, {
		ID:       "sign/headers",
		Rule:     "A request has its event's id as webhook-id, a current webhook-timestamp and a JSON content type.",
		Why:      "A receiver must be able to judge a request's age, and know a duplicate, before it parses anything.",
		Lesson:   "sending#signing",
		Scenario: twoCustomers,
		Always:   []checker.Rule{platform.Labelled},
	}, {
		ID:       "sign/verifies",
		Rule:     "Each endpoint can verify its requests with its own secret, by the Standard Webhooks scheme.",
		Why:      "Your customers verify with a stock library. If one byte of the recipe differs, they all reject you, or give up verifying.",
		Lesson:   "sending#signing",
		Scenario: twoCustomers,
		Always:   []checker.Rule{platform.Signed},
	}, {
		ID:     "sign/own-secret",
		Rule:   "Each endpoint gets a random secret of its own, which outlives a restart.",
		Why:    "Whoever holds a secret can sign with it. If customers share one, each can forge events to all the others.",
		Lesson: "sending#signing",
		Generated: []checker.Generator{{
			Write: platform.Scenario(fourCustomers), Search: []checker.Variation{checker.WithOtherRandomness},
			Also: []checker.Rule{platform.SecretsAreSound, platform.SecretsAreRandom},
		}, {Write: platform.Scenario(oneURLTwice)}},
		Scenario: platform.Scenario(func(s platform.Script) {
			s.Register()
			s.Register()
			s.Restart()
			s.Register()
			s.Publish()
		}),
		Also: []checker.Rule{platform.SecretsAreSound, platform.IDsAreUnique, platform.Signed},
	}, {
		ID:     "client/in-background",
		Rule:   "Publishing is answered within 3 seconds, and the event arrives, although customers take 8.",
		Why:    "Send inside the request, and your checkout is as slow as your slowest customer. Send one at a time, and so is every other customer's event.",
		Lesson: "sending#events-deliveries-attempts",
		Generated: []checker.Generator{
			{Write: platform.Scenario(slowCustomers), Also: []checker.Rule{waitsForSlowAnswers}},
			{Write: platform.Scenario(eventsForASlowCustomer), Also: []checker.Rule{platform.StartsPromptlyThoughSlow, platform.Arrives}, OnlyIn: "send"},
		},
		Scenario: platform.Scenario(func(s platform.Script) {
			for range 3 {
				s.Register(sim.Reply{Status: http.StatusOK, After: 8 * time.Second})
			}
			s.Publish()
		}),
		Also: []checker.Rule{platform.Arrives},
	}, {
		ID:        "client/closes-bodies",
		Rule:      "Every response's body is closed, whatever its status.",
		Why:       "An open body keeps its connection and two goroutines. At a thousand events a minute, you are soon out of file descriptors.",
		Lesson:    "sending#which-answers-to-retry",
		Generated: []checker.Generator{{Write: platform.Scenario(everyStatus), OnlyIn: "send"}},
		Scenario: platform.Scenario(func(s platform.Script) {
			s.Register()
			s.Register(platform.Answer(http.StatusInternalServerError), platform.Answer(http.StatusOK))
			for range 25 {
				s.Publish()
			}
		}),
		Always: []checker.Rule{platform.ClosesBodies},
	}, kit.RaceFree(platform.Scenario(everyPathTwice))}
}

// Point is that of each exercise in which the learner signs.
func Point() checker.Point {
	return checker.Point{Text: "each request is signed", Scenario: platform.Scenario(func(s platform.Script) {
		s.Register()
		s.Publish()
		s.Publish()
	}), Also: []checker.Rule{signaturesDiffer}}
}

func signaturesDiffer(h *sim.History) *checker.Violation {
	signatures := map[string]bool{}
	for _, out := range h.Outbound {
		signatures[out.Header.Get("Webhook-Signature")] = true
	}
	if len(signatures) < 2 {
		return checker.Violated("Two events do not have two signatures.")
	}
	return nil
}
