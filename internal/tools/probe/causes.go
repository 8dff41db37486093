package probe

import (
	"slices"
	"strings"

	"hookdojo/checker"
	"hookdojo/internal/engine/sim"
)

// The checks that others are traced back to.
const (
	acceptedID    = "genuine/accepted"
	effectID      = "genuine/effect"
	rawBytesID    = "genuine/raw-bytes"
	noSignatureID = "forged/no-signature"
	wrongSecretID = "forged/wrong-secret"
	noEffectID    = "forged/no-effect"
	changedID     = "forged/changed-body"
	staleID       = "replay/stale"
	slowID        = "slow/answer-first"
	inTurnID      = "duplicate/in-turn"
)

// A finding is a check's outcome, with the request whose answer failed it, if one did.
type finding struct {
	checker.Outcome
	wrong *sim.Attempt
}

func (f finding) failed() bool { return f.Status == checker.Failed }

// letIn reports whether a forgery got a 2xx.
func (f finding) letIn() bool { return f.failed() && f.wrong != nil && f.wrong.OK() }

// isOpen reports whether anyone could have made the delivery that was let in.
func (f finding) isOpen() bool {
	return f.letIn() && (f.ID == noSignatureID || strings.HasPrefix(f.wrong.Delivery.Label, guessable))
}

// arrange puts an open door first, and points each failure at the check that shows its cause best.
func arrange(findings []finding) (outcomes []checker.Outcome) {
	if i := slices.IndexFunc(findings, finding.isOpen); i > 0 {
		findings = slices.Concat(findings[i:i+1], findings[:i], findings[i+1:])
	}
	for _, f := range findings {
		if i := slices.IndexFunc(findings, func(other finding) bool { return explains(other, f, findings) }); f.failed() && i >= 0 && findings[i].ID != f.ID {
			f.Failure.SameAs = findings[i].ID
		} else if f.failed() && f.wrong != nil && f.wrong.Delivery.Want == sim.Reject {
			f = f.judgedBy(findings)
		} else if j := slices.IndexFunc(findings, f.isEchoOf); j >= 0 {
			f.Outcome = checker.Outcome{ID: f.ID, Rule: f.Rule, Status: checker.Skipped, Message: "It would show nothing new until " + findings[j].ID + " passes."}
		}
		outcomes = append(outcomes, f.Outcome)
	}
	return outcomes
}

// isEchoOf reports whether f warns of a stamp that is answered just as a failing forgery or stale stamp is.
func (f finding) isEchoOf(cause finding) bool {
	return f.Status == checker.Warning && f.wrong != nil && f.wrong.Delivery.Want == sim.Reject &&
		cause.ID == staleID && cause.failed() && cause.wrong != nil && cause.wrong.Status == f.wrong.Status
}

// judgedBy says how grave the wrong answer to a forgery is, which only the other checks can tell.
func (f finding) judgedBy(all []finding) finding {
	effects := all[slices.IndexFunc(all, func(other finding) bool { return other.ID == noEffectID })]
	switch {
	case !f.letIn() && f.wrong.Status != 0:
		f.Failure.Why = "It was not let in. But this status points at your server or your routes, so alarms ring for every stranger, and a wrong secret looks like an outage."
	case f.ID == noSignatureID && f.letIn() && effects.Status == checker.Passed:
		f.Message += " It had no effect, so only the status needs to change."
		f.Failure.Why = "If your own secret is ever wrong, real events get that 2xx too. They are lost, and the provider's log shows no failure."
	case f.ID == noSignatureID && f.letIn() && effects.failed():
		f.Message += " Forgeries also had their effect, so the endpoint is open to anyone."
	}
	if f.isOpen() && verifiesNothing(all) && effects.Status != checker.Passed {
		f.Message += " A wrong signature got a 2xx too."
		f.Failure.Why = "Anyone who finds the URL can announce an event. Some code skips the check when its secret is unset."
	}
	return f
}

func verifiesNothing(all []finding) bool {
	return slices.ContainsFunc(all, func(f finding) bool { return f.ID == wrongSecretID && f.letIn() }) &&
		slices.ContainsFunc(all, func(f finding) bool { return f.ID == changedID && f.letIn() })
}

// explains reports whether f fails for the reason that cause does.
func explains(cause, f finding, all []finding) bool {
	switch {
	case !cause.failed():
		return false
	case f.ID == noEffectID:
		return cause.letIn() && slices.Contains([]string{noSignatureID, wrongSecretID, changedID, staleID}, cause.ID)
	case cause.ID == slowID:
		return f.ID == acceptedID && f.wrong != nil && f.wrong.NoAnswer == sim.TimedOut
	case f.wrong == nil:
		return f.ID == "duplicate/at-once" && cause.ID == inTurnID && cause.wrong == nil
	case cause.wrong == nil:
		return false
	case cause.isOpen() && (f.isOpen() || f.ID == acceptedID): // the secret is unset
		return true
	case cause.ID == rawBytesID:
		return f.wrong.Delivery.Label == spaceAdded && f.letIn() || f.ID == "payload/new-fields" && f.wrong.Status == cause.wrong.Status
	}
	// One way of answering forgeries shows in every check that sends one.
	alike := f.wrong.Delivery.Want == sim.Reject && cause.wrong.Delivery.Want == sim.Reject && f.wrong.Status == cause.wrong.Status
	return alike && (!f.letIn() || verifiesNothing(all))
}
