// Package lab lets a person play the world against a handler, one key at a
// time. Virtual time stands still between keys, so the same code, seed and keys
// always give the same [State]. It knows no terminal.
package lab

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/scheme"
	"hookdojo/internal/engine/sim"
)

// beat is how long the world runs after a key: enough for prompt work to end,
// and too little for a timeout, a slow mail or a provider's usual retry.
const beat = time.Second

// Options choose a lab's setup.
type Options struct {
	Seed uint64
	// Secret and Epoch, if set, replace the signing secret and the starting time that the seed gives.
	Secret string
	Epoch  time.Time
}

// A Lab is one handler running in one world. It is not safe for concurrent use.
type Lab struct {
	ctx    context.Context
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
func Open(ctx context.Context, handler *Handler, options Options) (*Lab, error) {
	script := checker.NewScript(options.Seed, "lab", 0)
	if handler.suite.Prepare != nil {
		handler.suite.Prepare(script)
	}
	script.Careful, script.Secret = true, cmp.Or(options.Secret, script.Secret)
	if !options.Epoch.IsZero() {
		script.Epoch = options.Epoch
	}
	if _, err := script.Scheme.Key(script.Secret); err != nil {
		return nil, fmt.Errorf("%s cannot sign with that secret: %w", script.Scheme.Name, err)
	}
	world, err := sim.Open(ctx, handler.program, script.Setup)
	if err != nil {
		return nil, err
	}
	l := &Lab{ctx: ctx, suite: handler.suite, keys: Keys(handler.suite), script: script, world: world, overdue: map[checker.Finding]bool{}}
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

// Advance lets d of virtual time pass.
func (l *Lab) Advance(d time.Duration) {
	l.world.Refuel()
	l.world.Advance(d)
}

// Exchange passes a request from outside to the handler, and lets virtual time
// pass until it ends. The result has the response, or says why there was none.
// The lab knows nothing of the event in it, so expects no effect of it.
func (l *Lab) Exchange(method, url string, header http.Header, body []byte) (*sim.Exchange, error) {
	request := &sim.Request{Message: scheme.Message{Method: method, URL: url, Body: body}, Header: http.Header{}}
	if header != nil {
		request.Header = header.Clone()
	}
	if err := l.stopped(); err != nil {
		return nil, err
	}
	l.world.Refuel()
	exchange := l.world.Exchange(method+" "+words.Clip(url, 40), request)
	if err := l.stopped(); err != nil && exchange.Status == 0 {
		return nil, err
	}
	return exchange, nil
}

func (l *Lab) stopped() error {
	if halt := l.halt(); halt != nil {
		return errors.New(halt.Reason)
	}
	return l.ctx.Err()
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
