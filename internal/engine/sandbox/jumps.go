package sandbox

// WebAssembly has no goto, so Go compiles each function to a loop around a
// br_table, and each jump to "set the next block's number; restart the loop":
//
//	loop block block block
//	  local.get 0  br_table 0 1 2
//	end  ...  i32.const 2  local.set 0  br 2  ;; goto part 2
//	end  ...
//	end  ...                                  ;; part 2
//	end
//
// A jump forward can instead leave the block that ends where it wants to go:
// here, br 1. Most jumps are forward, and shortening them makes the code both
// quicker to compile and quicker to run.

// A dispatcher follows the block structure of one function.
type dispatcher struct {
	depth   int      // how many blocks are open
	loop    int      // the depth of the function's loop, or 0
	blocks  int      // the depth of the br_table
	open    int      // the depth of the innermost of its blocks that has not ended
	targets []uint64 // the br_table's labels
}

// shortenJumps appends a function's instructions to out, with its forward jumps made direct.
func shortenJumps(out []byte, function *reader) []byte {
	var d dispatcher
	var starts, ops [2]int // of the two instructions before this one
	copied := function.pos
	for !function.done() {
		start := function.pos
		op := function.instruction()
		operand := reader{data: function.data, pos: start + 1}
		switch op {
		case opBlock, opIf, opLoop:
			d.depth++
			if op == opLoop && d.loop == 0 {
				d.loop = d.depth
			}
		case opEnd:
			d.depth--
			d.open = min(d.open, d.depth)
		case opBrTable:
			if d.loop > 0 && d.targets == nil && ops == [2]int{opBlock, opLocalGet} && function.data[starts[1]+1] == 0 {
				d.blocks = d.depth
				d.open = d.depth
				for labels := operand.number() + 1; labels > 0 && !operand.done(); labels-- {
					d.targets = append(d.targets, operand.number())
				}
			}
		case opBr:
			if ops != [2]int{opI32Const, opLocalSet} || function.data[starts[1]+1] != 0 || d.depth-int(operand.number()) != d.loop {
				break
			}
			operand.pos = starts[0] + 1
			if label, ok := d.forward(operand.number()); ok {
				out = appendNumber(append(append(out, function.data[copied:starts[0]]...), opBr), label)
				copied = function.pos
			}
		}
		starts = [2]int{starts[1], start}
		ops = [2]int{ops[1], op}
	}
	return append(out, function.data[copied:]...)
}

// forward returns the label that leads straight to a part of the function, if that part is still to come.
func (d *dispatcher) forward(part uint64) (label uint64, ok bool) {
	if part >= uint64(len(d.targets)) {
		return 0, false
	}
	block := d.blocks - int(d.targets[part])
	return uint64(d.depth - block), block > d.loop && block <= d.open
}
