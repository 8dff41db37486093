package sandbox

import "fmt"

// instruction steps over any instruction of WebAssembly 2.0, which is all that wazero runs, and returns its opcode.
func (r *reader) instruction() int {
	op := int(r.byte())
	switch {
	case op >= opLocalGet && op <= opTableSet, op >= opMemorySize && op <= opI64Const,
		op >= opBlock && op <= opIf, op == opBr, op == opBrIf, op == opCall, op == opRefNull, op == opRefFunc:
		r.number()
	case op > opF64Const && op <= opLastNumeric, op == opEnd, op == opElse, op == opReturn,
		op == opDrop, op == opSelect, op == opUnreachable, op == opNop, op == opRefIsNull:
	case op >= opFirstMemory && op <= opLastMemory, op == opCallIndirect:
		r.skipNumbers(2)
	case op == opBrTable:
		r.skipNumbers(r.number() + 1)
	case op == opF32Const:
		r.take(4)
	case op == opF64Const:
		r.take(8)
	case op == opTypedSelect:
		r.sized()
	case op == opPrefix:
		return r.prefixed()
	case op == opVector:
		r.vector()
	default:
		r.fail(fmt.Errorf("unknown opcode %#x", op))
	}
	return op
}

// isFamiliar reports whether the tuned releases of Go emit op.
func isFamiliar(op int) bool {
	return op <= opLastNumeric && op != opTypedSelect || op >= opPrefix<<8 && op <= opLastTruncate || op == opMemoryCopy || op == opMemoryFill
}

func (r *reader) skipNumbers(count uint64) {
	for ; count > 0 && r.err == nil; count-- {
		r.number()
	}
}

func (r *reader) prefixed() int {
	// Eight conversions, then memory.init, data.drop, memory.copy and memory.fill, then the same and more for tables.
	operands := [...]uint64{8: 2, 1, 2, 1, 2, 1, 2, 1, 1, 1}
	code := r.number()
	if code >= uint64(len(operands)) {
		r.fail(fmt.Errorf("unknown opcode %#x %d", opPrefix, code))
		return opPrefix
	}
	r.skipNumbers(operands[code])
	return opPrefix<<8 | int(code)
}

func (r *reader) vector() {
	const (
		store, constant, shuffle        = 11, 12, 13
		firstLane, lastLane             = 21, 34
		firstMemoryLane, lastMemoryLane = 84, 91
		load32Zero, load64Zero          = 92, 93
	)
	switch code := r.number(); {
	case code <= store, code == load32Zero, code == load64Zero:
		r.skipNumbers(2)
	case code == constant, code == shuffle:
		r.take(16)
	case code >= firstLane && code <= lastLane:
		r.byte()
	case code >= firstMemoryLane && code <= lastMemoryLane:
		r.skipNumbers(2)
		r.byte()
	}
}
