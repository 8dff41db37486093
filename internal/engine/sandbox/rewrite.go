package sandbox

import (
	"errors"
	"slices"
)

// tune turns on the rewrites that only save time, if the binary is of the kind
// that they were written for. They rely on how Go lays out functions and memory.
func (m *module) tune() bool {
	at := slices.IndexFunc(m.sections, func(s section) bool { return s.id == sectionData })
	if !m.familiar || !slices.Contains(tunedReleases, m.release) || at < 0 {
		return false
	}
	data := &reader{data: m.sections[at].content}
	if image := joinData(data); data.err == nil {
		m.image = image
		m.tuned = true
	}
	return m.tuned
}

// fuelPerWork evens out the limits. Each jump of a plain function is a pass
// through its loop, and so burns fuel, where most of a tuned one's do not.
func (m *module) fuelPerWork() int64 {
	if m.tuned {
		return 1
	}
	return plainFuelPerWork
}

const plainFuelPerWork = 2

// joinData merges the data segments. Go's linker makes tens of thousands, to
// leave out runs of zeros, and each costs time at every process start.
func joinData(data *reader) []byte {
	var image []byte
	for count := data.number(); count > 0 && data.err == nil; count-- {
		memory := data.byte()
		start := data.byte()
		offset := data.number()
		end := data.byte()
		segment := data.sized()
		if memory != 0 || start != opI32Const || end != opEnd || offset > MemoryLimit {
			data.fail(errors.New("unexpected data segment"))
		} else {
			image = append(image, make([]byte, max(int(offset)+len(segment)-len(image), 0))...)
			copy(image[offset:], segment)
		}
	}
	return image
}

// encode returns the binary to run, with the code that prologue returns put at the start of each function.
func (m *module) encode(prologue func(function int) []byte) []byte {
	code, trapping := m.encodeFunctions(prologue)
	sections := slices.Clone(m.sections)
	for i, s := range sections {
		switch {
		case s.id == sectionCode:
			sections[i].content = code
		case s.id == sectionMemory && m.tuned:
			sections[i].content = withSparePage(&reader{data: s.content})
		case s.id == sectionElement && m.tuned:
			sections[i].content = m.thinTable(s.content, trapping)
		case s.id == sectionData && m.tuned:
			sections[i].content = []byte{0} // no segments: the host copies the image
		}
	}
	return assemble(sections)
}

// encodeFunctions also tells which functions only trap, and so were given no body.
func (m *module) encodeFunctions(prologue func(function int) []byte) (code []byte, trapping []bool) {
	code = appendNumber(nil, uint64(len(m.functions)))
	trapping = make([]bool, len(m.functions))
	var direct, shared, body []byte
	for i, fn := range m.functions {
		first := prologue(i)
		if slices.Equal(first, []byte{opUnreachable}) {
			trapping[i] = true
			code = appendSized(code, []byte{0, opUnreachable, opEnd})
			continue
		}
		instructions := fn.code
		if m.tuned {
			direct = shortenJumps(direct[:0], &reader{data: instructions})
			shared = shareFrameChecks(shared[:0], &reader{data: direct})
			instructions = shared
		}
		body = append(append(body[:0], fn.locals...), first...)
		body = m.meter.instrument(body, &reader{data: instructions})
		code = appendSized(code, body)
	}
	return code, trapping
}

func assemble(sections []section) []byte {
	binary := []byte(wasmHeader)
	for _, s := range sections {
		binary = appendSized(append(binary, s.id), s.content)
	}
	return binary
}
