package sandbox

import (
	"bytes"
	"context"
	"slices"
	"testing"

	"github.com/tetratelabs/wazero"
	"pgregory.net/rapid"
)

const opI64Load, opI64Store = 0x29, 0x37

var (
	setFrame   = []byte{opGlobalGet, 0, opLocalSet, frameLocal}
	getFrame   = []byte{opLocalGet, frameLocal}
	frameProbe = slices.Concat(getFrame, appendNumber([]byte{opI32Load8U, 0}, frameReach), []byte{opDrop})
)

// framePlus is how Go works out an address in its frame.
func framePlus(offset uint64) []byte {
	return slices.Concat(getFrame, appendSigned([]byte{opI64FromU32, opI64Const}, offset), []byte{opI64Add, opI32FromI64})
}

func access(op byte, offset uint64) []byte { return appendNumber([]byte{op, 3}, offset) }

func TestWhichAccessesShareACheck(t *testing.T) {
	type code = [][]byte
	load, seven := access(opI64Load, 0), []byte{opI64Const, 7}
	minusEight := slices.Concat(getFrame, []byte{opI64FromU32, opI64Const, 0x78, opI64Add, opI32FromI64})
	for name, c := range map[string]struct{ code, want code }{
		"a load":  {code{setFrame, framePlus(16), load}, code{setFrame, frameProbe, getFrame, access(opI64Load, 16)}},
		"a store": {code{setFrame, framePlus(16), seven, access(opI64Store, 8)}, code{setFrame, frameProbe, getFrame, seven, access(opI64Store, 24)}},
		"a store of a load": {
			code{setFrame, framePlus(8), framePlus(16), load, access(opI64Store, 0)},
			code{setFrame, frameProbe, getFrame, getFrame, access(opI64Load, 16), access(opI64Store, 8)},
		},
		"after the frame moves": {
			code{setFrame, getFrame, load, setFrame, getFrame, load},
			code{setFrame, frameProbe, getFrame, load, setFrame, frameProbe, getFrame, load},
		},
		"after a block ends": {
			code{setFrame, getFrame, load, {opEnd}, getFrame, load},
			code{setFrame, frameProbe, getFrame, load, {opEnd}, frameProbe, getFrame, load},
		},
		"the size of memory":        {code{{opMemorySize, 0}}, code{{opMemorySize, 0, opI32Const, 1, opI32Sub}}},
		"with no frame":             {code: code{framePlus(16), load}},
		"below the frame":           {code: code{setFrame, minusEight, load}},
		"beyond the spare page":     {code: code{setFrame, framePlus(frameReach), load}},
		"an address that is passed": {code: code{setFrame, framePlus(16), {opCall, 0}}},
		"an address that is stored": {code: code{setFrame, {opI32Const, 0}, framePlus(16), access(opFirstStore, 0)}},
		"an address with a sum":     {code: code{setFrame, framePlus(16), {opI64FromU32}, seven, {opI64Add, opI32FromI64}, load}},
	} {
		if c.want == nil {
			c.want = c.code
		}
		if got, want := shareFrameChecks(nil, &reader{data: slices.Concat(c.code...)}), slices.Concat(c.want...); !bytes.Equal(got, want) {
			t.Errorf("%s:\n got % x\nwant % x", name, got, want)
		}
	}
}

// memoryAfter runs code with a frame at base, and returns the memory that the code is told it has.
func memoryAfter(t *rapid.T, runtime wazero.Runtime, code []byte, base uint64, shared bool) []byte {
	memories := []byte{1, 0, 1}
	if shared {
		code = shareFrameChecks(nil, &reader{data: code})
		memories = withSparePage(&reader{data: memories})
	}
	instance, err := runtime.Instantiate(context.Background(), assemble([]section{
		{sectionType, []byte{1, typeFunction, 1, typeI32, 1, typeI32}},
		{sectionFunction, []byte{1, 0}},
		{sectionMemory, memories},
		{sectionGlobal, append(appendSigned([]byte{1, typeI32, 1, opI32Const}, base), opEnd)},
		{sectionExport, []byte{1, 1, 'f', 0, 0}},
		{sectionCode, appendSized([]byte{1}, append([]byte{1, 1, typeI32}, code...))},
	}))
	if err != nil {
		t.Fatal(err)
	}
	defer instance.Close(context.Background())
	pages, err := instance.ExportedFunction("f").Call(context.Background(), 0)
	if err != nil {
		t.Fatal(err)
	}
	memory, _ := instance.Memory().Read(0, uint32(pages[0])*wasmPage)
	return slices.Clone(memory)
}

func TestSharedChecksLeaveTheSameMemory(t *testing.T) {
	runtime := wazero.NewRuntime(t.Context())
	defer runtime.Close(t.Context())
	const frameSize = 128
	rapid.Check(t, func(t *rapid.T) {
		slot := rapid.Uint64Range(0, frameSize/2-8)
		code := slices.Clone(setFrame)
		for range rapid.IntRange(1, 12).Draw(t, "stores") {
			value := appendSigned([]byte{opI64Const}, rapid.Uint64Range(1, 1<<40).Draw(t, "constant"))
			if rapid.Bool().Draw(t, "adds a load") {
				value = slices.Concat(value, framePlus(slot.Draw(t, "from")), access(opI64Load, slot.Draw(t, "offset")), []byte{opI64Add})
			}
			code = slices.Concat(code, framePlus(slot.Draw(t, "to")), value, access(opI64Store, slot.Draw(t, "offset")))
		}
		code = append(code, opMemorySize, 0, opEnd)
		base := rapid.SampledFrom([]uint64{0, 4096, wasmPage - frameSize}).Draw(t, "base")
		if !bytes.Equal(memoryAfter(t, runtime, code, base, false), memoryAfter(t, runtime, code, base, true)) {
			t.Fatal("the memories differ")
		}
	})
}
