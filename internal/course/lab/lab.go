// Package lab lets a person play the world against a handler, one key at a
// time. Virtual time stands still between keys, so the same code, seed and keys
// always give the same [State]. It knows no terminal.
package lab

import (
	"context"
	"slices"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/engine/sim"
	"hookdojo/internal/tools/live"
)

// beat is how long the world runs after a key: enough for prompt work to end,
// and too little for a timeout, a slow mail or a provider's usual retry.
const beat = time.Second

// A Lab is one handler running in one world. It is not safe for concurrent use.
type Lab struct {
	suite  checker.Suite
	keys   []Key
	script *checker.Script // makes things up; its steps are never played
	world  *sim.World

	said      string        // what the last key did
	due       time.Duration // when the work that keys have caused must be done
	findings  []checker.Finding
	overdue   map[checker.Finding]bool
	events    []made
	latest    *sim.Event // the last genuine event that was sent
	slowMail  bool
	customers []*customer
}

// Open starts the handler's process in a new world, which stops when ctx ends.
func Open(ctx context.Context, handler *live.Handler, seed uint64) (*Lab, error) {
	world, script, err := handler.Open(ctx, live.Options{Seed: seed})
	if err != nil {
		return nil, err
	}
	l := &Lab{suite: handler.Suite, keys: Keys(handler.Suite), script: script, world: world, overdue: map[checker.Finding]bool{}}
	l.said = "Press g to send a genuine delivery. The clock stands still between keys."
	if isSender(l.suite) {
		l.said = "Press e to register an endpoint, then p to publish an event."
	}
	return l, nil
}

// Close ends the process.
func (l *Lab) Close() { l.world.Close() }

// Setup returns the scheme, secret, address and starting time of the world.
func (l *Lab) Setup() sim.Setup { return l.world.History().Setup }

// Press does what one of the exercise's [Keys] stands for, and says what that was.
// It does and says nothing for any other name, or once the handler has had to be stopped.
func (l *Lab) Press(name string) string {
	i := slices.IndexFunc(l.keys, func(k Key) bool { return k.Name == name })
	if i < 0 || l.halt() != nil {
		return ""
	}
	l.world.Refuel()
	// Events are dated by the script's epoch.
	l.script.Epoch = l.Setup().Epoch.Add(l.now())
	l.said = l.keys[i].act(l)
	l.judge()
	return l.said
}

func (l *Lab) halt() *sim.Halt { return l.world.History().Halt }

func (l *Lab) now() time.Duration { return l.world.Situation().Now }

// play lets a beat pass after something was done to the handler, and a moment
// more if a killed process is about to be back.
func (l *Lab) play() {
	const step, patience = 50 * time.Millisecond, 30
	l.due = max(l.due, l.now()+l.script.Grace)
	l.world.Advance(beat)
	for i := 0; i < patience && !l.world.Situation().Serving; i++ {
		l.world.Advance(step)
	}
}
