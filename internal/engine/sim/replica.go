package sim

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"time"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/guest/wire"
	"hookdojo/internal/engine/sandbox"
	"hookdojo/internal/engine/sim/store"
)

const (
	startTimeout = time.Minute
	restartDelay = time.Second
	maxDeaths    = 40
)

var errOutput = errors.New("too much output")

// A replica is a slot that a supervisor keeps one process running in.
type replica struct {
	world  *World
	index  int
	deaths int

	process  *sandbox.Process // nil while it is down
	started  uint64           // which of the world's processes it is
	serving  bool             // New has returned
	wake     *timer           // its next own timer
	watchdog *timer           // the end of its time to start, or its restart
	calls    []*call
	sessions map[int64]*store.Session
	bodies   map[int64]*Outbound // responses that it has not closed
	stacks   string              // its answer to the last inspection
	printed  int                 // how much the whole run had printed when the process last woke
}

func (w *World) startAll() {
	for _, r := range w.replicas {
		r.start()
	}
	w.awaitReplicas()
}

func (w *World) awaitReplicas() {
	w.runUntil(func() bool {
		return !slices.ContainsFunc(w.replicas, func(r *replica) bool { return !r.serving && r.watchdog != nil })
	})
}

func (w *World) starting() bool {
	return slices.ContainsFunc(w.replicas, func(r *replica) bool { return r.process != nil && !r.serving })
}

func (r *replica) start() {
	r.world.sawActivity()
	r.world.starts++
	r.started = r.world.starts
	r.sessions = map[int64]*store.Session{}
	r.bodies = map[int64]*Outbound{}
	// Each process has its own randomness, or two replicas would draw the same ids.
	r.process = r.world.program.Start(r.world.ctx, sandbox.Machine{
		Now: r.world.readClock, Random: r.world.stream("process", r.world.setup.RuntimeSeed<<32+r.world.starts), Args: r.world.setup.Args, Output: r.print,
	})
	r.watchdog = r.world.clock.after(startTimeout, firm, func() {
		stuck := r.inspect(0)
		r.world.halt(Halt{Place: stuck.Place, Reason: fmt.Sprintf("Your code had not finished starting after %s.%s New must return; run a loop that never ends in a goroutine.",
			words.Span(startTimeout), WaitingAt(stuck))})
	})
	r.beginWatching()
	r.send(wire.New(wire.Start, 0, r.world.secret))
}

// WaitingAt is a sentence, after a space, on where code is blocked. It is empty if that is unknown.
func WaitingAt(stuck sandbox.Wait) string {
	if stuck.On == "" {
		return ""
	}
	return fmt.Sprintf(" It was waiting for %s at %s.", stuck.On, stuck.Place)
}

func (r *replica) print(text []byte) error {
	if len(r.world.history.Output)+len(text) > maxOutput*r.world.allowance() {
		return errOutput
	}
	r.world.history.Output = append(r.world.history.Output, text...)
	return nil
}

// send gives the process a message, and lets it run.
func (r *replica) send(m wire.Message) {
	r.process.Send(m)
	r.run()
}

// sendSoon sends a message in this same instant, once the work at hand is over, unless the process has gone by then.
func (r *replica) sendSoon(m wire.Message) { r.sendAfter(0, m) }

func (r *replica) sendAfter(d time.Duration, m wire.Message) {
	process := r.process
	r.world.clock.after(d, latency, func() {
		if process != nil && r.process == process {
			r.send(m)
		}
	})
}

func (r *replica) run() {
	r.world.clock.cancel(r.wake)
	process := r.process
	r.printed = len(r.world.history.Output)
	pause := process.Run()
	if exit := pause.Exit; exit != nil {
		if _, machine := errors.AsType[*sandbox.MachineError](exit.Err); machine || errors.Is(exit.Err, sandbox.ErrIncomplete) {
			r.world.giveUp(exit.Err)
		}
	}
	r.world.history.Work += pause.Work
	if r.world.history.Work > maxWork*int64(r.world.allowance()) {
		r.world.runaway("Your code computes far more than the task needs, and was stopped. Look for heavy work that is repeated.")
	}
	if pause.Exit == nil && pause.Sleep != sandbox.Forever {
		r.wake = r.world.clock.after(max(r.world.lastReading-r.world.now(), 0)+pause.Sleep, wakeUp, r.run)
	}
	// No message is answered from inside this loop, so the order of effects is the order of sending.
	for _, m := range pause.Sent {
		if r.process == process {
			r.receive(m)
		}
	}
	if pause.Exit != nil && r.process == process {
		r.exited(*pause.Exit, longestLoop(pause.Sent))
	}
}

// inspect asks where the handler of a request is blocked, or New if it has not returned.
func (r *replica) inspect(request int64) sandbox.Wait {
	r.stacks = ""
	r.send(wire.New(wire.Inspect, 0))
	stuck := sandbox.Stuck(r.stacks, request)
	if h := r.world.history; h.FirstStuck.On == "" {
		h.FirstStuck = Blockage{stuck, len(r.openTransactions()) > 0}
	}
	return stuck
}

func (r *replica) receive(m wire.Message) {
	switch m.Op {
	case wire.Started:
		if m.Err != "" {
			r.died(Halt{Reason: "Your code did not start: " + words.Clip(m.Err, 400)})
			return
		}
		r.world.clock.cancel(r.watchdog)
		r.serving = true
		r.world.troubleUntil = max(r.world.troubleUntil, r.world.now())
	case wire.Stacks:
		r.stacks = m.Text(0)
	case wire.Response:
		r.responded(m)
	case wire.Cancel:
		r.abandon(m.ID)
	case wire.Release:
		if session, ok := r.sessions[m.ID]; ok {
			delete(r.sessions, m.ID)
			r.world.database.release(session)
		}
	case wire.SQL:
		r.world.database.serve(r, m)
	case wire.RowsLeaked:
		r.world.history.LeakyQuery = summarize(m.Text(0))
	case wire.Prepare:
		r.world.database.prepare(r, m)
	case wire.Mail:
		r.serveMail(m)
	case wire.Subscription, wire.Events:
		r.world.provider.serve(r, m)
	case wire.Fetch:
		r.world.customers.serve(r, m)
	case wire.Lookup:
		r.world.customers.lookUp(r, m)
	case wire.RowIDUsed:
		r.world.database.neverOvertake = true
	case wire.BodyUsedUp:
		r.noteUsedBody(m.ID)
	case wire.Shared:
		r.noteSharing(m)
	case wire.Hold:
		r.hold(m)
	case wire.Raced:
		r.noteRace(m)
	case wire.BodyClosed:
		if out, ok := r.bodies[m.ID]; ok {
			out.Closed = true
			delete(r.bodies, m.ID)
		}
	}
}

// stop kills the process. Its calls are abandoned, its transactions rolled
// back and its requests dropped.
func (r *replica) stop() {
	r.world.clock.cancel(r.watchdog)
	r.world.clock.cancel(r.wake)
	r.watchdog = nil
	r.serving = false
	if r.process == nil {
		return
	}
	r.process.Kill()
	r.world.history.Kills = append(r.world.history.Kills, r.world.now())
	r.process = nil
	for len(r.calls) > 0 {
		r.calls[0].end()
	}
	for _, out := range r.bodies {
		out.Closed = true
	}
	for _, session := range r.sessions {
		r.world.database.release(session)
	}
	for _, open := range slices.Clone(r.world.open) {
		if open.replica == r {
			open.fail(Dropped)
		}
	}
}

// crash kills the process as a fault, and has it started again.
func (r *replica) crash(text string) {
	r.world.trouble(r, text)
	r.stop()
	r.watchdog = r.world.clock.after(restartDelay, firm, r.start)
}

// died handles a process that ended by its own doing. After a failed call that
// is a legitimate design, and the supervisor starts it again.
func (r *replica) died(why Halt) {
	r.world.note(r, "the process ends")
	r.stop()
	switch r.deaths++; {
	case r.world.setup.MayRefuseToStart && !why.Runaway:
	case why.Runaway || !r.world.mayDie:
		r.world.halt(why)
	case r.deaths > maxDeaths:
		why.Reason = fmt.Sprintf("The process is in a crash loop: it has ended %d times. %s", r.deaths, why.Reason)
		r.world.halt(why)
	default:
		// A supervisor backs off, so a long outage of the database is no crash loop.
		outageLeft := r.world.downUntil[Database] - r.world.now()
		r.watchdog = r.world.clock.after(max(restartDelay*time.Duration(r.deaths), outageLeft*3/4), firm, r.start)
	}
}

var lastWords = regexp.MustCompile(`(?m)^(panic|fatal error): .*`)

func (r *replica) exited(exit sandbox.Exit, loop sandbox.Place) {
	where := ""
	if exit.Function != "" {
		where = " in " + exit.Function
	}
	output := r.world.history.Output[r.printed:]
	why := Halt{Runaway: true}
	if at := lastWords.FindIndex(output); at != nil {
		output = output[at[0]:]
		why.Place = sandbox.PlaceIn(string(output))
	}
	switch dying := lastWords.Find(output); {
	case errors.Is(exit.Err, sandbox.ErrEndless) && loop.Line > 0:
		why.Place = loop
		why.Reason = fmt.Sprintf("Your code ran without end%s. The loop at %s never finishes, or waits without blocking or sleeping.", where, loop)
	case errors.Is(exit.Err, sandbox.ErrEndless):
		why.Reason = "Your code ran without end" + where + ". Look for a loop that never finishes, or that waits without blocking or sleeping."
	case errors.Is(exit.Err, errOutput):
		why.Place = loop
		why.Reason = fmt.Sprintf("Your code printed more than %d MiB%s, and was stopped. Look for a loop that prints.", maxOutput>>20, where)
	case bytes.Contains(dying, []byte("out of memory")), bytes.Contains(dying, []byte("cannot allocate memory")), bytes.Contains(dying, []byte("stack overflow")):
		why.Reason = fmt.Sprintf("Your code used more than the %d MiB of memory that a process may have. Look for something that grows, or recurses, without end.", sandbox.MemoryLimit>>20)
	case exit.Err != nil:
		why.Reason = fmt.Sprintf("Your code was stopped%s: %v. Look for a loop or a recursion that never ends.", where, exit.Err)
	case bytes.HasPrefix(dying, []byte("fatal")) && exit.Status == 2:
		why.Runaway = false
		why.Reason = fmt.Sprintf("The whole process crashed with %q, which no code can recover from.", words.Clip(string(dying), 300))
	case dying != nil && exit.Status == 2:
		why.Runaway = false
		why.Reason = "The whole process crashed with " + words.Clip(string(dying), 300) + ". Only a panic in a handler's own goroutine is caught for you."
	default:
		why.Runaway = false
		why.Reason = fmt.Sprintf("The process exited with status %d, through os.Exit or log.Fatal. A server must keep running; return an error or an error status instead.", exit.Status)
	}
	r.died(why)
}
