package probe

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

// conclude judges a trial. A fault outranks a warning, and both outrank a part that was left unchecked.
func (t *trial) conclude(c check) checker.Outcome {
	t.redact()
	outcome := checker.Outcome{ID: c.id, Rule: c.rule, Status: checker.Passed, Message: t.remark}
	strict := *t.history
	strict.Attempts = slices.DeleteFunc(slices.Clone(strict.Attempts), func(a *sim.Attempt) bool { return slices.Contains(t.lenient, a) })

	wrongAnswer := checker.AnswersAsDeserved(&strict)
	v := cmp.Or(wrongAnswer, t.fault)
	if v != nil {
		outcome.Status = checker.Failed
	} else if v = cmp.Or(checker.AnswersAsDeserved(t.history), t.doubt); v != nil {
		outcome.Status = checker.Warning
	} else {
		if t.skipped != "" {
			outcome.Status = checker.Skipped
			outcome.Message = t.skipped
		}
		return outcome
	}
	outcome.Failure = &checker.Failure{Why: c.why, Lesson: c.lesson, Lanes: []string{"probe", "your endpoint", "effects"}}
	outcome.Message, outcome.Failure.Timeline = v.Show(cmp.Or(t.evidence, t.history))
	if wrongAnswer != nil {
		outcome.Message += t.haltIfLost()
	}
	return outcome
}

// haltIfLost ends the run if the endpoint refuses everything or is gone, since
// its rejections would then prove nothing. It returns what to tell the user.
func (t *trial) haltIfLost() (advice string) {
	last := t.history.Attempts[len(t.history.Attempts)-1]
	first := len(t.trials) == 0
	switch {
	case first:
		t.halted = "The first genuine delivery was not accepted, so a rejection would prove nothing."
	case last.NoAnswer != "" && last.Delivery.Want == sim.Accept:
		t.halted = "The endpoint stopped answering genuine deliveries."
	default:
		return ""
	}
	switch {
	case last.NoAnswer != "":
		return " In short, " + t.hide(t.silence) + "."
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
	if t.Scheme.Name == "stripe" && t.Event == nil {
		advice += " stripe-go also refuses an event without its own api_version."
	}
	return advice
}
