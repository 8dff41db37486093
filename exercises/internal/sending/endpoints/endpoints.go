// Package endpoints is the exercise on the API through which customers manage their endpoints.
package endpoints

import (
	"embed"
	"net/http"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/sending/retry"
	"hookdojo/exercises/internal/shared/kit"
	"hookdojo/exercises/internal/shared/platform"
	"hookdojo/internal/engine/sim"
)

//go:embed *.md starter solution
var files embed.FS

// Spec defines the exercise.
func Spec() kit.Spec {
	suite := kit.Extend(retry.Spec(), "endpoints", checks())
	suite.Advice = kit.Without(suite.Advice, "log/endpoint-secrets") // here it is graded
	return kit.Spec{Title: "Let customers manage their endpoints", Lesson: "platform", Files: files, Suite: suite}
}

const all, one = "/endpoints", "/endpoints/{endpoint}"

func list(s platform.Script) { s.Call(http.MethodGet, all, "", platform.Endpoint{}, platform.Any2xx) }

// withRetryWaiting registers an endpoint, and leaves a delivery to it five minutes from its next attempt.
func withRetryWaiting(s platform.Script) platform.Endpoint {
	broken := platform.Answer(http.StatusInternalServerError)
	e := s.Register(broken, broken, platform.Answer(http.StatusOK))
	s.Publish()
	s.Wait(time.Minute)
	return e
}

// The addresses below are only ever text inside the simulation.
func checks() []checker.Check {
	return []checker.Check{{
		ID:        "manage/show",
		Guard:     true,
		Rule:      "Endpoints can be listed and fetched, and an unknown id gets 404.",
		Why:       "A customer who cannot see what is registered cannot tell why events go astray.",
		Lesson:    "platform#the-endpoint-api",
		Generated: platform.Generate(nil, longList),
		Scenario: platform.Scenario(func(s platform.Script) {
			s.Register()
			s.Call(http.MethodGet, one, "", s.Register(), platform.Any2xx)
			list(s)
			s.Call(http.MethodGet, all+"/"+s.Name("ep_", 6), "", platform.Endpoint{}, http.StatusNotFound)
		}),
	}, {
		ID:     "manage/update",
		Rule:   "After a change of URL, new events and waiting retries go to the new one, signed with the same secret.",
		Why:    "Customers change the URL because the old one is failing. The waiting retries are exactly what they hope to get.",
		Lesson: "platform#the-endpoint-api",
		Generated: append(platform.Generate([]checker.Rule{platform.Arrives}, movesAndRestarts),
			platform.Walks("", 1, platform.RetryMoves(), platform.EndpointMoves())),
		Scenario: platform.Scenario(func(s platform.Script) {
			s.Register()
			e := withRetryWaiting(s)
			s.Move(e, s.NewURL(), platform.Any2xx)
			list(s)
			s.Publish()
		}),
		Also: []checker.Rule{platform.Arrives},
	}, {
		ID:        "manage/delete",
		Rule:      "A deleted endpoint gets nothing more, not even waiting retries, and is no longer found.",
		Why:       "The customer may have given that address up. Whoever has it next would receive their data.",
		Lesson:    "platform#the-endpoint-api",
		Generated: platform.Generate([]checker.Rule{platform.Arrives}, deletedWithWorkWaiting, deletedWithADeadLetter),
		Scenario: platform.Scenario(func(s platform.Script) {
			s.Register()
			e := withRetryWaiting(s)
			s.Delete(e)
			s.Call(http.MethodGet, one, "", e, http.StatusNotFound)
			list(s)
			s.Publish()
		}),
	}, {
		ID:        "manage/test",
		Rule:      "A test sends a signed webhook.test event, with livemode false, to that endpoint alone.",
		Why:       "A customer needs to try their verification before real money moves, and nobody else should hear of it.",
		Lesson:    "platform#the-endpoint-api",
		Generated: platform.Generate([]checker.Rule{platform.Arrives}, testAfterRotation),
		Scenario: platform.Scenario(func(s platform.Script) {
			s.Register()
			s.Test(s.Register(), platform.Any2xx)
		}),
	}, {
		ID:     "secret/shown-once",
		Rule:   "A secret appears in the answer that creates it, and in no other answer, request or log.",
		Why:    "Otherwise anyone who can read your API, a dashboard or a log can forge events to that customer.",
		Lesson: "platform#secrets",
		Scenario: platform.Scenario(func(s platform.Script) {
			e := s.Register()
			s.Call(http.MethodGet, one, "", e, platform.Any2xx)
			s.Rotate(e)
			list(s)
			s.Move(e, s.NewURL(), platform.Any2xx)
			s.Call(http.MethodGet, one, "", e, platform.Any2xx)
			s.Publish()
		}),
		Always: []checker.Rule{platform.SecretsStaySecret},
	}, {
		ID:     "secret/rotate",
		Rule:   "For 24 hours after a rotation, requests are signed with the old secret and the new; after that, only with the new.",
		Why:    "The customer cannot deploy in the same instant that you rotate. With no overlap they reject real events; with no end, nothing makes them stop trusting the one that leaked.",
		Lesson: "platform#secrets",
		Generated: []checker.Generator{
			{Write: platform.Scenario(overlapEdges), Also: []checker.Rule{platform.Arrives}},
			{Write: platform.Scenario(manyRotations), Search: []checker.Variation{checker.WithOtherRandomness}, Also: []checker.Rule{platform.SecretsAreRandom}},
		},
		Scenario: platform.Scenario(func(s platform.Script) {
			s.Register()
			e := withRetryWaiting(s)
			s.Rotate(e)
			s.Behave(e, platform.Answer(http.StatusOK))
			s.Wait(23 * time.Hour)
			s.Restart()
			s.Publish()
			s.Wait(2 * time.Hour)
			s.Publish()
		}),
		Also: []checker.Rule{platform.Arrives},
	}, {
		ID:        "url/https-only",
		Rule:      "Only an https URL can be registered, or changed to.",
		Why:       "A signature proves who sent an event, but hides nothing. Over plain HTTP, anyone on the path reads your customer's data.",
		Lesson:    "platform#customer-chosen-urls",
		Generated: platform.Generate(nil, otherSchemes),
		Scenario: platform.Scenario(func(s platform.Script) {
			for _, url := range []string{"http://shop.example/hooks", "httpsx://shop.example/", "shop.example/hooks", "https:///hooks"} {
				s.RegisterAt(url, platform.Any4xx)
			}
			s.Move(s.RegisterAt("https://shop.example:8443/hooks?key=1", platform.Any2xx), "http://shop.example/hooks", platform.Any4xx)
			s.Publish()
		}),
	}, {
		ID:        "url/public-only",
		Rule:      "A URL whose host is, or resolves to, any loopback, private, link-local or unspecified address is refused, as is one that does not resolve.",
		Why:       "Your sender stands inside your network and posts wherever it is told. That is a way in to your databases, and to the cloud's credentials service.",
		Lesson:    "platform#customer-chosen-urls",
		Generated: platform.Generate(nil, everyPrivateAddress, publicNeighbours),
		Scenario: platform.Scenario(func(s platform.Script) {
			s.Do(sim.Resolve{Host: "intranet.example", Addresses: []string{"10.1.2.3"}})
			s.Do(sim.Resolve{Host: "mixed.example", Addresses: []string{"93.184.215.14", "fd00::7"}})
			for _, host := range []string{
				"localhost", "127.8.9.1:8443", "10.0.0.5", "172.31.0.1", "192.168.1.1", "169.254.169.254", "0.0.0.0",
				"[::1]", "[::ffff:10.0.0.5]", "shop.example@10.0.0.5", "intranet.example", "mixed.example", "no-such-host.test",
			} {
				s.RegisterAt("https://"+host+"/hooks", platform.Any4xx)
			}
			s.Move(s.RegisterAt("https://10.shop.example/hooks", platform.Any2xx), "https://intranet.example/hooks", platform.Any4xx)
			s.Publish()
		}),
	}, {
		ID:        "url/checked-again",
		Rule:      "No request goes to a host that has come to resolve to such an address since it was registered.",
		Why:       "The customer owns the name. They can pass your check, and then point it at your network.",
		Lesson:    "platform#customer-chosen-urls",
		Generated: platform.Generate([]checker.Rule{platform.SendsOnlyAfterALookup}, turnsInEveryWay, turnsBetweenAttempts, turnsAtOnce, turnsBeforeAReplay, lookupsFail),
		Scenario: platform.Scenario(func(s platform.Script) {
			s.Register()
			s.RegisterAt("https://turncoat.example/hooks", platform.Any2xx)
			s.Publish()
			s.Wait(time.Hour)
			s.Do(sim.Resolve{Host: "turncoat.example", Addresses: []string{"10.0.0.5"}})
			s.Publish()
		}),
	}}
}
