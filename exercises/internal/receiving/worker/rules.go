package worker

import (
	"slices"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

// The numbers in the task.
const (
	maxCalls    = 20
	maxInFlight = 8
	parkWithin  = 24 * time.Hour
)

// callNumber returns the first call that is the nth for its order, and the first call for that order.
func callNumber(h *sim.History, n int) (nth, first *sim.MailCall) {
	calls := map[string][]*sim.MailCall{}
	for _, call := range h.Mails {
		calls[call.OrderID] = append(calls[call.OrderID], call)
		if len(calls[call.OrderID]) == n {
			return call, calls[call.OrderID][0]
		}
	}
	return nil, nil
}

func triesSparingly(h *sim.History) *checker.Violation {
	if call, first := callNumber(h, maxCalls+1); call != nil {
		return checker.Violated("The mail service was called %d times in %s for the receipt of order %s. The limit is %d.",
			maxCalls+1, words.Span(call.Start-first.Start), call.OrderID, maxCalls).At(call.Entry)
	}
	return nil
}

func callsOnce(h *sim.History) *checker.Violation {
	if call, first := callNumber(h, 2); call != nil {
		return checker.Violated("The mail service was called again for order %s, %s after the first call began, although nothing had failed.",
			call.OrderID, words.Span(call.Start-first.Start)).At(call.Entry)
	}
	return nil
}

func staysUnderCap(h *sim.History) *checker.Violation {
	open := map[int][]*sim.MailCall{} // by replica
	for _, call := range h.Mails {
		earlier := slices.DeleteFunc(open[call.Replica], func(other *sim.MailCall) bool { return other.End <= call.Start })
		open[call.Replica] = append(earlier, call)
		if inFlight := len(open[call.Replica]); inFlight > maxInFlight {
			return checker.Violated("One process had %d mail calls in flight at once. The limit is %d.", inFlight, maxInFlight).At(call.Began)
		}
	}
	return nil
}

func isPoison(e *sim.Event) bool { return e.Email == sim.DeadAddress }

func parksPoison(h *sim.History) *checker.Violation {
	for _, a := range h.Attempts {
		switch at, parked := h.DeadLetters[a.Event.ID]; {
		case !isPoison(a.Event), h.Due < a.Ended+parkWithin: // there is still time
		case !parked:
			return checker.Violated("The receipt for order %s can never be sent, but its event %s was not given to shop.DeadLetter.", a.Event.OrderID, a.Event.ID)
		case at > a.Ended+parkWithin && !h.Disturbed:
			return checker.Violated("Event %s was dead-lettered after %s. The limit is %s.", a.Event.ID, words.Span(at-a.Ended), words.Span(parkWithin))
		}
	}
	return nil
}

func stopsOnceParked(h *sim.History) *checker.Violation {
	const underWay = time.Minute // a call may have been on its way
	for _, a := range h.Attempts {
		at, parked := h.DeadLetters[a.Event.ID]
		i := slices.IndexFunc(h.Mails, func(call *sim.MailCall) bool { return call.OrderID == a.Event.OrderID && call.Start > at+underWay })
		if parked && i >= 0 {
			return checker.Violated("The mail service was called for order %s %s after its event was dead-lettered.", a.Event.OrderID, words.Span(h.Mails[i].Start-at)).At(h.Mails[i].Entry)
		}
	}
	return nil
}

func givesUpOnlyOnPoison(h *sim.History) *checker.Violation {
	for _, a := range h.Attempts {
		if _, parked := h.DeadLetters[a.Event.ID]; parked && !isPoison(a.Event) && a.Event.Cents != 0 && a.Event.Flaw == "" && a.Delivery.Want == sim.Accept {
			return checker.Violated("Event %s was dead-lettered, although its receipt needed only another try.", a.Event.ID)
		}
	}
	return nil
}
