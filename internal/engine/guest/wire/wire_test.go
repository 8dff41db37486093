package wire

import (
	"bytes"
	"database/sql/driver"
	"encoding/binary"
	"reflect"
	"testing"

	"pgregory.net/rapid"
)

func TestRoundTrip(t *testing.T) {
	value := rapid.Custom(func(t *rapid.T) driver.Value {
		return rapid.SampledFrom([]driver.Value{
			nil, rapid.Int64().Draw(t, "int"), rapid.Float64().Draw(t, "float"),
			string(rapid.SliceOf(rapid.Byte()).Draw(t, "text")), rapid.SliceOf(rapid.Byte()).Draw(t, "bytes"),
		}).Draw(t, "value")
	})
	rapid.Check(t, func(t *rapid.T) {
		want := Message{Op(rapid.Byte().Draw(t, "op")), rapid.Int64().Draw(t, "id"), rapid.String().Draw(t, "err"), rapid.SliceOf(value).Draw(t, "values")}
		frame := want.Append([]byte("x"))[1:]
		if size := binary.LittleEndian.Uint32(frame); int(size) != len(frame)-PrefixSize {
			t.Fatalf("the prefix says %d of a frame of %d bytes", size, len(frame))
		}
		got, err := Decode(frame[PrefixSize:])
		clear(frame) // the result must not share it
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %#v, %v; want %#v", got, err, want)
		}
	})
}

func TestHeaderKeepsRepeatedValuesInOrder(t *testing.T) {
	want := map[string][]string{"B": {"2", "1"}, "A": {""}}
	if got := New(Request, 1, "POST").WithHeader(want).Header(1); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAccessorsForgiveWhatIsMissingOrMistyped(t *testing.T) {
	if m := New(SQL, 1, "text"); m.Int(0) != 0 || m.Bytes(0) != nil || m.Text(1) != "" {
		t.Error("an accessor made up a value")
	}
}

func TestDecodeRefusesMalformedFrames(t *testing.T) {
	whole := New(SQL, 1, "text").Append(nil)[PrefixSize:]
	for name, frame := range map[string][]byte{
		"empty": nil, "only an op": {1}, "cut in a word": whole[:5], "cut in a text": whole[:len(whole)-1],
		"unknown tag":     append(bytes.Clone(whole), 9, 0, 0, 0, 0, 0, 0, 0, 0),
		"too many values": make([]byte, maxValues+2),
	} {
		if _, err := Decode(frame); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(New(SQL, 7, int64(-1), 0.5, "text", []byte{0}, nil).Append(nil)[PrefixSize:])
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := Decode(data)
		if err != nil {
			return
		}
		frame := m.Append(nil)
		if again, err := Decode(frame[PrefixSize:]); err != nil || !bytes.Equal(again.Append(nil), frame) {
			t.Errorf("%#v came back as %#v, %v", m, again, err)
		}
	})
}
