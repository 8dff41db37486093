package watch

import (
	"bytes"
	"runtime"
	"slices"
	"sync"
	"unsafe"

	"hookdojo/internal/engine/guest/wire"
)

// These bound the work of one process.
const (
	loggedTurns    = 24 // of each site
	reportsPerPair = 2
	stackSize      = 16 << 10
)

// An access is one turn of a site.
type access struct {
	start  unsafe.Pointer // which keeps the memory from being used for something else
	size   uintptr
	writes bool
	site   string
	turn   int64

	goroutine string
	stack     string
}

func (a access) conflictsWith(b access) bool {
	from, otherFrom := uintptr(a.start), uintptr(b.start)
	return (a.writes || b.writes) && from < otherFrom+b.size && otherFrom < from+a.size
}

// A Link is the way to the simulation.
type Link struct {
	Send func(wire.Message)
	Hold func(site string) // blocks for as long as the simulation sees fit
}

// The learner's code calls plain functions, so there is one of each of these.
var (
	link Link

	mu       sync.Mutex
	holdSite string
	holdTurn int64
	turns    map[string]int64
	reported map[[2]string]int
	log      []access
	held     []*access
)

// Connect must be called before any of the learner's code but its init functions.
func Connect(l Link) { link = l }

// Begin acts on a [wire.Watch] message.
func Begin(m wire.Message) {
	mu.Lock()
	defer mu.Unlock()
	On = m.Int(0) != 0
	holdSite = m.Text(1)
	holdTurn = m.Int(2)
	preempts = holdSite == wire.Preempt
	turns = map[string]int64{}
	reported = map[[2]string]int{}
	log = nil
}

func touch(a access) {
	if a.start == nil || a.size == 0 || !arrive(&a) {
		return
	}
	link.Hold(a.site)
	mu.Lock()
	defer mu.Unlock()
	held = slices.DeleteFunc(held, func(other *access) bool { return other == &a })
}

// arrive reports whether the goroutine is to be held at a.
func arrive(a *access) bool {
	mu.Lock()
	defer mu.Unlock()
	for _, first := range held {
		if first.conflictsWith(*a) {
			link.Send(wire.New(wire.Raced, 0, first.site, flag(first.writes), first.stack, a.site, flag(a.writes), stack(stackSize)))
			return false
		}
	}
	turns[a.site]++
	a.turn = turns[a.site]
	hold := a.site == holdSite && a.turn == holdTurn || holdSite == wire.EverySite && a.turn <= holdTurn && a.writes
	if hold {
		a.stack = stack(stackSize)
		held = append(held, a)
	} else if holdSite == "" && a.turn <= loggedTurns {
		reportSharing(*a)
	}
	return hold
}

// reportSharing tells the simulation which earlier accesses are worth holding in another run.
func reportSharing(a access) {
	const firstLine = 32
	name, _, _ := bytes.Cut([]byte(stack(firstLine)), []byte("["))
	a.goroutine = string(name)
	for _, earlier := range log {
		if !earlier.conflictsWith(a) || earlier.goroutine == a.goroutine {
			continue
		}
		if pair := [2]string{earlier.site, a.site}; reported[pair] < reportsPerPair {
			reported[pair]++
			link.Send(wire.New(wire.Shared, 0, earlier.site, earlier.turn, a.site))
		}
	}
	log = append(log, a)
}

func stack(size int) string {
	trace := make([]byte, size)
	return string(trace[:runtime.Stack(trace, false)])
}

func flag(set bool) int64 {
	if set {
		return 1
	}
	return 0
}
