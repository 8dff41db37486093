package checker

import (
	"fmt"
	"slices"
	"time"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

// happened returns the events that are real, each once.
func happened(h *sim.History) []*sim.Event {
	events := slices.Clone(h.Missed)
	for _, chain := range h.Deliveries {
		for _, e := range chain.Delivery.Event.Members() {
			if chain.Delivery.Genuine() && !slices.Contains(events, e) {
				events = append(events, e)
			}
		}
	}
	return events
}

// payments returns the real events that call for a credit.
func payments(h *sim.History) []*sim.Event {
	return slices.DeleteFunc(happened(h), func(e *sim.Event) bool { return e.Cents == 0 || e.Flaw != "" })
}

func paymentsFor(paid []*sim.Event, orderID string) []*sim.Event {
	return slices.DeleteFunc(slices.Clone(paid), func(e *sim.Event) bool { return e.OrderID != orderID })
}

func creditsTo(h *sim.History, orderID string) []sim.CreditRow {
	return slices.DeleteFunc(slices.Clone(h.Credits), func(c sim.CreditRow) bool { return c.OrderID != orderID })
}

// creditsOnce matches the ledger with the payments, one to one.
func creditsOnce(h *sim.History) *Violation {
	paid := payments(h)
	owed := slices.Clone(paid)
	for _, credit := range h.Credits {
		i := slices.IndexFunc(owed, func(e *sim.Event) bool { return e.OrderID == credit.OrderID && e.Cents == credit.Cents })
		if i < 0 {
			return wrongCredit(h, credit, paymentsFor(paid, credit.OrderID)).At(credit.Entry)
		}
		if credit.At > h.Due {
			return late(h, "Order "+credit.OrderID+" was credited", credit.At).At(credit.Entry)
		}
		owed = slices.Delete(owed, i, i+1)
	}
	if len(owed) == 0 {
		return nil
	}
	lost := owed[0]
	if all := paymentsFor(paid, lost.OrderID); len(all) > 1 {
		return Violated("Order %s was paid %d times, in separate events, but has %s.",
			lost.OrderID, len(all), words.Count(len(creditsTo(h, lost.OrderID)), "credit"))
	}
	return Violated("Order %s was never credited. %s", lost.OrderID, whyNoRetry(h, lost))
}

func wrongCredit(h *sim.History, credit sim.CreditRow, paid []*sim.Event) *Violation {
	if len(paid) == 0 {
		return Violated("Order %q was credited %d cents, %s.", credit.OrderID, credit.Cents, whyUnpaid(h, credit.OrderID))
	}
	if !slices.ContainsFunc(paid, func(e *sim.Event) bool { return e.Cents == credit.Cents }) {
		return Violated("Order %s was credited %d cents, but the payment was for %d.", credit.OrderID, credit.Cents, paid[0].Cents)
	}
	return Violated("Order %s was credited %d times for %s.", credit.OrderID, len(creditsTo(h, credit.OrderID)), words.Count(len(paid), "payment"))
}

// whyUnpaid finds the delivery that an unearned effect must have come from.
func whyUnpaid(h *sim.History, orderID string) string {
	for _, e := range happened(h) {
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
	return fmt.Sprintf("Its event %s was never delivered, but it is in the provider's list of events.", e.ID)
}

func late(h *sim.History, what string, at time.Duration) *Violation {
	return Violated("%s %s after the last delivery or fault. The limit is %s.", what, words.Span(at-h.Due+h.Setup.Grace), words.Span(h.Setup.Grace))
}

func recordsLatestStatus(h *sim.History) *Violation {
	events := happened(h)
	for _, e := range events {
		superseded := slices.ContainsFunc(events, func(other *sim.Event) bool {
			return other.Subscription == e.Subscription && other.Version > e.Version
		})
		switch row, ok := h.Subscriptions[e.Subscription]; {
		case e.Subscription == "" || superseded:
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
	paid := payments(h)
	for _, mail := range h.Mails {
		if orders := paymentsFor(paid, mail.OrderID); len(orders) == 0 {
			return Violated("A receipt was mailed for order %q, %s.", mail.OrderID, whyUnpaid(h, mail.OrderID)).At(mail.Entry)
		} else if mail.To != orders[0].Email {
			return Violated("The receipt for order %s was addressed to %q, but its receipt_email is %q.", mail.OrderID, mail.To, orders[0].Email).At(mail.Entry)
		}
	}
	return nil
}
