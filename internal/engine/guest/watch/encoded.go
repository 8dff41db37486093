package watch

import (
	"encoding"
	"reflect"
)

// maxEncodedParts bounds the work on a large value, or on one that points to itself.
const maxEncodedParts = 32

// marshaler is that of encoding/json, which a program need not link.
type marshaler interface{ MarshalJSON() ([]byte, error) }

// touchAll marks the exported parts of v. It leaves alone a value that encodes itself, since that may take a lock.
func touchAll(v reflect.Value, site string, left *int) {
	*left--
	if *left < 0 || !v.IsValid() || encodesItself(v.Type()) || encodesItself(reflect.PointerTo(v.Type())) {
		return
	}
	if v.CanAddr() && v.Kind() != reflect.Struct {
		touch(access{start: v.Addr().UnsafePointer(), size: v.Type().Size(), site: site})
	}
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		touchAll(v.Elem(), site, left)
	case reflect.Map, reflect.Slice:
		touchContents(v.Interface(), site, false)
		if kind := v.Type().Elem().Kind(); kind > reflect.Complex128 && kind != reflect.String {
			for _, element := range v.Seq2() {
				if touchAll(element, site, left); *left < 0 {
					break
				}
			}
		}
	case reflect.Struct:
		for i := range v.NumField() {
			if field := v.Type().Field(i); field.IsExported() && field.Tag.Get("json") != "-" {
				touchAll(v.Field(i), site, left)
			}
		}
	}
}

func encodesItself(t reflect.Type) bool {
	return t.Implements(reflect.TypeFor[marshaler]()) || t.Implements(reflect.TypeFor[encoding.TextMarshaler]())
}
