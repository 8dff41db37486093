package sim

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"hookdojo/internal/engine/sandbox"
	"hookdojo/internal/engine/sim/store"
)

// afterthought is how long a run goes on after its work was due, to catch work that is done again.
const afterthought = 2 * time.Hour

// A World is one run in progress.
type World struct {
	ctx     context.Context
	program *sandbox.Program
	setup   Setup
	history *History
	random  *rand.Rand

	clock       clock
	lastReading time.Duration
	idle        idleness
	fired       int
	void        error // why the run says nothing about the code

	callBytes, answerBytes, detailBytes int

	replicas  []*replica
	starts    uint64
	secret    string
	open      []*request
	provider  provider
	database  database
	customers customers

	mailKeys  map[string]bool
	mailCalls map[string]int // by order

	faults       []Fault // yet to strike
	recurring    bool    // those have struck before, and no longer depend on a count of calls
	reached      map[string]int
	stalled      bool // and no delivery has made use of it yet
	stalledUntil time.Duration
	downUntil    [serviceCount]time.Duration
	troubleUntil time.Duration
	mayDie       bool // a panic or an exit is forgivable from here on

	load     int // how many events have happened, and calls been made to a sender
	flooding bool

	killAfterWrite bool
	callRetries    []Retry // of calls begun by [World.Call]
}

// Run plays a plan to its end. It fails only if ctx ends or the machine does.
func Run(ctx context.Context, program *sandbox.Program, plan Plan) (*History, error) {
	w, err := Open(ctx, program, plan.Setup, plan.Faults...)
	if err != nil {
		return nil, err
	}
	for _, step := range plan.Steps {
		w.Do(step)
	}
	w.settle()
	w.Close()
	if !errors.Is(w.void, sandbox.ErrIncomplete) {
		return w.history, cmp.Or(ctx.Err(), w.void)
	}
	if err := program.Complete(ctx); err != nil {
		return nil, err
	}
	return Run(ctx, program, plan)
}

// Open starts the learner's processes, and returns once they are serving.
// Unlike [Run] it cannot start over, so the program must be complete.
func Open(ctx context.Context, program *sandbox.Program, setup Setup, faults ...Fault) (*World, error) {
	w := &World{
		ctx: ctx, program: program, setup: setup, secret: setup.Secret,
		history: &History{
			Setup: setup, Due: math.MaxInt64, IDs: map[*Resource]string{}, Hosts: map[string][]string{},
			Subscriptions: map[string]SubscriptionRow{}, DeadLetters: map[string]time.Duration{}, MissedAt: map[*Event]time.Duration{},
		},
		faults: slices.Clone(faults), reached: map[string]int{}, mailKeys: map[string]bool{}, mailCalls: map[string]int{},
	}
	w.random = rand.New(w.stream("world", 0))
	w.provider = provider{world: w, latency: w.between(50*time.Millisecond, 150*time.Millisecond)}
	db, err := store.Open(ctx, shopSchema, func() time.Time { return setup.Epoch.Add(max(w.now(), w.lastReading)) }, w.stream("sqlite", setup.RuntimeSeed))
	if err != nil {
		return nil, explainStore(err)
	}
	w.database = database{
		world: w, db: db, latency: w.between(600*time.Microsecond, 1400*time.Microsecond),
		sites: map[string]site{}, began: map[*store.Session]int{},
		transactions: map[*store.Session]*Transaction{}, loose: map[*store.Session]*looseTx{},
		rewrites: map[string]int{}, rewritten: map[*store.Session][]string{},
	}
	w.customers = customers{world: w, latency: w.between(20*time.Millisecond, 60*time.Millisecond), behaviour: map[string]behaviour{}}
	for i := range max(setup.Replicas, 1) {
		w.replicas = append(w.replicas, &replica{world: w, index: i})
	}
	w.startAll()
	if w.void != nil && !errors.Is(w.void, sandbox.ErrIncomplete) {
		w.Close()
		return nil, w.void
	}
	return w, nil
}

// Do takes one step, unless the run has been cut short.
func (w *World) Do(step Step) {
	if w.running() {
		step.run(w)
	}
}

// Advance lets d of virtual time pass.
func (w *World) Advance(d time.Duration) {
	arrived := false
	w.clock.after(d, firm, func() { arrived = true })
	w.runUntil(func() bool { return arrived })
}

// Close ends the processes and frees the database.
func (w *World) Close() {
	for _, r := range w.replicas {
		if r.process != nil {
			r.process.Kill()
		}
	}
	w.history.SlowSQL = w.database.db.SlowCPU()
	w.database.db.Close()
}

// settle runs until the work is due, which a late fault or a backlog puts off, and a while longer.
func (w *World) settle() {
	w.finishDeliveries()
	w.troubleUntil = max(w.troubleUntil, w.now())
	for w.running() && w.now() < w.troubleUntil+w.setup.Grace {
		before := w.progress()
		w.Advance(w.troubleUntil + w.setup.Grace - w.now())
		if w.load > Backlog && w.progress() > before && w.setup.Satisfied != nil && !w.setup.Satisfied(w.history) {
			w.troubleUntil = max(w.troubleUntil, w.now())
		}
	}
	w.history.Due = w.now()
	w.history.Spared = w.faults
	w.faults = nil
	points := len(w.history.Points)
	w.Advance(afterthought)
	w.history.Points = w.history.Points[:points]
	if w.running() && len(w.history.Credits) > longLedger {
		w.database.readLedger(0, len(w.history.Entries)-1)
	}
}

func (w *World) running() bool { return w.history.Halt == nil && w.ctx.Err() == nil }

func (w *World) runUntil(done func() bool) {
	for w.running() && !done() && len(w.clock.queue) > 0 {
		w.fired++
		if w.fired > maxTimers*w.allowance() {
			w.runaway("Your code never settles down: it was still busy after %d calls and wake-ups. Look for a loop that retries without sleeping.", w.fired-1)
			return
		}
		w.skipIdleTime()
		w.clock.fireNext()
	}
}

// await runs the world until done, but for no longer than patience.
func (w *World) await(patience time.Duration, done func() bool) {
	gaveUp := false
	limit := w.clock.after(patience, firm, func() { gaveUp = true })
	w.runUntil(func() bool { return gaveUp || done() })
	w.clock.cancel(limit)
}

func (w *World) halt(halt Halt) {
	if w.history.Halt == nil {
		w.history.Halt = &halt
	}
}

// giveUp ends a run that cannot go on, through no fault of the code.
func (w *World) giveUp(why error) {
	w.void = cmp.Or(w.void, why)
	w.halt(Halt{Reason: why.Error()})
}

func (w *World) runaway(format string, args ...any) {
	w.halt(Halt{Reason: fmt.Sprintf(format, args...), Runaway: true})
}

// readClock never gives the same time twice, as a real clock hardly ever does:
// learners use it to make ids.
func (w *World) readClock() time.Time {
	w.lastReading = max(w.now(), w.lastReading+100*time.Nanosecond)
	return w.setup.Epoch.Add(w.lastReading)
}

// stream returns a generator of its own for each purpose, so that drawing more
// for one does not change what another gets.
func (w *World) stream(purpose string, n uint64) *rand.ChaCha8 {
	var seed [32]byte
	binary.LittleEndian.PutUint64(seed[:], w.setup.Seed)
	binary.LittleEndian.PutUint64(seed[8:], n)
	copy(seed[16:], purpose)
	return rand.NewChaCha8(seed)
}

func (w *World) between(low, high time.Duration) time.Duration {
	return low + time.Duration(w.random.Int64N(int64(high-low)))
}

// record adds an entry, made by or for r if r is not nil, and returns its index.
func (w *World) record(r *replica, e Entry) int {
	e.At = w.now()
	e.Flood = w.flooding
	w.detailBytes += len(e.Detail)
	if w.detailBytes > maxDetailBytes {
		e.Detail = ""
	}
	e.OutputSize = len(w.history.Output)
	if r != nil && len(w.replicas) > 1 {
		e.Replica = string(rune('A' + r.index))
	}
	w.history.Entries = append(w.history.Entries, e)
	return len(w.history.Entries) - 1
}

func (w *World) note(r *replica, text string) {
	w.sawActivity()
	w.record(r, Entry{Kind: NoteEntry, Text: text})
}

// trouble notes something that the world did to hurt.
func (w *World) trouble(r *replica, text string) {
	w.sawActivity()
	w.troubleUntil = max(w.troubleUntil, w.now())
	w.record(r, Entry{Kind: NoteEntry, Text: text, Fault: true})
}

func (w *World) now() time.Duration { return w.clock.now }
