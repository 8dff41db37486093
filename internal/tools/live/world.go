package live

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/engine/sim"
)

// Options choose a world's setup.
type Options struct {
	Seed uint64
	// Secret and Epoch, if set, replace the signing secret and the starting time that the seed gives.
	Secret string
	Epoch  time.Time
}

// NewScript returns what makes up the events of one world.
func NewScript(suite checker.Suite, seed uint64) *checker.Script {
	return suite.NewScript(seed, "lab", 0)
}

// Earning makes up an event that calls for a credit.
func Earning(suite checker.Suite, script *checker.Script) *sim.Event {
	if suite.Lab.Earning != nil {
		return suite.Lab.Earning(script)
	}
	return script.Payment()
}

// Open starts the handler's process in a new world, which stops when ctx ends.
func (h *Handler) Open(ctx context.Context, options Options) (*sim.World, *checker.Script, error) {
	script := NewScript(h.Suite, options.Seed)
	script.Careful = true
	script.Secret = cmp.Or(options.Secret, script.Secret)
	if !options.Epoch.IsZero() {
		script.Epoch = options.Epoch
	}
	if _, err := script.Scheme.Key(script.Secret); err != nil {
		return nil, nil, fmt.Errorf("%s cannot sign with that secret: %w", script.Scheme.Name, err)
	}
	world, err := sim.Open(ctx, h.program, script.Setup)
	return world, script, err
}
