package lab

import (
	"slices"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sandbox"
	"hookdojo/internal/engine/sim"
)

// A Key is one thing that the player can do.
type Key struct {
	Name  string // one character
	Label string // a word or two
	Help  string // a phrase, for keys that do more than let time pass
	Clock bool   // it only lets time pass

	act func(*Lab) (said string)
}

// Restart is the key with which a front end starts a new lab. No [Key] has this name.
const Restart = "r"

// Keys returns the keys that fit an exercise.
func Keys(suite checker.Suite) []Key {
	own := receiverKeys()
	if isSender(suite) {
		own = senderKeys()
	}
	return slices.Concat(own, []Key{
		{Name: "b", Label: "db down", Help: "take the database down for 20 s", act: outage(sim.Database, 20*time.Second)},
		{Name: "x", Label: "kill", Help: "kill the process now", act: (*Lab).kill},
		{Name: "X", Label: "kill after write", Help: "kill it just after its next write to the database", act: (*Lab).arm},
		wait("1", "+1s", time.Second), wait("2", "+1min", time.Minute), wait("3", "+1h", time.Hour), wait("4", "+1day", 24*time.Hour),
	})
}

func isSender(suite checker.Suite) bool { return suite.Role == sandbox.Sender() }

func wait(name, label string, d time.Duration) Key {
	return Key{Name: name, Label: label, Clock: true, act: func(l *Lab) string {
		l.world.Advance(d)
		if d > beat && l.halt() == nil {
			l.world.Note("the clock has moved on " + words.Span(d))
		}
		return "Moved the clock on by " + words.Span(d) + "."
	}}
}

func outage(of sim.Service, d time.Duration) func(*Lab) string {
	return func(l *Lab) string {
		name := of.String()
		if slices.ContainsFunc(l.world.Situation().Outages, func(o sim.Outage) bool { return o.Of == of }) {
			return "The " + name + " is down already. Move the clock to bring it back."
		}
		l.world.Break(sim.Outage{Of: of, For: d})
		return "Every call to the " + name + " fails for the next " + words.Span(d) + "."
	}
}

func (l *Lab) kill() string {
	l.world.Kill()
	l.play()
	return "Killed the process. Its memory, open requests and open transactions are gone."
}

func (l *Lab) arm() string {
	armed := !l.world.Situation().Armed
	l.world.KillAfterWrite(armed)
	if !armed {
		return "The kill is called off."
	}
	return "The process will be killed just after its next write to the database."
}
