// Package watch catches data races in the act. The learner's source is built
// with a call to it beside each access to memory that goroutines may share.
//
// While one goroutine is held at an access, another that touches the same memory
// has not waited for it, whatever locks and channels the code has. If either
// access is a write, that is a race.
//
// A site names an access as "file:line", a tab, and the variable.
package watch

import (
	"iter"
	"reflect"
	"unsafe"
)

// On is false unless the simulation has asked for [Begin].
var On bool

// Read marks the variable that is about to be read through p.
func Read[T any](p *T, site string) *T {
	if On {
		touch(access{start: unsafe.Pointer(p), size: unsafe.Sizeof(*p), site: site})
	}
	return p
}

// Wrote marks a variable that has just been written.
func Wrote[T any](p *T, site string) {
	touch(access{start: unsafe.Pointer(p), size: unsafe.Sizeof(*p), site: site, writes: true})
}

// WroteKey marks v, if it is a map, as just written.
func WroteKey(v any, site string) {
	if reflect.ValueOf(v).Kind() == reflect.Map {
		touchContents(v, site, true)
	}
}

// Reads marks the contents of a map or a slice, which are about to be read.
func Reads[T any](v T, site string) T {
	if On {
		touchContents(v, site, false)
	}
	return v
}

// Iterates marks the contents of m when an iterator over it is run, which may be long after it is made.
func Iterates[M, V any](m M, seq iter.Seq[V], site string) iter.Seq[V] {
	return func(yield func(V) bool) {
		Reads(m, site)
		seq(yield)
	}
}

// Encodes marks all that a value leads to, as an encoder is about to read it.
func Encodes[T any](v T, site string) T {
	if On {
		left := maxEncodedParts
		touchAll(reflect.ValueOf(v), site, &left)
	}
	return v
}

// Writes marks what a map, a slice or a pointer leads to, which is about to be written.
func Writes[T any](v T, site string) T {
	if On {
		touchContents(v, site, true)
	}
	return v
}

// Appended marks the first element that a slice has just gained, if it had this many before.
func Appended[S ~[]E, E any](had int, s S, site string) S {
	if On && len(s) > had {
		Wrote(&s[had], site)
	}
	return s
}

// Calls marks a call of a method on *p, if that is of a type that goroutines cannot share.
func Calls[T any](p *T, method, site string) *T {
	if On {
		giveWayBefore(method)
		touchReceiver(reflect.ValueOf(p), method, site)
	}
	return p
}

// Feeds is [Calls] for a writer that is given to a function such as fmt.Fprintf.
func Feeds[T any](w T, site string) T {
	if On {
		touchReceiver(reflect.ValueOf(w), "Write", site)
	}
	return w
}

func touchContents(value any, site string, writes bool) {
	a := access{site: site, writes: writes}
	switch v := reflect.ValueOf(value); v.Kind() {
	case reflect.Map:
		a.start = v.UnsafePointer()
		a.size = 1
	case reflect.Pointer:
		a.start = v.UnsafePointer()
		a.size = v.Type().Elem().Size()
	case reflect.Slice:
		elements := v.Len()
		if writes { // how far a write reaches is not known
			elements = min(elements, 1)
		}
		a.start = v.UnsafePointer()
		a.size = uintptr(elements) * v.Type().Elem().Size()
	}
	touch(a)
}
