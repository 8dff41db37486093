package sandbox

import (
	"errors"
	"slices"
)

var errTooLarge = errors.New("the program's variables do not fit in memory")

// A module is a binary that Go's linker wrote, taken apart for rewriting.
type module struct {
	sections  []section
	functions []function
	imports   int // the functions' indexes start after those of the imports
	meter     meter
	image     []byte // the memory that a process begins with
}

type section struct {
	id      byte
	content []byte
}

type function struct {
	name         string
	locals, code []byte
}

func parseModule(binary []byte) (*module, error) {
	r := &reader{data: binary}
	if string(r.take(uint64(len(wasmHeader)))) != wasmHeader {
		return nil, errors.New("not a WebAssembly binary")
	}
	m := &module{}
	refuel := -1
	for !r.done() {
		s := section{r.byte(), r.sized()}
		content := &reader{data: s.content}
		switch s.id {
		case sectionImport:
			refuel = m.readImports(content)
		case sectionMemory:
			s.content = withSparePage(content)
		case sectionGlobal:
			m.meter, s.content = newMeter(content, refuel)
		case sectionCode:
			m.readCode(content)
		case sectionData:
			m.image = joinData(content)
			s.content = []byte{0}
		case sectionCustom:
			m.readNames(content)
		}
		if content.err != nil {
			return nil, content.err
		}
		m.sections = append(m.sections, s)
	}
	if r.err == nil && (refuel < 0 || m.meter.tick == nil) {
		return nil, errors.New("the binary does not hold the bridge")
	}
	return m, r.err
}

// readImports returns the index of the host's refuel function. Go imports only functions.
func (m *module) readImports(imports *reader) (refuel int) {
	refuel = -1
	for count := imports.number(); count > 0 && !imports.done(); count-- {
		if from, name := string(imports.sized()), string(imports.sized()); from == hostModule && name == "refuel" {
			refuel = m.imports
		}
		imports.byte()
		imports.number()
		m.imports++
	}
	return refuel
}

func (m *module) readCode(code *reader) {
	for count := code.number(); count > 0 && !code.done(); count-- {
		body := &reader{data: code.sized()}
		for groups := body.number(); groups > 0 && !body.done(); groups-- {
			body.number()
			body.byte()
		}
		m.functions = append(m.functions, function{locals: body.data[:body.pos], code: body.data[body.pos:]})
	}
}

func (m *module) readNames(custom *reader) {
	const functionNames = 1
	if string(custom.sized()) != "name" || custom.byte() != functionNames {
		return
	}
	custom.number()
	for count := custom.number(); count > 0 && !custom.done(); count-- {
		if i, name := custom.number()-uint64(m.imports), custom.sized(); i < uint64(len(m.functions)) {
			m.functions[i].name = string(name)
		}
	}
}

// joinData merges the data segments. Go's linker makes tens of thousands, to
// leave out runs of zeros, and each costs time at every process start.
func joinData(data *reader) []byte {
	var image []byte
	for count := data.number(); count > 0 && !data.done(); count-- {
		memory := data.byte()
		start := data.byte()
		offset := data.number()
		end := data.byte()
		segment := data.sized()
		if memory != 0 || start != opI32Const || end != opEnd {
			data.fail(errors.New("unexpected data segment"))
		} else if offset > MemoryLimit {
			data.fail(errTooLarge)
		} else {
			image = append(image, make([]byte, max(int(offset)+len(segment)-len(image), 0))...)
			copy(image[offset:], segment)
		}
	}
	return image
}

// encode returns the binary to run: metered, with its jumps shortened, and with
// the code that prologue returns put at the start of each function. A function
// whose prologue traps needs no body.
func (m *module) encode(prologue func(function int) []byte) ([]byte, error) {
	code := appendNumber(nil, uint64(len(m.functions)))
	var direct, shared, body []byte
	trapping := make([]bool, len(m.functions))
	for i, fn := range m.functions {
		first := prologue(i)
		trapping[i] = slices.Equal(first, []byte{opUnreachable})
		if trapping[i] {
			code = appendSized(code, []byte{0, opUnreachable, opEnd})
			continue
		}
		instructions := &reader{data: fn.code}
		direct = shortenJumps(direct[:0], instructions)
		if instructions.err != nil {
			return nil, instructions.err
		}
		shared = shareFrameChecks(shared[:0], &reader{data: direct})
		body = m.meter.instrument(append(append(body[:0], fn.locals...), first...), &reader{data: shared})
		code = appendSized(code, body)
	}
	out := []byte(wasmHeader)
	for _, s := range m.sections {
		switch s.id {
		case sectionCode:
			s.content = code
		case sectionExport:
			s.content = m.addExports(s.content)
		case sectionElement:
			s.content = m.thinTable(s.content, trapping)
		}
		out = appendSized(append(out, s.id), s.content)
	}
	return out, nil
}
