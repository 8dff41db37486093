package sandbox

import "bytes"

// wazero checks each memory access against the end of memory, unless it has
// already checked a farther one from the same base. Those checks are about half
// of the machine code, and most accesses are to Go's stack frame. So:
//
//   - "frame + 16, then store at offset 0" becomes "frame, then store at offset 16",
//     which gives them all one base;
//   - one dummy load beyond them all goes first, which leaves one check.
//
// So that this load is always in bounds, memory has a spare page at its end that
// Go is not told about.

const frameReach = wasmPage - 8

// frameLocal holds the stack pointer, in a function that begins by copying it there.
const frameLocal = 1

// withSparePage returns the memory section with its minimum raised by one page.
func withSparePage(memories *reader) []byte {
	count := memories.byte()
	flags := memories.byte()
	pages := memories.number()
	return append(appendNumber([]byte{count, flags}, pages+1), memories.rest()...)
}

// shareFrameChecks appends a function's instructions to out, rewritten as above.
func shareFrameChecks(out []byte, function *reader) []byte {
	probe := append(appendNumber([]byte{opLocalGet, frameLocal, opI32Load8U, 0}, frameReach), opDrop)
	hasFrame := bytes.HasPrefix(function.data, []byte{opGlobalGet, 0, opLocalSet, frameLocal})
	offsets := map[int]uint64{} // to add to the access at each position
	probed := false             // since the base last changed
	for !function.done() {
		start := function.pos
		op := function.instruction()
		code := function.data[start:function.pos]
		switch isFrame := hasFrame && len(code) == 2 && code[1] == frameLocal; {
		case op == opMemorySize:
			out = append(append(out, code...), opI32Const, 1, opI32Sub)
			continue
		case op >= opFirstMemory && op <= opLastMemory && offsets[start] > 0:
			operands := reader{data: code, pos: 1}
			alignment := operands.number()
			offset := operands.number()
			out = appendNumber(appendNumber(append(out, byte(op)), alignment), offset+offsets[start])
			continue
		case op == opLocalGet && isFrame:
			offset, next := frameOffset(*function)
			if access := consumer(next); access > 0 {
				if !probed {
					out = append(out, probe...)
					probed = true
				}
				offsets[access] = offset
				function.pos = next.pos
			}
		case op == opEnd, isFrame && (op == opLocalSet || op == opLocalTee):
			probed = false
		}
		out = append(out, code...)
	}
	return out
}

// frameOffset reads past code that adds a small constant to the address on the stack, if that is what comes next.
func frameOffset(code reader) (offset uint64, next reader) {
	next = code
	if next.byte() == opI64FromU32 && next.byte() == opI64Const {
		offset = next.number()
		negative := next.data[next.pos-1]&0x40 != 0
		if next.byte() == opI64Add && next.byte() == opI32FromI64 && !negative && offset < frameReach {
			return offset, next
		}
	}
	return 0, code
}

// consumer returns the position of the load or store whose address is the value
// on top of the stack. It returns 0 if the value has another use, or is hard to follow.
func consumer(code reader) int {
	for above := 0; above >= 0 && !code.done(); {
		start := code.pos
		switch op := code.instruction(); {
		case op >= opFirstMemory && op < opFirstStore:
			if above == 0 {
				return start
			}
		case op >= opFirstStore && op <= opLastMemory && above == 1:
			return start
		case op == opLocalGet, op == opGlobalGet, op >= opI32Const && op <= opF64Const:
			above++
		case op >= opI64Add && op <= opLastI64Binary && above >= 2:
			above--
		case op >= opI32FromI64 && op <= opLastNumeric && above >= 1: // a conversion
		default:
			return 0
		}
	}
	return 0
}
