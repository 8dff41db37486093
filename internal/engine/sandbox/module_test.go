package sandbox

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// dispatching returns a function of three parts, each of which starts with the given code.
func dispatching(first, second []byte) []byte {
	return slices.Concat(
		[]byte{opLoop, typeVoid, opBlock, typeVoid, opBlock, typeVoid, opBlock, typeVoid, opLocalGet, 0, opBrTable, 2, 0, 1, 2, opEnd},
		first, []byte{opEnd}, second, []byte{opEnd, opEnd, opEnd})
}

func jump(part, label byte) []byte { return []byte{opI32Const, part, opLocalSet, 0, opBr, label} }

func tinyModule(code []byte, dataAt uint64) []byte {
	return assemble([]section{
		{sectionImport, append(appendSized(appendSized([]byte{1}, []byte(hostModule)), []byte("refuel")), 0, 0)},
		{sectionGlobal, []byte{0}},
		{sectionCode, appendSized([]byte{1}, append([]byte{0}, code...))},
		{sectionData, append(appendNumber([]byte{1, 0, opI32Const}, dataAt), opEnd, 1, 'x')},
		{sectionCustom, []byte("\x04name\x01\x04\x01\x01\x01f")},
		{sectionCustom, []byte("\x09producers go1.26.8")},
	})
}

func TestOnlyForwardJumpsAreShortened(t *testing.T) {
	inIf := func(code []byte) []byte { return slices.Concat([]byte{opIf, typeVoid}, code, []byte{opEnd}) }
	for name, c := range map[string]struct{ code, want []byte }{
		"to the next part": {dispatching(jump(1, 2), nil), dispatching([]byte{opBr, 0}, nil)},
		"over a part":      {dispatching(jump(2, 2), nil), dispatching([]byte{opBr, 1}, nil)},
		"out of an if":     {dispatching(inIf(jump(2, 3)), nil), dispatching(inIf([]byte{opBr, 2}), nil)},
		"backward":         {code: dispatching(nil, jump(0, 1))},
		"to its own start": {code: dispatching(nil, inIf(jump(1, 2)))},
		"to no part":       {code: dispatching(jump(9, 2), nil)},
		"not to the loop":  {code: dispatching(jump(2, 0), nil)},
	} {
		if c.want == nil {
			c.want = c.code
		}
		if got := shortenJumps(nil, &reader{data: c.code}); !bytes.Equal(got, c.want) {
			t.Errorf("%s: got % x, want % x", name, got, c.want)
		}
	}
}

func TestReaderReadsWhatWasAppended(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, data := rapid.Uint64().Draw(t, "n"), rapid.SliceOf(rapid.Byte()).Draw(t, "data")
		encoded := appendSized(appendNumber(nil, n), data)
		if r := (&reader{data: encoded}); r.number() != n || !bytes.Equal(r.sized(), data) || !r.done() || r.err != nil {
			t.Fatalf("misread % x", encoded)
		}
		short := &reader{data: encoded[:rapid.IntRange(0, len(encoded)-1).Draw(t, "cut")]}
		short.number()
		if short.sized(); !errors.Is(short.err, errTruncated) {
			t.Fatalf("% x gave the error %v", short.data, short.err)
		}
	})
}

func TestParseModule(t *testing.T) {
	good := tinyModule([]byte{opEnd}, 3)
	if m, err := parseModule(good); err != nil || len(m.functions) != 1 || m.functions[0].name != "f" {
		t.Errorf("got %+v, %v; want the one function f", m, err)
	}
	for name, binary := range map[string][]byte{
		"no header": []byte("#!/bin/sh\n"), "no bridge": []byte(wasmHeader), "cut short": good[:len(good)-1],
		"no such instruction": tinyModule([]byte{0xff, opEnd}, 3),
	} {
		if _, err := parseModule(binary); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func FuzzRewrite(f *testing.F) {
	f.Add(tinyModule(dispatching(jump(2, 2), []byte{opCall, 1, opPrefix, 10, 0, 0}), 3))
	f.Fuzz(func(t *testing.T, binary []byte) {
		m, err := parseModule(binary)
		if err != nil {
			return
		}
		m.tune()
		seen := map[string]bool{"g": true}
		for _, prologue := range []func(int) []byte{markingPrologue(m.unproven(seen)), m.leanPrologue(seen, m.unproven(seen))} {
			if again, err := parseModule(m.encode(prologue)); err != nil || len(again.functions) < len(m.functions) {
				t.Errorf("the rewritten binary does not read back: %v", err)
			}
		}
	})
}

func TestOnlyWhatIsKnownIsTuned(t *testing.T) {
	usual := tinyModule([]byte{opEnd}, 3)
	vectorConstant := slices.Concat([]byte{opVector, 12}, bytes.Repeat([]byte{opLoop}, 16), []byte{opDrop, opEnd})
	for name, c := range map[string]struct {
		binary []byte
		tuned  bool
	}{
		"the usual":             {usual, true},
		"a later release":       {bytes.Replace(usual, []byte("go1.26"), []byte("go1.99"), 1), false},
		"no release":            {bytes.Replace(usual, []byte("producers"), []byte("somewhere"), 1), false},
		"a vector instruction":  {tinyModule(vectorConstant, 3), false},
		"a table instruction":   {tinyModule([]byte{opPrefix, 16, 0, opDrop, opEnd}, 3), false},
		"data beyond the limit": {tinyModule([]byte{opEnd}, MemoryLimit+1), false},
	} {
		m, err := parseModule(c.binary)
		if err != nil || m.tune() != c.tuned {
			t.Fatalf("%s: error %v, want tuned to be %t", name, err, c.tuned)
		}
		// None has a loop or a call, so even the fuel leaves its code alone.
		again, err := parseModule(m.encode(markingPrologue(nil)))
		if err != nil || !bytes.Equal(again.functions[0].code, m.functions[0].code) {
			t.Errorf("%s: the code was changed (error %v)", name, err)
		}
	}
}
