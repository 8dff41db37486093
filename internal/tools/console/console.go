// Package console prints what the tools get from elsewhere, so that it can
// neither steer the terminal nor show the secret.
package console

import (
	"fmt"
	"io"
	"strings"

	"hookdojo/internal/report"
)

// MaxShownBody is how much of a body is printed.
const MaxShownBody = 4 << 10

// A Console is where a tool prints.
type Console struct {
	Out     io.Writer
	Text    report.Text  // the width and colours of Out
	Note    func(string) // takes a remark that is no part of the output
	Secrets Secrets
}

// Secrets are the values that must never be printed.
type Secrets []string

// Hide takes the secrets out of text.
func (s Secrets) Hide(text string) string {
	const shortest = 5 // a shorter secret is a part of ordinary words, and the gaps would spell it
	const shortestKey = 16
	for _, secret := range s {
		secret = strings.TrimSpace(secret)
		if len(secret) >= shortest {
			text = strings.ReplaceAll(text, secret, "[secret]")
		}
		if key := strings.TrimPrefix(secret, "whsec_"); len(key) >= shortestKey {
			text = strings.ReplaceAll(text, key, "[secret]")
		}
	}
	return text
}

// Inert makes one line of text from elsewhere safe to print.
func (c Console) Inert(line string) string {
	return strings.ReplaceAll(report.Clean(c.Secrets.Hide(line)), "\n", " ")
}

// Quoted shows the start of a body behind a bar, so that no line of it passes for the tool's own.
func (c Console) Quoted(body []byte) string {
	text := c.Secrets.Hide(string(body[:min(len(body), 2*MaxShownBody)]))
	var shown strings.Builder
	for line := range strings.Lines(report.Clean(text[:min(len(text), MaxShownBody)])) {
		shown.WriteString("  │ " + strings.TrimSuffix(line, "\n") + "\n")
	}
	if len(text) > MaxShownBody || len(body) > 2*MaxShownBody {
		fmt.Fprintf(&shown, "  Only the first %d KiB are shown.\n", MaxShownBody>>10)
	}
	return shown.String()
}
