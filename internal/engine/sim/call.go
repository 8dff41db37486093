package sim

import (
	"slices"
	"time"

	"hookdojo/internal/engine/guest/wire"
)

// Limits on the calls in flight. Goroutines can share one large argument, and the grader holds a copy for each.
const (
	maxCalls     = 2000     // of one process
	maxCallBytes = 24 << 20 // of all processes
)

// A call is a request from the learner's code to a service, not yet answered.
type call struct {
	world   *World
	replica *replica
	id      int64
	size    int // in bytes, until it has ended
	service Service
	entry   Entry // how it will appear in the history
	point   int
	fault   FaultKind
	timer   *timer
	onEnd   func() // runs once, however the call ends
}

// begin takes a call through the fault that may be waiting for it, then hands it to serve.
func (r *replica) begin(m wire.Message, service Service, site string, entry Entry, serve func(*call)) {
	if len(r.calls) >= maxCalls {
		r.world.runaway("Your code has more than %d calls in flight at once. Look for a loop that starts goroutines.", maxCalls)
		return
	}
	entry.Kind = CallEntry
	entry.Service = service
	entry.Startup = !r.serving
	entry.Background = len(r.world.open) == 0
	c := &call{world: r.world, replica: r, id: m.ID, size: m.Size(), service: service, entry: entry}
	if r.world.callBytes+c.size > maxCallBytes {
		r.world.runaway("Your code has more than %d MiB of arguments in calls that are in flight at once. Look for a loop that starts goroutines.", maxCallBytes>>20)
		return
	}
	r.world.callBytes += c.size
	r.calls = append(r.calls, c)
	switch c.point, c.fault = r.world.reach(r, service, site); c.fault {
	case CrashBefore:
		r.crash("killed before " + entry.Text)
	case Stall, StallThenFail:
		c.timer = r.world.clock.after(r.world.stall(r, entry.Text), firm, func() { serve(c) })
	default:
		serve(c)
	}
}

// broken reports whether the call must fail without effect.
func (c *call) broken() bool {
	return c.fault.fails() || c.world.now() < c.world.downUntil[c.service]
}

func (c *call) wait(d time.Duration, kind timerKind, then func()) {
	c.timer = c.world.clock.after(d, kind, then)
}

// log records the call's result, and returns the entry's index.
func (c *call) log(result string, changed bool) int {
	c.entry.Result = result
	c.entry.Quiet = !changed
	c.entry.Fault = c.fault.givesError()
	c.world.history.Points[c.point].Changed = changed
	return c.world.record(c.replica, c.entry)
}

// answer ends the call, and lets the process see the reply unless it is to be killed first.
func (c *call) answer(reply wire.Message) {
	c.end()
	if c.fault == CrashAfter {
		c.replica.crash("process killed, restarted")
		return
	}
	reply.Op = wire.Reply
	reply.ID = c.id
	c.replica.send(reply)
}

func (c *call) end() {
	c.world.callBytes -= c.size
	c.size = 0
	c.world.clock.cancel(c.timer)
	c.replica.calls = slices.DeleteFunc(c.replica.calls, func(other *call) bool { return other == c })
	if c.onEnd != nil {
		c.onEnd()
		c.onEnd = nil
	}
}

// abandon stops a call whose context has ended, if it has not taken effect yet.
func (r *replica) abandon(id int64) {
	i := slices.IndexFunc(r.calls, func(c *call) bool { return c.id == id })
	if i < 0 {
		return
	}
	c := r.calls[i]
	c.end()
	c.log("context ended", false)
	r.calls = append(r.calls, c) // so that a kill cancels the reply
	c.wait(0, latency, func() { c.answer(wire.Message{Err: wire.Canceled}) })
}

func (r *replica) inSlowCall() bool {
	return slices.ContainsFunc(r.calls, func(c *call) bool { return c.service == Mail || c.service == Customer })
}
