package sandbox

import (
	"runtime"

	"github.com/tetratelabs/wazero/experimental"
)

// usualMemory is room for a Go program up to its first garbage collections.
const usualMemory = 12 << 20

// A memoryPool reuses the memory of dead processes. A search starts hundreds,
// and clearing a buffer is much cheaper than faulting in a new one.
type memoryPool chan *memory

func newMemoryPool() memoryPool { return make(memoryPool, 2*runtime.GOMAXPROCS(0)+2) }

// get returns memory that holds image, and then zeros.
func (p memoryPool) get(image []byte) *memory {
	var m *memory
	select {
	case m = <-p:
	default:
		m = &memory{}
		m.buf, m.release = mustReserve(usualMemory)
		m.buf = m.buf[:0]
	}
	clear(m.buf[min(len(image), len(m.buf)):]) // all that the last process can have touched
	m.buf = m.buf[:0]
	copy(m.Reallocate(uint64(len(image))), image)
	return m
}

func (p memoryPool) put(m *memory) {
	if cap(m.buf) == usualMemory {
		select {
		case p <- m:
			return
		default:
		}
	}
	m.release()
}

func (p memoryPool) drain() {
	for len(p) > 0 {
		(<-p).release()
	}
}

// A memory is the memory of one process.
type memory struct {
	buf     []byte
	release func() // gives buf back to the system
}

func (m *memory) Allocate(_, _ uint64) experimental.LinearMemory { return m }

func (m *memory) Reallocate(size uint64) []byte {
	if size > uint64(cap(m.buf)) {
		// One move to full size: pages that stay untouched cost nothing.
		full, release := mustReserve(MemoryLimit)
		copy(full, m.buf)
		m.release()
		m.buf = full[:len(m.buf)]
		m.release = release
	}
	m.buf = m.buf[:max(int(size), len(m.buf))]
	return m.buf[:size]
}

// Free does nothing. wazero calls it as soon as a process exits, before its marks have been read.
func (m *memory) Free() {}

// mustReserve panics, for [recoverShortage]. An error would reach the guest as its own lack of memory.
func mustReserve(size int) (buf []byte, release func()) {
	buf, release, err := reserve(size)
	if err != nil {
		panic(Shortage(err))
	}
	return buf, release
}
