package sandbox

import (
	"context"
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"
	"time"

	"github.com/tetratelabs/wazero/api"
)

// Starting Go's runtime and standard library costs more than a whole scenario
// does, and a search starts a thousand processes. So that part runs once: the
// bridge calls the host just before the learner's packages are initialised, and
// the host copies the memory and globals. Go keeps a goroutine's stack in that
// memory, and its own scheduling loop can carry on from a copy.
//
// The runtime has seeded math/rand by then, so there is one snapshot for each
// Machine.Seed.

const maxSnapshots = 8

// Exports that the rewriter adds.
const (
	resumeExport = "resume"
	globalExport = "global" // followed by an index
	// resumeFunction calls the function whose return address is just below the stack pointer.
	resumeFunction = "wasm_pc_f_loop"
)

// A snapshot is a state for a process to start from. One with no globals is the very beginning.
type snapshot struct {
	seed    [2]uint64
	memory  []byte
	globals []uint64
}

var errBooted = errors.New("the snapshot is taken")

// snapshotFor needs p.mu.
func (p *Program) snapshotFor(ctx context.Context, seed [2]uint64) snapshot {
	if i := slices.IndexFunc(p.snapshots, func(s snapshot) bool { return s.seed == seed }); i >= 0 {
		found := p.snapshots[i]
		p.snapshots = append(slices.Delete(p.snapshots, i, i+1), found)
		return found
	}
	taken := p.boot(ctx, seed)
	if ctx.Err() == nil {
		p.snapshots = append(p.snapshots[max(len(p.snapshots)+1-maxSnapshots, 0):], taken)
	}
	return taken
}

// boot runs a process up to the bridge. If it does anything that can be seen
// before that, as a third party's init might, every process starts from the beginning.
func (p *Program) boot(ctx context.Context, seed [2]uint64) snapshot {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed[0])
	binary.LittleEndian.PutUint64(key[8:], seed[1])
	now := time.Date(2025, time.January, 1, 0, 0, 0, 0, time.UTC) // before any scenario
	taken := snapshot{seed: seed, memory: p.module.image}
	booting := &Process{taking: &taken, machine: Machine{
		Now:    func() time.Time { now = now.Add(time.Microsecond); return now },
		Random: rand.NewChaCha8(key),
		Output: func([]byte) error { return errors.ErrUnsupported },
	}}
	booting.yield = func(time.Duration) bool { return false }
	_ = p.execute(ctx, booting, p.compiled, taken, func(api.Memory) {}) // taken tells how it went
	return taken
}

// booted is the bridge's call.
func booted(ctx context.Context, instance api.Module, _ []uint64) {
	p := ctx.Value(processKey{}).(*Process)
	if p.taking == nil {
		return
	}
	memory, _ := instance.Memory().Read(0, instance.Memory().Size())
	if len(p.sent) == 0 && global(instance, 0) != nil && len(memory) <= usualMemory {
		p.taking.memory = slices.Clone(memory)
		for i := 0; global(instance, i) != nil; i++ {
			p.taking.globals = append(p.taking.globals, global(instance, i).Get())
		}
		p.taking.globals[0] += 8 // the stack pointer, as if this call had returned
	}
	p.abort(errBooted)
}

func global(instance api.Module, i int) api.MutableGlobal {
	g, _ := instance.ExportedGlobal(globalExport + strconv.Itoa(i)).(api.MutableGlobal)
	return g
}

// enter returns the function that runs an instance whose memory holds the snapshot's.
func (s snapshot) enter(instance api.Module) api.Function {
	if s.globals == nil {
		return instance.ExportedFunction("_start")
	}
	instance.Memory().Grow((uint32(len(s.memory)) - instance.Memory().Size()) / wasmPage)
	for i, value := range s.globals {
		global(instance, i).Set(value)
	}
	return instance.ExportedFunction(resumeExport)
}

// addExports returns the section of exports with what a snapshot needs, if this Go has it.
func (m *module) addExports(exports []byte) []byte {
	const function, global = 0, 3
	resume := m.indexOf(resumeFunction)
	if resume < 0 {
		return exports
	}
	r := &reader{data: exports}
	out := append(appendNumber(nil, r.number()+1+m.meter.globals), r.rest()...)
	out = appendNumber(append(appendSized(out, []byte(resumeExport)), function), uint64(m.imports+resume))
	for i := range m.meter.globals {
		out = appendNumber(append(appendSized(out, []byte(globalExport+strconv.Itoa(int(i)))), global), i)
	}
	return out
}

func (m *module) indexOf(name string) int {
	return slices.IndexFunc(m.functions, func(fn function) bool { return fn.name == name })
}
