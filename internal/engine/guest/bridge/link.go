//go:build wasip1

package bridge

import (
	"bufio"
	"context"
	"database/sql/driver"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"sync"
	"unsafe"

	"hookdojo/internal/engine/guest/wire"
)

//go:wasmimport hookdojo send
func hostSend(frame unsafe.Pointer, size uint32)

// refuel is called by the metering code that the host adds to the binary.
//
//go:wasmimport hookdojo refuel
func refuel(left int64) int64

// A link is the connection to the simulation.
type link struct {
	inbox *bufio.Reader

	mu       sync.Mutex
	lastID   int64
	waiting  map[int64]chan wire.Message
	openRows map[string]int // by query
}

func newLink() *link {
	refuel(0) // the linker drops an import that nothing calls
	// The descriptor is non-blocking, so only the reading goroutine waits on it.
	inbox := os.NewFile(wire.Inbox, "simulation")
	return &link{inbox: bufio.NewReader(inbox), waiting: make(map[int64]chan wire.Message), openRows: make(map[string]int)}
}

func send(m wire.Message) {
	frame := m.Append(make([]byte, 0, 256))[wire.PrefixSize:]
	hostSend(unsafe.Pointer(&frame[0]), uint32(len(frame)))
}

func (l *link) receive() (wire.Message, error) {
	var prefix [wire.PrefixSize]byte
	if _, err := io.ReadFull(l.inbox, prefix[:]); err != nil {
		return wire.Message{}, err
	}
	frame := make([]byte, binary.LittleEndian.Uint32(prefix[:]))
	if _, err := io.ReadFull(l.inbox, frame); err != nil {
		return wire.Message{}, err
	}
	return wire.Decode(frame)
}

func (l *link) nextID() int64 {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.lastID++
	return l.lastID
}

// call sends a call and blocks this goroutine until its reply. When ctx ends
// first, the simulation decides whether the call still took effect.
func (l *link) call(ctx context.Context, op wire.Op, values ...driver.Value) (wire.Message, error) {
	if err := ctx.Err(); err != nil {
		return wire.Message{}, err
	}
	id := l.nextID()
	replies := make(chan wire.Message, 1)
	l.mu.Lock()
	l.waiting[id] = replies
	l.mu.Unlock()
	send(wire.New(op, id, values...))

	var reply wire.Message
	select {
	case reply = <-replies:
	case <-ctx.Done():
		send(wire.New(wire.Cancel, id))
		reply = <-replies
	}
	switch reply.Err {
	case "":
		return reply, nil
	case wire.Canceled:
		return reply, ctx.Err()
	}
	return reply, errors.New(reply.Err)
}

func (l *link) resolve(reply wire.Message) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if replies, ok := l.waiting[reply.ID]; ok {
		delete(l.waiting, reply.ID)
		replies <- reply
	}
}
