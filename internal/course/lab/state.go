package lab

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

// maxOutput is how much of the end of the handler's output a state holds.
const maxOutput = 16 << 10

// A State is a copy of everything that there is to show. Its strings can hold
// whatever the handler printed or sent, so a renderer must escape them.
type State struct {
	Now      time.Duration
	Said     string // what the last key did
	Timeline []checker.Moment
	Lanes    []string
	Tables   []Table
	Output   string

	Conditions []string // such as "mail takes 20 s"
	UnderWay   []string // requests and calls in flight, then retries to come

	// Broken has a sentence for each rule that is broken, the newest last.
	Broken []string
	// Owed, if set, says that something is missing which may yet be made good.
	Owed string
	// Stopped means that the handler had to be stopped, so that keys do nothing. The last of Broken says why.
	Stopped bool
}

// State returns how things stand.
func (l *Lab) State() State {
	h := l.world.History()
	now := l.world.Situation()
	s := State{
		Now: now.Now, Said: l.said, Timeline: checker.Timeline(h), Lanes: l.suite.Lanes, Tables: l.tables(),
		Output: strings.ToValidUTF8(string(h.Output[max(0, len(h.Output)-maxOutput):]), "\uFFFD"),
	}
	for _, finding := range l.findings {
		if l.broken(finding) {
			s.Broken = append(s.Broken, finding.Message)
		} else {
			s.Owed = l.owed()
		}
	}
	if event := l.givenUp(); event != nil {
		s.Owed = "Event " + event.ID + " has had no 2xx, and the provider will not retry. Press d to send it again."
	}
	if h.Halt != nil {
		reason := h.Halt.Reason
		if place := h.Halt.Place; place.Line > 0 && !strings.Contains(reason, place.String()) {
			reason = place.String() + ": " + reason
		}
		s.Broken = append(s.Broken, reason)
		s.Owed = ""
		s.Stopped = true
		return s
	}
	s.Conditions = l.conditions(now)
	s.UnderWay = underWay(h, now)
	return s
}

// judge brings the findings up to date, and keeps them in the order in which they appeared.
func (l *Lab) judge() {
	now := l.world.Situation()
	unjudged := now.Open
	if isSender(l.suite) { // a call that will be tried again has no outcome yet
		unjudged = unfinished(now)
	}
	found := l.suite.Findings(l.world.History(), unjudged)
	l.findings = slices.DeleteFunc(l.findings, func(f checker.Finding) bool { return !slices.Contains(found, f) })
	for _, finding := range found {
		if !slices.Contains(l.findings, finding) {
			l.findings = append(l.findings, finding)
		}
	}
	// What was overdue stays so, although later keys start the wait afresh.
	if l.halt() == nil && l.timeLeft() <= 0 {
		for _, finding := range found {
			l.overdue[finding] = finding.Owed
		}
	}
}

func (l *Lab) broken(f checker.Finding) bool { return !f.Owed || l.overdue[f] }

// timeLeft is how long the handler still has for its work. As in a check, the
// wait begins once every delivery is over and every fault has passed.
func (l *Lab) timeLeft() time.Duration {
	now := l.world.Situation()
	if len(unfinished(now)) > 0 || l.givenUp() != nil {
		return l.script.Grace
	}
	quiet := now.TroubleUntil
	for _, attempt := range l.world.History().Attempts {
		quiet = max(quiet, attempt.Ended)
	}
	return max(l.due, quiet+l.script.Grace) - now.Now
}

func (l *Lab) owed() string {
	if len(unfinished(l.world.Situation())) > 0 {
		return "Work is still owed, and a request is open or due again. Move the clock."
	}
	return "Work is still owed, and due within " + words.Span(l.timeLeft().Round(time.Second)) + ". Press 3 to see if it gets done."
}

// unfinished returns the requests that are open or will be made again.
func unfinished(now sim.Situation) []*sim.Exchange {
	exchanges := slices.Clone(now.Open)
	for _, retry := range now.Retries {
		exchanges = append(exchanges, retry.Of)
	}
	return exchanges
}

func (l *Lab) conditions(now sim.Situation) []string {
	var conditions []string
	if !now.Serving {
		conditions = append(conditions, "process down")
	}
	if now.Armed {
		conditions = append(conditions, "kill armed")
	}
	if l.slowMail {
		conditions = append(conditions, "mail takes "+words.Span(slowMail))
	}
	for _, outage := range now.Outages {
		conditions = append(conditions, outage.Of.String()+" down for "+words.Span(outage.For))
	}
	return conditions
}

func underWay(h *sim.History, now sim.Situation) []string {
	var items []string
	for _, x := range now.Open {
		items = append(items, fmt.Sprintf("%s open for %s of %s", x.Name, words.Span(now.Now-x.Sent), words.Span(h.Setup.Timeout)))
	}
	for _, mail := range h.Mails {
		if inFlight(mail) {
			items = append(items, "mail "+mail.OrderID+" in flight for "+words.Span(now.Now-mail.Start))
		}
	}
	for _, out := range h.Outbound {
		if out.Open {
			items = append(items, "call to "+hostOf(out.URL)+" open for "+words.Span(now.Now-out.Start))
		}
	}
	for _, retry := range now.Retries {
		name := retry.Of.Name
		if retry.Of.Event != nil {
			name = retry.Of.Event.ID
		}
		items = append(items, "retry of "+name+" in "+words.Span(retry.At-now.Now))
	}
	return items
}

func inFlight(mail *sim.MailCall) bool { return mail.Abandoned && mail.End == 0 }

func hostOf(url string) string {
	host, _, _ := strings.Cut(strings.TrimPrefix(url, "https://"), "/")
	return strings.TrimSuffix(host, ".example")
}
