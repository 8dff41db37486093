package watch

import (
	"bytes"
	"hash"
	"reflect"
	"slices"
	"strings"
)

// touchReceiver follows pointers and interfaces from v, and marks what it finds if its methods have no lock.
func touchReceiver(v reflect.Value, method, site string) {
	for (v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface) && !v.IsNil() {
		if v.Kind() == reflect.Pointer && hasNoLock(v) {
			touch(access{start: v.UnsafePointer(), size: 1, site: site, writes: !onlyReads(method)})
			// What Bytes has returned before still points into the buffer.
			if buffer, ok := v.Interface().(*bytes.Buffer); ok && strings.HasPrefix(method, "Write") && buffer.Available() > 0 {
				touchContents(buffer.AvailableBuffer()[:1], site, true)
			}
			return
		}
		if v.Type().Name() != "" && v.Kind() == reflect.Pointer { // such a type can point to itself
			return
		}
		v = v.Elem()
	}
	if v.Kind() == reflect.Map && isOneOf(v.Type(), "net/http.Header", "net/url.Values") {
		touchContents(v.Interface(), site, method == "Set" || method == "Add" || method == "Del")
	}
}

func hasNoLock(pointer reflect.Value) bool {
	pointee := pointer.Type().Elem()
	if _, isHash := pointer.Interface().(hash.Hash); isHash {
		return strings.HasPrefix(pointee.PkgPath(), "crypto/") || strings.HasPrefix(pointee.PkgPath(), "hash/")
	}
	if isOneOf(pointee, "math/rand.Rand", "math/rand/v2.Rand") {
		// A Rand is as safe as its source, which may be the learner's own.
		source := pointer.Elem().FieldByName("src")
		return source.Kind() == reflect.Interface && source.Elem().Kind() == reflect.Pointer &&
			isOneOf(source.Elem().Type().Elem(), "math/rand.rngSource", "math/rand/v2.PCG", "math/rand/v2.ChaCha8")
	}
	return isOneOf(pointee, "bytes.Buffer", "strings.Builder", "bufio.Writer", "bufio.Reader", "container/list.List")
}

func isOneOf(t reflect.Type, names ...string) bool {
	return slices.Contains(names, t.PkgPath()+"."+t.Name())
}

func onlyReads(method string) bool {
	switch method {
	case "Available", "AvailableBuffer", "Back", "BlockSize", "Buffered", "Bytes", "Cap", "Clone", "Front", "Len", "MarshalBinary", "Size", "String", "Sum":
		return true
	}
	return false
}
