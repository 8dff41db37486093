package sandbox

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync"
	"syscall"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"
)

// MemoryLimit is the most memory that one process may have, in bytes.
const MemoryLimit = 64 << 20

const wasmPage = 64 << 10

// maxCompilers bounds memory on a machine with many cores: each worker keeps buffers of its own.
const maxCompilers = 4

// A Program is the learner's code, ready to be started any number of times,
// from any goroutine.
type Program struct {
	engine   Engine
	runtime  wazero.Runtime
	module   *module
	memories memoryPool
	unproven []int

	mu       sync.Mutex
	compiled wazero.CompiledModule
	lean     bool
	ran      []bool // for each unproven function
}

// NewProgram is the second half of [Build]: it turns a binary into machine code.
func NewProgram(ctx context.Context, binary []byte) (*Program, error) {
	return Engine{}.Load(ctx, binary)
}

// Load is [NewProgram] with a choice of engine.
func (e Engine) Load(ctx context.Context, binary []byte) (*Program, error) {
	module, err := parseModule(binary)
	if err != nil {
		return nil, explainLoad(ctx, err)
	}
	p := &Program{engine: e, runtime: wazero.NewRuntimeWithConfig(ctx, e.config()), module: module, memories: newMemoryPool()}
	prologue := markingPrologue(nil)
	if !e.Plain && module.tune() {
		seen := readSeen()
		p.unproven = module.unproven(seen)
		p.lean = len(seen) > 0
		prologue = markingPrologue(p.unproven)
		if p.lean {
			prologue = module.leanPrologue(seen, p.unproven)
		}
	}
	if err = p.instantiateHost(ctx); err == nil {
		err = p.compile(ctx, prologue)
	}
	if err == nil {
		err = p.checkImports()
	}
	if err == nil {
		return p, nil
	}
	p.Close()
	if errors.Is(err, errCannotLoad) && module.tuned {
		e.Plain = true
		return e.Load(ctx, binary)
	}
	return nil, err
}

func (p *Program) instantiateHost(ctx context.Context) (err error) {
	defer recoverShortage(&err)
	return instantiateHost(ctx, p.runtime)
}

// Complete compiles the functions that were left out, so that no process started from now on ends with [ErrIncomplete].
func (p *Program) Complete(ctx context.Context) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.lean {
		return nil
	}
	err := p.compile(ctx, markingPrologue(p.unproven))
	p.lean = err != nil
	return err
}

func (p *Program) compile(ctx context.Context, prologue func(int) []byte) (err error) {
	defer recoverShortage(&err)
	binary := p.module.encode(prologue)
	compiled, err := p.runtime.CompileModule(experimental.WithCompilationWorkers(ctx, min(runtime.GOMAXPROCS(0), maxCompilers)), binary)
	if err != nil {
		return explainLoad(ctx, err)
	}
	p.compiled = compiled
	return nil
}

var errCannotLoad = errors.New("cannot load what this version of Go builds")

func explainLoad(ctx context.Context, err error) error {
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, syscall.ENOMEM):
		return Shortage(err)
	case errors.Is(err, errTruncated): // Go's linker does not notice that a write has failed
		return errors.New("the go command wrote only a part of the program, most likely because the disk is full. Make room in the temporary folder, or raise any limit that ulimit -f has set, and try again")
	case strings.Contains(err.Error(), "over limit"):
		return tooLarge()
	}
	return fmt.Errorf("%w (%w); use Go %s", errCannotLoad, err, GoVersion)
}

func tooLarge() error {
	return refuse("The program's package-level variables need more than the %d MiB that a process may have. Shrink the large array.", MemoryLimit>>20)
}

// checkImports refuses a go:wasmimport of something that the host does not offer.
func (p *Program) checkImports() error {
	for _, wanted := range p.compiled.ImportedFunctions() {
		module, name, _ := wanted.Import()
		var offered api.FunctionDefinition
		if host := p.runtime.Module(module); host != nil {
			offered = host.ExportedFunctionDefinitions()[name]
		}
		if offered == nil || string(offered.ParamTypes()) != string(wanted.ParamTypes()) || string(offered.ResultTypes()) != string(wanted.ResultTypes()) {
			return refuse("The code imports the WebAssembly function %s.%s, which the simulation does not have.", module, name)
		}
	}
	return nil
}

// noteWhatRan reads the marks of a process of the complete program.
func (p *Program) noteWhatRan(memory api.Memory) {
	marks, _ := memory.Read(firstMark, uint32(len(p.unproven)))
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.ran == nil {
		p.ran = make([]bool, len(p.unproven))
	}
	for i, mark := range marks {
		p.ran[i] = p.ran[i] || mark != 0
	}
}

// Close frees the machine code. Every process must have ended.
func (p *Program) Close() {
	var names []string
	for i, ran := range p.ran {
		if ran {
			names = append(names, p.module.functions[p.unproven[i]].name)
		}
	}
	if len(names) > 0 {
		addToSeen(names)
	}
	p.memories.drain()
	_ = p.runtime.Close(context.Background()) // it fails only if a file of the guest's does not close, and it has none
}
