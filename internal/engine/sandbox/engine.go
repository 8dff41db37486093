package sandbox

import (
	"context"
	"errors"
	"strings"
	"sync"

	"github.com/tetratelabs/wazero"
)

// An Engine is a way to run a binary. All give the same histories. The zero
// Engine is the quickest that works for the binary and the machine.
type Engine struct {
	// Plain adds fuel to the binary and changes nothing else. It is what a
	// binary gets if it is not of a kind that the other rewrites were tested on.
	Plain bool
	// Interpreted makes no machine code. It is what a processor gets that wazero cannot compile for.
	Interpreted bool
}

// tunedReleases are those whose binaries the differential tests have run on.
var tunedReleases = []string{"go1.26", "go1.27"}

func (e Engine) config() wazero.RuntimeConfig {
	config := wazero.NewRuntimeConfig()
	if e.Interpreted {
		config = wazero.NewRuntimeConfigInterpreter()
	}
	return config.WithMemoryLimitPages(MemoryLimit / wasmPage).WithDebugInfoEnabled(false)
}

func (e Engine) interprets() bool { return e.Interpreted || OnlyInterprets() }

// The interpreter's stack holds 2,000 calls, and the compiler's many times more.
var errTooDeepToInterpret = &MachineError{errors.New(
	"this machine runs the code in an interpreter, which cannot follow calls more than 2,000 deep, so it has no verdict. " +
		"Look for a recursion that never ends, or check the code on an amd64 or arm64 machine")}

func overflowedStack(err error) bool {
	return err != nil && strings.Contains(strings.SplitN(err.Error(), "\n", 2)[0], "stack overflow")
}

// OnlyInterprets reports whether wazero has no compiler for this machine, where code is then many times slower.
func OnlyInterprets() bool { return onlyInterprets() }

// wazero does not say which engine it chose, so a recursion that only the compiler survives finds out.
var onlyInterprets = sync.OnceValue(func() bool {
	const depth = 4000
	// (func (export "f") (param i32) (if (local.get 0) (then (call 0 (i32.sub (local.get 0) (i32.const 1))))))
	body := []byte{0, opLocalGet, 0, opIf, typeVoid, opLocalGet, 0, opI32Const, 1, opI32Sub, opCall, 0, opEnd, opEnd}
	binary := assemble([]section{
		{sectionType, []byte{1, typeFunction, 1, typeI32, 0}},
		{sectionFunction, []byte{1, 0}},
		{sectionExport, []byte{1, 1, 'f', 0, 0}},
		{sectionCode, appendSized([]byte{1}, body)},
	})
	ctx := context.Background()
	runtime := wazero.NewRuntime(ctx)
	defer runtime.Close(ctx)
	instance, err := runtime.Instantiate(ctx, binary)
	if err == nil {
		_, err = instance.ExportedFunction("f").Call(ctx, depth)
	}
	return overflowedStack(err)
})
