package platform

import (
	"slices"
	"strings"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/shared/kit"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

func diagnoses() []checker.Diagnosis { return []checker.Diagnosis{ownTransport, usedUpBody, hungUp} }

func ownTransport(e checker.Evidence) *checker.Cause {
	if !strings.Contains(e.Seen, "bridge.transport") && (len(e.Outbound) > 0 || !kit.Mentions(e.Files, "net/http", "Transport") || !strings.Contains(e.Seen, "never sent")) {
		return nil
	}
	return checker.Explanation{
		Rule:   "Requests go through the Transport of env.Client.",
		Why:    "This is a limit of the simulation, and your code may well be right in production. There is no network here, so an http.Transport of your own, with its dialer, reaches nobody.",
		Lesson: "platform#customer-chosen-urls",
	}.Because("Your code makes or clones an http.Transport, which cannot work in the simulation. Keep env.Client.Transport; you can wrap it in a RoundTripper of your own.")
}

func usedUpBody(e checker.Evidence) *checker.Cause {
	if !e.SentUsedBody {
		return nil
	}
	return checker.Explanation{
		Rule:   "Each attempt is a new request, with its own reader of the body.",
		Why:    "A body is a stream, and the first attempt reads it to its end. Every retry then fails inside your own process, and looks like the customer's fault.",
		Lesson: "sending#backoff-with-jitter",
	}.Because("A request was sent again with its body already used up, so it never left your process.")
}

func hungUp(e checker.Evidence) *checker.Cause {
	explanation := checker.Explanation{
		Rule:   "A request is given the time that the task allows a customer.",
		Why:    "The customer goes on to do the work, and you record a failure. A slow customer then never gets a delivery that counts.",
		Lesson: "sending#which-answers-to-retry",
	}
	for _, out := range e.Outbound {
		if out.Open || out.Status != 0 || out.Reply.Status == 0 || e.Killed(out.End) {
			continue
		}
		if slices.ContainsFunc(e.Calls, func(c *sim.Called) bool { return (c.Ended - out.End).Abs() < 10*time.Millisecond }) {
			return explanation.Because("The request to %s used the context of the API call, which ended when that call did.", hostOf(out.URL))
		}
		return explanation.Because("Your own timeout hung up on %s after %s, before its answer, which takes %s.", hostOf(out.URL), words.Span(out.End-out.Start), words.Span(out.Reply.After))
	}
	return nil
}
