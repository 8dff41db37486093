package sandbox

import (
	"bytes"
	"context"
	"database/sql/driver"
	"math/rand/v2"
	"os"
	"sync"
	"testing"
	"time"

	"hookdojo/internal/engine/guest/wire"
	"hookdojo/internal/engine/sim/store"
)

var probeBinary = sync.OnceValues(func() ([]byte, error) {
	src, err := Load(os.DirFS("testdata"), "probe")
	if err != nil {
		return nil, err
	}
	return Compile(context.Background(), src, Receiver())
})

// loadProbe returns the program in testdata/probe. It is lean if cache has seen functions run.
func loadProbe(t *testing.T, cache string) *Program {
	t.Helper()
	t.Setenv("HOOKDOJO_CACHE", cache)
	binary, err := probeBinary()
	if err != nil {
		t.Fatalf("%#v", err)
	}
	program, err := NewProgram(t.Context(), binary)
	if err != nil {
		t.Fatal(err)
	}
	return program
}

// A rig is the least of a simulation: a clock and a database. It answers no
// other call, nor the statement "slow", until the call is cancelled.
type rig struct {
	*Process
	now       time.Time
	db        *store.DB
	sessions  map[int64]*store.Session
	output    bytes.Buffer
	responses map[int64]wire.Message
	stacks    string
	last      Pause
	work      int64
}

func startRig(t *testing.T, program *Program) *rig {
	t.Helper()
	r := &rig{now: time.Date(2001, 2, 3, 0, 0, 0, 0, time.UTC), sessions: map[int64]*store.Session{}, responses: map[int64]wire.Message{}}
	now := func() time.Time { r.now = r.now.Add(100); return r.now }
	var err error
	if r.db, err = store.Open(t.Context(), "", now, rand.NewChaCha8([32]byte{})); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(r.db.Close)
	r.Process = program.Start(t.Context(), Machine{Now: now, Random: rand.NewChaCha8([32]byte{}), Output: func(text []byte) error {
		r.output.Write(text)
		return nil
	}})
	t.Cleanup(r.Kill)
	r.tell(wire.New(wire.Start, 0, "secret"))
	return r
}

// tell sends messages, and runs the process until it waits for time to pass.
func (r *rig) tell(messages ...wire.Message) {
	for {
		for _, m := range messages {
			r.Send(m)
		}
		r.last, messages = r.Run(), nil
		r.work += r.last.Work
		for _, m := range r.last.Sent {
			switch {
			case m.Op == wire.Response:
				r.responses[m.ID] = m
			case m.Op == wire.Stacks:
				r.stacks = m.Text(0)
			case m.Op == wire.Cancel:
				messages = append(messages, wire.Message{Op: wire.Reply, ID: m.ID, Err: wire.Canceled})
			case m.Op == wire.SQL && m.Text(1) != "slow":
				messages = append(messages, r.query(m))
			}
		}
		if len(messages) == 0 {
			return
		}
	}
}

func (r *rig) query(m wire.Message) wire.Message {
	if r.sessions[m.Int(0)] == nil {
		r.sessions[m.Int(0)] = r.db.Session()
	}
	script := store.Script{SQL: m.Text(1)}
	for i := 2; i < len(m.Values); i += 2 {
		script.Args = append(script.Args, driver.NamedValue{Name: m.Text(i), Value: m.Values[i+1]})
	}
	result, err := r.sessions[m.Int(0)].Run(&script)
	reply := wire.New(wire.Reply, m.ID, result.Affected, result.LastID, int64(len(result.Columns)))
	if err != nil {
		reply.Err = err.Error()
	}
	for i, name := range result.Columns {
		reply.Values = append(reply.Values, name, result.Types[i])
	}
	reply.Values = append(reply.Values, result.Cells...)
	return reply
}

func (r *rig) pass(d time.Duration) {
	for end := r.now.Add(d); r.last.Exit == nil && r.last.Sleep != Forever && r.now.Add(r.last.Sleep).Before(end); {
		r.now = r.now.Add(r.last.Sleep)
		r.tell()
	}
}

func (r *rig) post(id int64, path string) {
	r.tell(wire.New(wire.Request, id, "POST", "https://shop.example"+path, int64(4), []byte("body"), "Twice", "a", "Twice", "b"))
}

// ask returns the body of the answer to a request.
func (r *rig) ask(path string) string {
	delete(r.responses, 1)
	r.post(1, path)
	r.pass(time.Hour)
	return string(r.responses[1].Bytes(1))
}
