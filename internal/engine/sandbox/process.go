package sandbox

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"strings"
	"time"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/experimental"
	"github.com/tetratelabs/wazero/sys"

	"hookdojo/internal/engine/guest"
	"hookdojo/internal/engine/guest/wire"
)

// Forever is the [Pause.Sleep] of a process that only a message can wake.
const Forever time.Duration = -1

// Ways in which a process can go past its limits.
var (
	ErrEndless = errors.New("it computed without end")
	ErrFlood   = errors.New("it sent the simulation too much at once, or something malformed")
)

// ErrIncomplete ends a process that came to a function which was not compiled.
// It says nothing about the learner's code: call [Program.Complete], and start over.
var ErrIncomplete = errors.New("it needs the complete program")

// A Machine is everything that a process can see of the world besides its messages.
type Machine struct {
	Now    func() time.Time
	Random io.Reader
	Args   []string
	// Output takes what the process prints. An error stops the process.
	Output func([]byte) error
}

// A Process is one run of a [Program]. It makes progress only inside
// [Process.Run], on the caller's time, so the caller decides every interleaving.
type Process struct {
	machine     Machine
	fuelPerWork int64
	resume      func() (time.Duration, bool)
	stop        func()
	yield       func(sleep time.Duration) bool

	inbox     []byte
	sent      []wire.Message
	sentBytes int
	fuel      int64 // burnt in this call of Run
	lastWords int   // bytes printed since Go's runtime announced a fatal error
	exit      Exit
}

// A Pause is the state of a process whose goroutines are all blocked, or that has ended.
type Pause struct {
	Sent  []wire.Message // since the last pause, in order
	Work  int64          // computing done since the last pause
	Sleep time.Duration  // until its next timer, or Forever
	Exit  *Exit          // nil while the process lives
}

// An Exit says how a process ended by itself.
type Exit struct {
	Status   int
	Err      error  // set if it was stopped: by a limit, by Machine.Output, by its context or by a [MachineError]
	Function string // the learner's function that was running then, if known
}

// Start returns a process that has not run yet. The caller must Kill it in the end.
func (p *Program) Start(ctx context.Context, machine Machine) *Process {
	proc := &Process{machine: machine, fuelPerWork: p.module.fuelPerWork()}
	p.mu.Lock()
	compiled := p.compiled
	lean := p.lean
	p.mu.Unlock()
	proc.resume, proc.stop = iter.Pull(func(yield func(time.Duration) bool) {
		proc.yield = yield
		err := p.execute(ctx, proc, compiled, lean)
		if fault, ok := errors.AsType[*MachineError](err); ok {
			proc.exit.Err = fault
		} else if lean && hitLeftOut(err) {
			proc.exit.Err = ErrIncomplete
		} else if overflowedStack(err) && p.engine.interprets() {
			proc.exit.Err = errTooDeepToInterpret
		}
		proc.ended(err)
	})
	return proc
}

// execute runs an instance to its end.
func (p *Program) execute(ctx context.Context, proc *Process, compiled wazero.CompiledModule, lean bool) (err error) {
	defer recoverShortage(&err)
	memory := p.memories.get(p.module.image)
	defer p.memories.put(memory)
	ctx = experimental.WithMemoryAllocator(context.WithValue(ctx, processKey{}, proc), memory)
	instance, err := p.runtime.InstantiateModule(ctx, compiled, wazero.NewModuleConfig().WithName("").WithArgs(proc.machine.Args...).WithStartFunctions())
	if err != nil {
		return &MachineError{fmt.Errorf("cannot start a process: %w", err)}
	}
	defer instance.Close(ctx)
	_, err = instance.ExportedFunction("_start").Call(ctx)
	if !lean {
		p.noteWhatRan(instance.Memory())
	}
	return err
}

// Send queues a message, which the process will see in its next Run.
func (p *Process) Send(m wire.Message) { p.inbox = m.Append(p.inbox) }

// Run lets the process run until all its goroutines are blocked, or it ends.
func (p *Process) Run() Pause {
	p.sent = nil
	p.sentBytes = 0
	p.fuel = 0
	p.lastWords = 0
	sleep, alive := p.resume()
	pause := Pause{Sent: p.sent, Work: p.fuel / p.fuelPerWork, Sleep: sleep}
	if !alive {
		pause.Exit = &p.exit
	}
	return pause
}

// Kill ends the process at once. No deferred function of the learner's runs.
func (p *Process) Kill() { p.stop() }

// abort unwinds the guest from inside a host function.
func (p *Process) abort(reason error) {
	p.exit.Err = reason
	panic(reason)
}

// learnerFrame finds a function of the learner's in wazero's stack trace, where
// Go's linker has turned the slashes of its name into underscores.
var learnerFrame = regexp.MustCompile(`(?m)^\s*\.?` + guest.Module + `_(\w+)\.([\w.]+)\(`)

// generatedName matches what the compiler adds to the names of function literals and init functions.
var generatedName = regexp.MustCompile(`\.(?:(?:func|gowrap|deferwrap)?\d+)(?:\..*|_range\d+.*)?$`)

// functionName spells a linker's symbol as the learner would.
func functionName(symbol string) string {
	name := strings.NewReplacer("__", "", "_.", ".").Replace(symbol)
	declared := generatedName.ReplaceAllString(name, "")
	if strings.Contains(name[len(declared):], ".func") {
		return "a function literal inside " + declared
	}
	return declared
}

func (p *Process) ended(err error) {
	if exit, ok := errors.AsType[*sys.ExitError](err); ok || err == nil {
		if ok {
			p.exit.Status = int(exit.ExitCode())
		}
		return
	}
	if p.exit.Err == nil { // a trap
		firstLine, _, _ := strings.Cut(err.Error(), "\n")
		p.exit.Err = errors.New(firstLine)
	}
	for _, frame := range learnerFrame.FindAllStringSubmatch(err.Error(), -1) {
		if frame[1] != "shop" && !strings.HasPrefix(frame[1], guest.Private) {
			p.exit.Function = functionName(frame[2])
			return
		}
	}
}
