package probe

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/scheme"
	"hookdojo/internal/engine/sim"
	"hookdojo/internal/tools/outbound"
)

// conclude judges a trial. A fault outranks a warning, and both outrank a part that was left unchecked.
func (t *trial) conclude(c check) finding {
	t.redact()
	c.why, c.lesson = cmp.Or(t.why, c.why), cmp.Or(t.lesson, c.lesson)
	plain := func(status checker.Status, message string) finding {
		return finding{Outcome: checker.Outcome{ID: c.id, Rule: c.rule, Status: status, Message: message}}
	}
	evidence := cmp.Or(t.evidence, t.history)
	strict := t.without(slices.Concat(t.unjudged, t.lenient))
	if t.gaveUp { // only a forgery that was let in still proves something
		strict.Deliveries = nil
		strict.Attempts = slices.DeleteFunc(strict.Attempts, func(a *sim.Attempt) bool { return a.Delivery.Want != sim.Reject || !a.OK() })
		if len(strict.Attempts) == 0 {
			return plain(checker.Skipped, t.halted)
		}
	}
	if v := checker.AnswersAsDeserved(strict); v != nil {
		found := finding{c.outcome(checker.Failed, v, t.history), firstWrong(strict)}
		found.Message += t.haltIfLost() + t.onBeingOpen(found)
		return found
	}
	if t.fault != nil {
		return finding{Outcome: c.outcome(checker.Failed, t.fault, evidence)}
	}
	if v := cmp.Or(checker.AnswersAsDeserved(t.without(t.unjudged)), t.doubt); v != nil {
		return finding{c.outcome(checker.Warning, v, evidence), firstWrong(t.without(t.unjudged))}
	}
	if t.skipped != "" {
		return plain(checker.Skipped, t.skipped)
	}
	return plain(checker.Passed, t.remark)
}

func (c check) outcome(status checker.Status, v *checker.Violation, h *sim.History) checker.Outcome {
	outcome := checker.Outcome{ID: c.id, Rule: c.rule, Status: status}
	outcome.Failure = &checker.Failure{Why: c.why, Lesson: c.lesson, Lanes: []string{"probe", "your endpoint", "effects"}}
	outcome.Message, outcome.Failure.Timeline = v.Show(h)
	return outcome
}

func (t *trial) without(attempts []*sim.Attempt) *sim.History {
	h := *t.history
	h.Attempts = slices.DeleteFunc(slices.Clone(h.Attempts), func(a *sim.Attempt) bool { return slices.Contains(attempts, a) })
	return &h
}

// firstWrong returns the attempt that got a wrong answer, or nil if the fault lies with no one attempt.
func firstWrong(h *sim.History) *sim.Attempt {
	for _, a := range h.Attempts {
		alone := sim.History{Setup: h.Setup, Entries: h.Entries, Attempts: []*sim.Attempt{a}}
		if checker.AnswersAsDeserved(&alone) != nil {
			return a
		}
	}
	return nil
}

func (t *trial) onBeingOpen(found finding) string {
	switch {
	case !found.isOpen():
		return ""
	case t.answered:
		return " The endpoint is open to anyone. It also refused a delivery signed with your secret, so its own is probably unset."
	case t.meter.blind != "":
		return " If the endpoint acts on it, it is open to anyone. If it only ignores this type, choose another with --type or --event."
	}
	return ""
}

// haltIfLost ends the run if the endpoint refuses everything or is gone, since
// its rejections would then prove nothing. It returns what to tell the user.
func (t *trial) haltIfLost() (advice string) {
	last := t.last()
	first := len(t.trials) == 0
	switch {
	case first:
		t.halted = "The first genuine delivery was not accepted, so a rejection would prove nothing."
		t.answered = last.Status >= http.StatusBadRequest && !isBusy(last)
	case last.NoAnswer != "" && last.Delivery.Want == sim.Accept:
		t.halted = "The endpoint stopped answering genuine deliveries."
	default:
		return ""
	}
	switch {
	case last.NoAnswer != "" && outbound.NothingListens(t.silence):
		return fmt.Sprintf(" Nothing listens there any more, so the server seems to have crashed. The last request that reached it was a delivery %s. Look in its log.",
			strings.TrimSuffix(cmp.Or(t.lastReached.Delivery.Label, "that was genuine"), ","))
	case last.NoAnswer != "":
		return " In short, " + t.hide(outbound.Explain(t.silence)) + "."
	case isBusy(last):
		return " It was still busy after several waits."
	case last.Status/100 == 3:
		return fmt.Sprintf(" It redirects to %q. No redirect is followed: probe the final URL.", words.Clip(last.Header.Get("Location"), 200))
	case last.Status == http.StatusNotFound || last.Status == http.StatusMethodNotAllowed:
		advice = " Check the URL's path first."
	}
	advice += " The secret, the scheme or the event is probably wrong: check them, and give --event a payload that the endpoint knows." +
		" If they are right, see that it verifies the raw body."
	if t.Scheme.SignsURL {
		advice += " This scheme signs the URL; if the endpoint expects another, give it with --public-url."
	}
	if t.Scheme.Name == scheme.Stripe().Name && t.Event == nil {
		advice += " Some of Stripe's libraries also refuse an api_version that is not theirs: give it with --api-version."
	}
	if t.Scheme.Name == scheme.Standard().Name {
		advice += " If it reads svix-* headers, use --scheme svix."
	}
	return advice
}
