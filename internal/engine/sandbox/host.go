package sandbox

import (
	"context"
	"encoding/binary"
	"io"
	"math"
	"time"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/imports/wasi_snapshot_preview1"
	"github.com/tetratelabs/wazero/sys"

	"hookdojo/internal/engine/guest/wire"
)

const hostModule = "hookdojo"

// Limits on what a process may do between two pauses.
const (
	maxWork      = 250_000_000 // about a second on a laptop
	maxSentBytes = 24 << 20
	maxSentCount = 20_000
	maxLastWords = 16 << 10
)

const (
	tankSize     = 1 << 16 // how often a busy process lets the host look at its context
	hostCallCost = 50      // as work, so that a loop around a host call ends as soon as any other
)

// WASI's error numbers.
const (
	errnoOK    = 0
	errnoAgain = 6
	errnoBadF  = 8
	errnoFault = 21
)

type processKey struct{}

// A hostFunction implements an import for the process that called it.
type hostFunction func(p *Process, memory api.Memory, args []uint64) (errno uint64)

func (f hostFunction) Call(ctx context.Context, module api.Module, stack []uint64) {
	p := ctx.Value(processKey{}).(*Process)
	p.fuel += hostCallCost * p.fuelPerWork
	stack[0] = f(p, module.Memory(), stack)
}

// instantiateHost offers WASI with no files or environment, in
// which the clock, the randomness and all waiting belong to the simulation.
func instantiateHost(ctx context.Context, runtime wazero.Runtime) error {
	const i32, i64 = api.ValueTypeI32, api.ValueTypeI64
	wasi := runtime.NewHostModuleBuilder(wasi_snapshot_preview1.ModuleName)
	wasi_snapshot_preview1.NewFunctionExporter().ExportFunctions(wasi)
	override := func(name string, f hostFunction, params ...api.ValueType) {
		wasi.NewFunctionBuilder().WithGoModuleFunction(f, params, []api.ValueType{i32}).Export(name)
	}
	override("clock_time_get", (*Process).readClock, i32, i64, i32)
	override("random_get", (*Process).readRandom, i32, i32)
	override("fd_fdstat_get", (*Process).describeFile, i32, i32)
	override("fd_read", (*Process).read, i32, i32, i32, i32)
	override("fd_write", (*Process).write, i32, i32, i32, i32)
	override("poll_oneoff", (*Process).poll, i32, i32, i32, i32)
	if _, err := wasi.Instantiate(ctx); err != nil {
		return err
	}
	_, err := runtime.NewHostModuleBuilder(hostModule).
		NewFunctionBuilder().WithGoModuleFunction(hostFunction((*Process).send), []api.ValueType{i32, i32}, nil).Export("send").
		NewFunctionBuilder().WithGoFunction(api.GoFunc(refuel), []api.ValueType{i64}, []api.ValueType{i64}).Export("refuel").
		Instantiate(ctx)
	return err
}

func refuel(ctx context.Context, stack []uint64) {
	p := ctx.Value(processKey{}).(*Process)
	overdrawn := min(max(-int64(stack[0]), 0), maxWork*p.fuelPerWork)
	p.fuel += tankSize + overdrawn
	if p.fuel > maxWork*p.fuelPerWork {
		p.abort(ErrEndless)
	}
	if err := ctx.Err(); err != nil {
		p.abort(err)
	}
	stack[0] = tankSize
}

func (p *Process) send(memory api.Memory, args []uint64) uint64 {
	frame, _ := memory.Read(uint32(args[0]), uint32(args[1]))
	if p.sentBytes+len(frame) > maxSentBytes || len(p.sent) >= maxSentCount {
		p.abort(ErrFlood)
	}
	m, err := wire.Decode(frame)
	if err != nil {
		p.abort(ErrFlood)
	}
	p.sentBytes += m.Size()
	p.sent = append(p.sent, m)
	return errnoOK
}

func errnoUnless(ok bool) uint64 {
	if ok {
		return errnoOK
	}
	return errnoFault
}

// readClock serves the wall clock and the monotonic one alike.
func (p *Process) readClock(memory api.Memory, args []uint64) uint64 {
	return errnoUnless(memory.WriteUint64Le(uint32(args[2]), uint64(p.machine.Now().UnixNano())))
}

func (p *Process) readRandom(memory api.Memory, args []uint64) uint64 {
	buf, ok := memory.Read(uint32(args[0]), uint32(args[1]))
	_, err := io.ReadFull(p.machine.Random, buf)
	p.fuel += int64(len(buf)) * p.fuelPerWork
	return errnoUnless(ok && err == nil)
}

func (p *Process) describeFile(memory api.Memory, args []uint64) uint64 {
	const characterDevice, nonBlocking = 2, 4
	stat := [24]byte{0: characterDevice}
	if fd := uint32(args[0]); fd == wire.Inbox {
		stat[2] = nonBlocking
	} else if fd > 2 {
		return errnoBadF
	}
	return errnoUnless(memory.Write(uint32(args[1]), stat[:]))
}

// firstBuffer returns the first buffer of a read or write; Go never passes more.
func firstBuffer(memory api.Memory, args []uint64) []byte {
	address, _ := memory.ReadUint32Le(uint32(args[1]))
	size, _ := memory.ReadUint32Le(uint32(args[1]) + 4)
	buf, _ := memory.Read(address, size)
	return buf
}

func (p *Process) read(memory api.Memory, args []uint64) uint64 {
	n := 0
	switch fd := uint32(args[0]); {
	case fd == wire.Inbox && len(p.inbox) == 0:
		return errnoAgain
	case fd == wire.Inbox:
		n = copy(firstBuffer(memory, args), p.inbox)
		p.inbox = p.inbox[n:]
	case fd != 0: // standard input is empty
		return errnoBadF
	}
	return errnoUnless(memory.WriteUint32Le(uint32(args[3]), uint32(n)))
}

func (p *Process) write(memory api.Memory, args []uint64) uint64 {
	if fd := uint32(args[0]); fd != 1 && fd != 2 {
		return errnoBadF
	}
	buf := firstBuffer(memory, args)
	if err := p.machine.Output(buf); err != nil {
		p.abort(err)
	}
	// After a fatal error the runtime lists every goroutine, of which there may be thousands.
	if p.lastWords > 0 || uint32(args[0]) == 2 && string(buf) == "fatal error: " {
		p.lastWords += len(buf)
		if p.lastWords > maxLastWords {
			panic(sys.NewExitError(2))
		}
	}
	return errnoUnless(memory.WriteUint32Le(uint32(args[3]), uint32(len(buf))))
}

// poll is where Go's scheduler goes when it has nothing to run. It subscribes
// to the inbox and, if it has a timer, to the clock. Unless a message is
// waiting, that is the pause at which the simulation takes over.
func (p *Process) poll(memory api.Memory, args []uint64) uint64 {
	const subscriptionSize, eventSize, onClock, onRead = 48, 32, 0, 1
	subscriptions, ok := memory.Read(uint32(args[0]), min(uint32(args[2]), 16)*subscriptionSize)
	if !ok {
		return errnoFault
	}
	sleep := Forever
	listening := false
	event := [eventSize]byte{10: onRead}
	for s := subscriptions; len(s) > 0; s = s[subscriptionSize:] {
		if s[8] == onClock {
			sleep = time.Duration(min(binary.LittleEndian.Uint64(s[24:]), math.MaxInt64/4))
		} else if s[8] == onRead && binary.LittleEndian.Uint32(s[16:]) == wire.Inbox {
			listening = true
			copy(event[:8], s) // the guest's tag for this subscription
		}
	}
	ready := func() bool { return listening && len(p.inbox) > 0 }
	// The runtime naps between a fatal error and its stack trace. A pause would part the error from the exit.
	dying := p.lastWords > 0 && !listening
	if sleep != 0 && !dying && !ready() && !p.yield(sleep) {
		panic(sys.NewExitError(137)) // killed
	}
	if !ready() {
		return errnoUnless(memory.WriteUint32Le(uint32(args[3]), 0))
	}
	return errnoUnless(memory.Write(uint32(args[1]), event[:]) && memory.WriteUint32Le(uint32(args[3]), 1))
}
