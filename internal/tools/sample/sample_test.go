package sample

import (
	"bytes"
	"encoding/json"
	"testing"
	"time"

	"hookdojo/internal/engine/scheme"
)

func TestSamplesAreWellFormedAndDistinct(t *testing.T) {
	for _, s := range scheme.All() {
		e := New(s, time.Now())
		if json.Valid(e.Body) != (e.Header.Get("Content-Type") == JSON) {
			t.Errorf("%s: %s is not %s", s.Name, e.Body, e.Header.Get("Content-Type"))
		}
		if e.ID == New(s, time.Now()).ID || s.IDHeader == "" && !bytes.Contains(e.Body, []byte(e.ID)) {
			t.Errorf("%s: the id %s does not tell the event apart", s.Name, e.ID)
		}
	}
}
