package sandbox

import "slices"

// A meter makes a program count its own work in a global, the fuel, and call
// the host to refuel whenever that runs out.
//
// Counting makes "this loop never ends" a fact about the code. A timer would
// make it a fact about the machine, and a busy grader would fail slow but
// correct work.
type meter struct {
	tick, charge []byte // the code to insert
}

// newMeter also returns the section of globals with two added: the fuel, and
// room for the length of a bulk operation.
func newMeter(globals *reader, refuel int) (meter, []byte) {
	const mutable = 1
	count := globals.number()
	get := appendNumber([]byte{opGlobalGet}, count)
	set := appendNumber([]byte{opGlobalSet}, count)
	getLength := appendNumber([]byte{opGlobalGet}, count+1)
	setLength := appendNumber([]byte{opGlobalSet}, count+1)
	m := meter{
		// fuel -= 1; if fuel < 0 { fuel = refuel(fuel) }
		tick: slices.Concat(get, []byte{opI64Const, 1, opI64Sub}, set,
			get, []byte{opI64Const, 0, opI64LtS, opIf, typeVoid},
			get, appendNumber([]byte{opCall}, uint64(refuel)), set, []byte{opEnd}),
		// fuel -= length / 32, leaving the length on the stack
		charge: slices.Concat(setLength, get, getLength, []byte{opI32Const, 5, opI32ShrU, opI64FromU32, opI64Sub}, set, getLength),
	}
	return m, slices.Concat(appendNumber(nil, count+2), globals.rest(),
		[]byte{typeI64, mutable, opI64Const, 0, opEnd, typeI32, mutable, opI32Const, 0, opEnd})
}

// instrument appends a function's instructions to out. It charges for each pass
// through a loop, and for the bytes that a bulk operation moves. A call before
// any loop is charged too, because calls alone can take exponential time.
func (m meter) instrument(out []byte, function *reader) []byte {
	copied := 0
	looped := false
	smallConstant := false
	insert := func(at int, code []byte) {
		out = append(append(out, function.data[copied:at]...), code...)
		copied = at
	}
	for !function.done() {
		start := function.pos
		op := function.instruction()
		switch {
		case op == opLoop:
			insert(function.pos, m.tick)
			looped = true
		case (op == opCall || op == opCallIndirect) && !looped:
			insert(start, m.tick)
		case (op == opMemoryCopy || op == opMemoryFill) && !smallConstant:
			insert(start, m.charge)
		}
		smallConstant = op == opI32Const && function.pos-start <= 3
	}
	return append(out, function.data[copied:]...)
}
