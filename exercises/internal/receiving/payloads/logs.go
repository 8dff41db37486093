package payloads

import (
	"bytes"
	"regexp"
	"slices"

	"hookdojo/checker"
	"hookdojo/exercises/internal/shared/provider"
	"hookdojo/internal/engine/sim"
)

// logsEventIDs lets a fault come between the work and its line in the log.
func logsEventIDs(h *sim.History) *checker.Violation {
	if h.Disturbed {
		return nil
	}
	from := 0 // ids are mostly logged in order, so the search goes on from the last one
	for _, a := range h.Attempts {
		if !a.OK() || a.Delivery.Want != sim.Accept || a.Event.Cents == 0 || !slices.ContainsFunc(h.Credits, func(c sim.CreditRow) bool { return c.OrderID == a.Event.OrderID }) {
			continue
		}
		if at := bytes.Index(h.Output[from:], []byte(a.Event.ID)); at >= 0 {
			from += at
		} else if !bytes.Contains(h.Output, []byte(a.Event.ID)) {
			return checker.Violated("Event %s was credited, but nothing that your code printed mentions its id.", a.Event.ID)
		}
	}
	return nil
}

var signatureLike = regexp.MustCompile(`[0-9a-fA-F]{64}`)

// LogsNoSecrets is the rule that nothing printed is a secret, a valid signature or a customer's address.
func LogsNoSecrets(h *sim.History) *checker.Violation {
	if v := provider.LogsNoSigningSecret(h); v != nil {
		return v
	}
	// Most logs hold neither, and can be spared a search for each delivery's.
	mayHoldSignature, mayHoldAddress := signatureLike.Match(h.Output), bytes.ContainsRune(h.Output, '@')
	printed := func(text string) bool { return text != "" && bytes.Contains(h.Output, []byte(text)) }
	events := slices.Clone(h.Missed)
	for _, a := range h.Attempts {
		events = append(events, a.Event)
		if !mayHoldSignature || h.Setup.Secret == "" {
			continue
		}
		if signature := a.Request.Signature(h.Setup.Secret); printed(signature) {
			return checker.Violated("Your code printed a valid signature for %s.", a.Event.ID).Printed(h, signature)
		}
	}
	for _, event := range events {
		if mayHoldAddress && printed(event.Email) {
			return checker.Violated("Your code printed the email address in %s.", event.ID).Printed(h, event.Email)
		}
	}
	return nil
}
