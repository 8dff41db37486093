package checker

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

func creditsTo(h *sim.History, orderID string) []sim.CreditRow {
	return slices.DeleteFunc(slices.Clone(h.Credits), func(c sim.CreditRow) bool { return c.OrderID != orderID })
}

func creditsOnce(h *sim.History) *Violation { return matchLedger(h, false) }

func creditsOnceWhateverTheFields(h *sim.History) *Violation { return matchLedger(h, true) }

// matchLedger pairs the credits with the payments, one to one.
func matchLedger(h *sim.History, anyFields bool) *Violation {
	m := modelOf(h)
	credited := map[*sim.Event]bool{}
	for _, credit := range h.Credits {
		paid := m.byOrder[credit.OrderID]
		if anyFields && len(paid) == 0 && isUnknownOrder(h, credit.OrderID) {
			paid = only(m.payments, func(e *sim.Event) bool { return e.Cents == credit.Cents })
		}
		i := slices.IndexFunc(paid, func(e *sim.Event) bool { return !credited[e] && (anyFields || e.Cents == credit.Cents) })
		if i < 0 {
			return wrongCredit(h, credit, paid).At(credit.Entry)
		}
		if credit.At > h.Due {
			return late(h, "Order "+credit.OrderID+" was credited", credit.At).At(credit.Entry)
		}
		credited[paid[i]] = true
	}
	i := slices.IndexFunc(m.payments, func(e *sim.Event) bool { return !credited[e] && !m.optional[e] })
	if i < 0 {
		return nil
	}
	lost := m.payments[i]
	if all := m.byOrder[lost.OrderID]; len(all) > 1 {
		return Violated("Order %s was paid %d times, in separate events, but has %s.",
			lost.OrderID, len(all), words.Count(len(creditsTo(h, lost.OrderID)), "credit"))
	}
	return Violated("Order %s was never credited. %s", lost.OrderID, whyNoRetry(h, lost)).MayBeNarrow()
}

func wrongCredit(h *sim.History, credit sim.CreditRow, paid []*sim.Event) *Violation {
	if len(paid) == 0 {
		v := Violated("Order %q was credited %d cents, %s.", credit.OrderID, credit.Cents, whyUnpaid(h, credit.OrderID))
		v.detail = isUnknownOrder(h, credit.OrderID)
		return v.Under(onWrongOrder(h, credit.OrderID))
	}
	if !slices.ContainsFunc(paid, func(e *sim.Event) bool { return e.Cents == credit.Cents }) {
		v := Violated("The amount is wrong: order %s was credited %d cents, but the payment was for %d.", credit.OrderID, credit.Cents, paid[0].Cents).Under(Explanation{
			Rule:   "An order is credited with exactly the amount that was paid.",
			Why:    "The amount is a whole number of cents. On its way through a float, dollars or a smaller integer, some amounts change.",
			Lesson: "payloads#null-missing-and-new-fields",
		})
		v.detail = true
		return v
	}
	return Violated("Order %s was credited %d times for %s.", credit.OrderID, len(creditsTo(h, credit.OrderID)), words.Count(len(paid), "payment"))
}

// onWrongOrder explains an effect on an order that no delivery names. For any other, the check's own words fit.
func onWrongOrder(h *sim.History, orderID string) Explanation {
	if !isUnknownOrder(h, orderID) {
		return Explanation{}
	}
	return onWrongField()
}

func onWrongField() Explanation {
	return Explanation{
		Rule:   "An effect uses the right fields of its event.",
		Why:    "Nothing fails when a JSON tag is misspelt or two strings are swapped. The provider gets its 2xx, and the effect lands in the wrong place.",
		Lesson: "lifecycle#one-event-start-to-finish",
	}
}

// isUnknownOrder reports whether no event or delivery names an order, not even a forged one.
func isUnknownOrder(h *sim.History, orderID string) bool {
	return !slices.ContainsFunc(modelOf(h).events, func(e *sim.Event) bool { return e.OrderID == orderID }) &&
		!slices.ContainsFunc(h.Deliveries, func(chain *sim.Chain) bool { return chain.Delivery.Event.OrderID == orderID })
}

// whyUnpaid finds the delivery that an unearned effect must have come from.
func whyUnpaid(h *sim.History, orderID string) string {
	for _, e := range modelOf(h).events {
		switch {
		case e.OrderID != orderID:
		case e.Flaw != "":
			return "for an event " + e.Flaw
		default:
			return "for a " + e.Type + " event, which is not a successful payment"
		}
	}
	for _, chain := range h.Deliveries {
		if d := chain.Delivery; d.Event.OrderID == orderID {
			return "on the word of a delivery " + d.Label
		}
	}
	return "but no payment names that order"
}

func whyNoRetry(h *sim.History, e *sim.Event) string {
	for _, a := range h.Attempts {
		if slices.Contains(a.Delivery.Event.Members(), e) && a.OK() {
			return fmt.Sprintf("Its event %s was answered %d, so the provider has stopped retrying.", e.ID, a.Status)
		}
	}
	if len(h.Calls) > 0 {
		return "Its call got a 2xx, so the application will not ask again."
	}
	return fmt.Sprintf("Its event %s was never delivered, but it is in the provider's list of events.", e.ID)
}

func late(h *sim.History, what string, at time.Duration) *Violation {
	return Violated("%s %s after the last delivery or fault. The limit is %s.", what, words.Span(at-h.Due+h.Setup.Grace), words.Span(h.Setup.Grace)).MayBeNarrow()
}

func recordsLatestStatus(h *sim.History) *Violation {
	m := modelOf(h)
	for _, id := range slices.Sorted(maps.Keys(h.Subscriptions)) {
		if row := h.Subscriptions[id]; m.latest[id] == nil {
			v := Violated("The shop has recorded %q as %q, but no genuine event changes such a subscription.", id, row.Status).At(row.Entry)
			if !strings.HasPrefix(id, "sub_") {
				v.Under(onWrongField())
			}
			return v
		}
	}
	for _, e := range m.events {
		switch row, ok := h.Subscriptions[e.Subscription]; {
		case m.latest[e.Subscription] != e:
		case !ok:
			return Violated("Subscription %s is %q (version %d), but the shop has no record of it.", e.Subscription, e.Status, e.Version)
		case row.Status != e.Status:
			return Violated("Subscription %s is %q (version %d), but the shop is left with %q.", e.Subscription, e.Status, e.Version, row.Status)
		case row.At > h.Due:
			return late(h, "Subscription "+e.Subscription+" got its last status", row.At).At(row.Entry)
		}
	}
	return nil
}

func mailsOnlyForPayments(h *sim.History) *Violation {
	m := modelOf(h)
	for _, mail := range h.Mails {
		if orders := m.byOrder[mail.OrderID]; len(orders) == 0 {
			return Violated("A receipt was mailed for order %q, %s.", mail.OrderID, whyUnpaid(h, mail.OrderID)).At(mail.Entry).Under(onWrongOrder(h, mail.OrderID))
		} else if !slices.ContainsFunc(orders, func(e *sim.Event) bool { return e.Email == mail.To }) {
			return Violated("The receipt for order %s was addressed to %q, but its receipt_email is %q.", mail.OrderID, mail.To, orders[0].Email).At(mail.Entry).Under(onWrongField())
		}
	}
	return nil
}

// deadLettersOnlyWhatIsOwed holds a dead letter to be an effect, which neither a forgery nor an event of another type may have.
func deadLettersOnlyWhatIsOwed(h *sim.History) *Violation {
	if len(h.DeadLetters) == 0 {
		return nil
	}
	events := modelOf(h).events
	for _, a := range h.Attempts {
		switch _, parked := h.DeadLetters[a.Event.ID]; {
		case !parked:
		case a.Delivery.Want == sim.Reject && !slices.Contains(events, a.Event):
			return Violated("A delivery %s was given to shop.DeadLetter. It must have no effect: anyone could bury the real dead letters.", a.Delivery.Label)
		// What only resembles a change to a subscription has a warning of its own.
		case a.Delivery.Want == sim.Accept && a.Event.Cents == 0 && a.Event.Batch == nil && !strings.HasPrefix(a.Event.Type, "customer.subscription."):
			return Violated("A %s event was given to shop.DeadLetter. It calls for nothing, so nobody needs to look at it.", a.Event.Type)
		}
	}
	return nil
}
