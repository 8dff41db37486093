package checker

import (
	"slices"
	"strings"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

func mailCalls(h *sim.History, orderID string, keep func(*sim.MailCall) bool) []*sim.MailCall {
	return slices.DeleteFunc(slices.Clone(h.Mails), func(m *sim.MailCall) bool { return m.OrderID != orderID || !keep(m) })
}

func wasSent(m *sim.MailCall) bool { return m.Sent }

// ReceiptsArrive is the rule that every payment's receipt is mailed in time,
// unless its address is dead.
func ReceiptsArrive(h *sim.History) *Violation {
	paid := payments(h)
	for _, payment := range paid {
		owed := len(paymentsFor(paid, payment.OrderID))
		sent := mailCalls(h, payment.OrderID, wasSent)
		if strings.HasSuffix(payment.Email, sim.DeadDomain) {
			continue
		}
		if len(sent) < owed {
			return missingReceipt(h, payment)
		}
		if last := sent[owed-1]; last.End > h.Due {
			return late(h, "The receipt for order "+payment.OrderID+" went out", last.End).At(last.Entry)
		}
	}
	return nil
}

func missingReceipt(h *sim.History, payment *sim.Event) *Violation {
	calls := mailCalls(h, payment.OrderID, func(*sim.MailCall) bool { return true })
	if len(calls) == 0 {
		return Violated("No receipt for order %s was ever mailed. %s", payment.OrderID, whyNoRetry(h, payment))
	}
	switch last := calls[len(calls)-1]; {
	case last.Repeat:
		return Violated("A receipt for order %s was never mailed: its idempotency key %q had been used for a different receipt.",
			payment.OrderID, words.Clip(last.Key, 60)).At(last.Entry)
	case last.Abandoned:
		return Violated("The receipt for order %s was never mailed. The last call was cut off after %s, because its context or its process ended, and nothing tried again.",
			payment.OrderID, words.Span(last.End-last.Start))
	}
	return Violated("The receipt for order %s was never mailed. After %s to the mail service, the last of which failed, nothing tried again.",
		payment.OrderID, words.Count(len(calls), "call"))
}

// ReceiptsOnce is the rule that every payment's receipt is mailed in time, and only once.
func ReceiptsOnce(h *sim.History) *Violation {
	paid := payments(h)
	for _, payment := range paid {
		owed := len(paymentsFor(paid, payment.OrderID))
		sent := mailCalls(h, payment.OrderID, wasSent)
		if len(sent) <= owed {
			continue
		}
		keys := "had no idempotency key"
		if sent[owed].Key != "" {
			keys = "had different idempotency keys"
		}
		return Violated("The customer got %d receipts for %s on order %s. The calls %s.",
			len(sent), words.Count(owed, "payment"), payment.OrderID, keys).At(sent[owed].Entry)
	}
	return ReceiptsArrive(h)
}
