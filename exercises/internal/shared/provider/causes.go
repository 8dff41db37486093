package provider

import (
	"bytes"
	"slices"
	"strings"

	"hookdojo/checker"
	"hookdojo/exercises/internal/shared/kit"
)

// Diagnoses are the causes that lie in a provider's own library.
func Diagnoses() []checker.Diagnosis { return []checker.Diagnosis{stripeVersion, slackStamp} }

func stripeVersion(e checker.Evidence) *checker.Cause {
	if e.Shown == nil || e.Shown.OK() {
		return nil
	}
	saysSo := bytes.Contains(slices.Concat(e.Output, e.Shown.Body), []byte("but stripe-go"))
	refusesAll := strings.HasPrefix(e.Seen, "A genuine delivery of payment_intent") && e.Shown.Status/100 == 4 && len(e.Credits) == 0
	if !saysSo && (!refusesAll || !kit.Mentions(e.Files, "github.com/stripe/stripe-go", "ConstructEvent")) {
		return nil
	}
	return checker.Explanation{
		Rule:   "A genuine event is accepted, whichever version of the API it was written for.",
		Why:    "An endpoint keeps its API version when you upgrade the library. From that day on, every real event looks forged.",
		Lesson: "providers#stripe",
	}.Because("stripe-go refuses an event whose API version is not the one that it was built for, even with a right signature. Set IgnoreAPIVersionMismatch in ConstructEventWithOptions, or use ValidatePayload.")
}

func slackStamp(e checker.Evidence) *checker.Cause {
	letThrough := e.Shown != nil && e.Shown.OK() && strings.Contains(e.Seen, "in milliseconds")
	if !letThrough || !kit.Mentions(e.Files, "github.com/slack-go/slack", "NewSecretsVerifier") {
		return nil
	}
	return checker.Explanation{
		Rule:   "A timestamp outside the window is rejected, however far outside.",
		Why:    "Read as seconds, a time in milliseconds lies over 50,000 years ahead. The difference overflows a time.Duration, and that request never expires.",
		Lesson: "replay#the-window",
	}.Because("slack-go's SecretsVerifier lets a stamp in milliseconds through. Check the timestamp yourself as well.")
}
