package sandbox

import (
	"cmp"
	"errors"
	"regexp"
)

// A module is a binary that Go's linker wrote, taken apart for rewriting.
type module struct {
	sections  []section
	functions []function
	imports   int // the functions' indexes start after those of the imports
	meter     meter
	release   string // of the Go that built it, such as "go1.26"
	familiar  bool   // every instruction is one that Go is known to emit

	tuned bool   // see [module.tune]
	image []byte // the memory that a process of a tuned module begins with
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
		return nil, cmp.Or(r.err, errors.New("not a WebAssembly binary"))
	}
	m := &module{familiar: true}
	refuel := -1
	for !r.done() {
		s := section{r.byte(), r.sized()}
		content := &reader{data: s.content}
		switch s.id {
		case sectionImport:
			refuel = m.readImports(content)
		case sectionGlobal:
			m.meter, s.content = newMeter(content, refuel)
		case sectionCode:
			m.readCode(content)
		case sectionCustom:
			m.readCustom(content)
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
	for count := imports.number(); count > 0 && imports.err == nil; count-- {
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
	for count := code.number(); count > 0 && code.err == nil; count-- {
		body := &reader{data: code.sized()}
		for groups := body.number(); groups > 0 && body.err == nil; groups-- {
			body.number()
			body.byte()
		}
		m.functions = append(m.functions, function{locals: body.data[:body.pos], code: body.data[body.pos:]})
		for !body.done() {
			if !isFamiliar(body.instruction()) {
				m.familiar = false
			}
		}
		if body.err != nil {
			code.fail(body.err)
		}
	}
}

var goRelease = regexp.MustCompile(`go1\.\d+`)

func (m *module) readCustom(custom *reader) {
	switch string(custom.sized()) {
	case "name":
		m.readNames(custom)
	case "producers":
		m.release = string(goRelease.Find(custom.rest()))
	}
}

func (m *module) readNames(custom *reader) {
	const functionNames = 1
	if custom.byte() != functionNames {
		return
	}
	custom.number()
	for count := custom.number(); count > 0 && custom.err == nil; count-- {
		if i, name := custom.number()-uint64(m.imports), custom.sized(); i < uint64(len(m.functions)) {
			m.functions[i].name = string(name)
		}
	}
}
