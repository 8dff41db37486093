// Package wire is the protocol between the simulation and the bridge in the
// learner's process. It is compiled into both, and avoids reflection because
// every process start pays for what the guest links.
package wire

import (
	"database/sql/driver"
	"encoding/binary"
	"errors"
	"maps"
	"math"
	"slices"
)

// Inbox is the file descriptor from which the guest reads its messages.
const Inbox = 100

// Content lengths of a Request that has no Content-Length.
const (
	Chunked = -1
	Endless = -2 // the client sends the body, and never says that it is over
)

// An Op says what a [Message] is for. The comments give the values it carries.
type Op byte

// From the simulation to the guest.
const (
	Start   Op = iota + 1 // secret
	Request               // method, URL, content length, body, header pairs...
	HangUp                // the client of request ID has gone
	Reply                 // the answer to call ID
	Inspect               // asks for Stacks
	Watch                 // whether to mark accesses to memory, the site to hold a goroutine at, its turn
)

// From the guest to the simulation.
const (
	Started    Op = iota + 16 // New has returned
	Response                  // status, body, header pairs...; or Err, a panic's value, and its stack
	Stacks                    // every goroutine's stack
	Cancel                    // the context of call ID has ended; a Reply still follows
	Release                   // database connection ID is closed
	BodyClosed                // the response to call ID has been closed
	RowsLeaked                // query
	RowIDUsed                 // LastInsertId has been called
	BodyUsedUp                // of request ID, or of an outbound one if that is -1
	Shared                    // site, its turn, the site at which another goroutine touched the same memory
	Raced                     // twice: site, whether it writes, stack
	Looping                   // site, turns

	// Calls, each answered by one Reply.
	SQL          // connection, text, (name, value)... -> rows affected, last id, n, n × (column, type), cells...; rows may come before an Err
	Mail         // order id, recipient, idempotency key
	Subscription // id -> status, version
	Events       // after -> has more, bodies...
	Fetch        // method, URL, body, header pairs... -> status, body, how many zeros follow it, header pairs...
	Prepare      // connection, text
	Lookup       // host -> addresses...
	Hold         // site
)

// EverySite, in a Watch, stands for each site that writes, up to that turn.
const EverySite = "*"

// Preempt, in place of a Watch's site, has goroutines give way around locks and atomic operations.
const Preempt = "~"

// Canceled is the Err of a Reply to a call that Cancel stopped in time, and of a Response that came too late to be sent.
const Canceled = "canceled"

// A Message is one frame of the protocol. Each value is nil, an int64, a
// float64, a string or a []byte.
type Message struct {
	Op     Op
	ID     int64
	Err    string
	Values []driver.Value
}

// New returns a message that carries values.
func New(op Op, id int64, values ...driver.Value) Message {
	return Message{Op: op, ID: id, Values: values}
}

// The accessors return a zero value for a position that is missing or has
// another type, because the learner's code can send anything.

// Int returns value i.
func (m Message) Int(i int) int64 { return at[int64](m, i) }

// Text returns value i.
func (m Message) Text(i int) string { return at[string](m, i) }

// Bytes returns value i.
func (m Message) Bytes(i int) []byte { return at[[]byte](m, i) }

func at[T int64 | string | []byte](m Message, i int) (value T) {
	if i < len(m.Values) {
		value, _ = m.Values[i].(T)
	}
	return value
}

// Size is roughly how much memory m takes.
func (m Message) Size() int {
	const perValue = 32
	size := len(m.Err)
	for i := range m.Values {
		size += perValue + len(m.Text(i)) + len(m.Bytes(i))
	}
	return size
}

// Header returns the header pairs that start at value i.
func (m Message) Header(i int) map[string][]string {
	header := make(map[string][]string)
	for ; i+1 < len(m.Values); i += 2 {
		header[m.Text(i)] = append(header[m.Text(i)], m.Text(i+1))
	}
	return header
}

// WithHeader returns m with header pairs after its values.
func (m Message) WithHeader(header map[string][]string) Message {
	for _, name := range slices.Sorted(maps.Keys(header)) {
		for _, value := range header[name] {
			m.Values = append(m.Values, name, value)
		}
	}
	return m
}

const (
	tagNull byte = iota
	tagInt
	tagFloat
	tagText
	tagBytes
)

// PrefixSize is the size of the length that starts a frame.
const PrefixSize = 4

// Append appends m to buf as a frame: its length, then what [Decode] reads.
func (m Message) Append(buf []byte) []byte {
	start := len(buf)
	buf = append(buf, 0, 0, 0, 0, byte(m.Op))
	buf = appendValue(appendValue(buf, m.ID), m.Err)
	for _, value := range m.Values {
		buf = appendValue(buf, value)
	}
	binary.LittleEndian.PutUint32(buf[start:], uint32(len(buf)-start-PrefixSize))
	return buf
}

func appendValue(buf []byte, value driver.Value) []byte {
	word := binary.LittleEndian.AppendUint64
	switch v := value.(type) {
	case int64:
		return word(append(buf, tagInt), uint64(v))
	case float64:
		return word(append(buf, tagFloat), math.Float64bits(v))
	case string:
		return append(word(append(buf, tagText), uint64(len(v))), v...)
	case []byte:
		return append(word(append(buf, tagBytes), uint64(len(v))), v...)
	case nil:
		return append(buf, tagNull)
	}
	panic("wire: a value has a type that the protocol cannot carry")
}

// maxValues keeps a frame of one-byte nulls from decoding to 16 times its size.
const maxValues = 1 << 20

var errMalformed = errors.New("malformed message")

// Decode reads a frame that has lost its length prefix. The result shares no memory with data.
func Decode(data []byte) (Message, error) {
	if len(data) == 0 {
		return Message{}, errMalformed
	}
	m := Message{Op: Op(data[0])}
	for data = data[1:]; len(data) > 0 && len(m.Values) < maxValues; {
		tag := data[0]
		data = data[1:]
		if tag == tagNull {
			m.Values = append(m.Values, nil)
			continue
		}
		if len(data) < 8 {
			return Message{}, errMalformed
		}
		word := binary.LittleEndian.Uint64(data)
		data = data[8:]
		switch {
		case tag == tagInt:
			m.Values = append(m.Values, int64(word))
		case tag == tagFloat:
			m.Values = append(m.Values, math.Float64frombits(word))
		case tag == tagText && word <= uint64(len(data)):
			m.Values = append(m.Values, string(data[:word]))
			data = data[word:]
		case tag == tagBytes && word <= uint64(len(data)):
			m.Values = append(m.Values, append([]byte{}, data[:word]...))
			data = data[word:]
		default:
			return Message{}, errMalformed
		}
	}
	if len(data) > 0 || len(m.Values) < 2 {
		return Message{}, errMalformed
	}
	m.ID = m.Int(0)
	m.Err = m.Text(1)
	m.Values = m.Values[2:]
	return m, nil
}
