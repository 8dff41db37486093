package sandbox

import (
	"encoding/binary"
	"errors"
)

// The parts of the WebAssembly binary format that rewriting a Go program needs.
// https://webassembly.github.io/spec/core/binary/
const (
	wasmHeader = "\x00asm\x01\x00\x00\x00"

	sectionCustom   = 0
	sectionType     = 1
	sectionImport   = 2
	sectionFunction = 3
	sectionMemory   = 5
	sectionGlobal   = 6
	sectionExport   = 7
	sectionElement  = 9
	sectionCode     = 10
	sectionData     = 11

	opUnreachable   = 0x00
	opNop           = 0x01
	opBlock         = 0x02
	opLoop          = 0x03
	opIf            = 0x04
	opElse          = 0x05
	opEnd           = 0x0b
	opBr            = 0x0c
	opBrIf          = 0x0d
	opBrTable       = 0x0e
	opReturn        = 0x0f
	opCall          = 0x10
	opCallIndirect  = 0x11
	opDrop          = 0x1a
	opSelect        = 0x1b
	opTypedSelect   = 0x1c
	opLocalGet      = 0x20
	opLocalSet      = 0x21
	opLocalTee      = 0x22
	opGlobalGet     = 0x23
	opGlobalSet     = 0x24
	opTableSet      = 0x26
	opFirstMemory   = 0x28
	opI32Load8U     = 0x2d
	opFirstStore    = 0x36
	opI32Store8     = 0x3a
	opLastMemory    = 0x3e
	opMemorySize    = 0x3f
	opMemoryGrow    = 0x40
	opI32Const      = 0x41
	opI64Const      = 0x42
	opF32Const      = 0x43
	opF64Const      = 0x44
	opI64LtS        = 0x53
	opI32Sub        = 0x6b
	opI32ShrU       = 0x76
	opI64Add        = 0x7c
	opI64Sub        = 0x7d
	opLastI64Binary = 0x8a
	opI32FromI64    = 0xa7
	opI64FromU32    = 0xad
	opLastNumeric   = 0xc4
	opRefNull       = 0xd0
	opRefIsNull     = 0xd1
	opRefFunc       = 0xd2
	opVector        = 0xfd
	opPrefix        = 0xfc
	opLastTruncate  = opPrefix<<8 | 7
	opMemoryCopy    = opPrefix<<8 | 10
	opMemoryFill    = opPrefix<<8 | 11

	typeI32      = 0x7f
	typeI64      = 0x7e
	typeVoid     = 0x40
	typeFunction = 0x60
)

var errTruncated = errors.New("the binary ends too soon")

// A reader reads a binary. After the first error it reads zeros and is done.
type reader struct {
	data []byte
	pos  int
	err  error
}

func (r *reader) done() bool { return r.pos >= len(r.data) }

func (r *reader) fail(err error) {
	r.pos = len(r.data)
	if r.err == nil {
		r.err = err
	}
}

func (r *reader) byte() byte {
	if r.done() {
		r.fail(errTruncated)
		return 0
	}
	r.pos++
	return r.data[r.pos-1]
}

// number reads a LEB128 number. A negative one is consumed, but not extended.
func (r *reader) number() (n uint64) {
	for shift := 0; ; shift += 7 {
		b := r.byte()
		n |= uint64(b&0x7f) << shift
		if b < 0x80 {
			return n
		}
	}
}

func (r *reader) take(n uint64) []byte {
	if n > uint64(len(r.data)-r.pos) {
		r.fail(errTruncated)
		return nil
	}
	r.pos += int(n)
	return r.data[r.pos-int(n) : r.pos]
}

// sized reads a length and then that many bytes.
func (r *reader) sized() []byte { return r.take(r.number()) }

func (r *reader) rest() []byte { return r.take(uint64(len(r.data) - r.pos)) }

func appendNumber(buf []byte, n uint64) []byte { return binary.AppendUvarint(buf, n) }

func appendSized(buf, data []byte) []byte {
	return append(appendNumber(buf, uint64(len(data))), data...)
}

// appendSigned appends a number that is not negative where the format expects a signed one.
func appendSigned(buf []byte, n uint64) []byte {
	for ; n >= 0x40; n >>= 7 {
		buf = append(buf, byte(n)|0x80)
	}
	return append(buf, byte(n))
}
