package sim

import (
	"maps"
	"net/http"
	"slices"
	"strconv"
	"time"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/guest/wire"
	"hookdojo/internal/engine/sandbox"
	"hookdojo/internal/engine/scheme"
)

// A Request is an HTTP request on its way to the learner's code. A scenario
// forges one by changing it before or after [Request.Sign].
type Request struct {
	scheme.Message
	Header  http.Header
	Chunked bool // it has no Content-Length
	Endless bool // after Body the client keeps the request open, and any Content-Length promises more

	Scheme scheme.Scheme
	Secret string
	Now    time.Time
}

// Signature returns the signature that the request, as it stands, would have under secret.
func (r *Request) Signature(secret string) string {
	signature, err := r.Scheme.Signature(secret, r.Message)
	if err != nil {
		panic("sim: a scenario signs with a secret that its scheme cannot use: " + err.Error())
	}
	return signature
}

// Sign signs the request as it stands.
func (r *Request) Sign() { r.Carry(r.Signature(r.Secret)) }

// Carry puts these signatures in the request's headers, whether or not they are right.
func (r *Request) Carry(signatures ...string) {
	maps.Copy(r.Header, r.Scheme.Header(r.Message, signatures...))
}

// A request is an exchange that is still open.
type request struct {
	exchange *Exchange
	world    *World
	replica  *replica
	id       int64
	timeout  *timer
	done     func()
}

// exchange sends a request to a replica, and calls done when it has ended.
func (r *replica) exchange(x *Exchange, label string, done func()) {
	r.world.sawActivity()
	x.Sent = r.world.now()
	x.Overlapped = len(r.world.open) > 0
	for _, other := range r.world.open {
		other.exchange.Overlapped = true
	}
	q := &request{exchange: x, world: r.world, replica: r, done: done}
	q.id = int64(r.world.record(r, Entry{Kind: RequestEntry, Text: x.Name, Result: label, Exchange: x}))
	r.world.open = append(r.world.open, q)
	if !r.serving {
		q.fail(Refused)
		return
	}
	q.timeout = r.world.clock.after(r.world.setup.Timeout, firm, func() {
		x.Stuck = r.inspect(q.id)
		if slices.Contains(r.world.open, q) {
			q.fail(TimedOut)
		}
	})
	header := x.Request.Header.Clone()
	length := int64(wire.Chunked)
	if x.Request.Endless && x.Request.Chunked {
		length = wire.Endless
	} else if !x.Request.Chunked {
		length = int64(len(x.Request.Body))
		if x.Request.Endless {
			length *= 2
		}
		header.Set("Content-Length", strconv.FormatInt(length, 10))
	}
	r.send(wire.New(wire.Request, q.id, x.Request.Method, x.Request.URL, length, x.Request.Body).WithHeader(header))
}

func (r *replica) responded(m wire.Message) {
	i := slices.IndexFunc(r.world.open, func(q *request) bool { return q.id == m.ID && q.replica == r })
	if m.Err == wire.Canceled { // its deadline for writing had passed
		if i >= 0 {
			r.world.open[i].fail(Dropped)
		}
		return
	}
	if m.Err != "" {
		// net/http prints this too.
		_ = r.print([]byte("http: " + words.Clip(m.Err, 1000) + "\n" + sandbox.OwnFrames(m.Text(0))))
		if i >= 0 {
			r.world.open[i].exchange.Panic = words.Clip(m.Err, 300)
			r.world.open[i].exchange.Place = sandbox.PlaceIn(m.Text(0))
			r.world.open[i].fail(Dropped)
		}
		return
	}
	if i < 0 { // the client has stopped listening
		return
	}
	q := r.world.open[i]
	status := strconv.FormatInt(m.Int(0), 10)
	point, fault := r.world.reach(r, Client, "response")
	r.world.history.Points[point].Changed = true
	if fault == CrashBefore {
		r.crash("killed before its " + status + " is sent")
		return
	}
	r.world.answerBytes += m.Size()
	if r.world.answerBytes > maxAnswerBytes {
		r.world.runaway("Your code's answers came to more than %d MiB, and it was stopped. A provider reads only the status.", maxAnswerBytes>>20)
		return
	}
	q.exchange.Status = int(m.Int(0))
	q.exchange.Body = m.Bytes(1)
	q.exchange.Header = m.Header(2)
	q.end(status)
	if fault == CrashAfter {
		r.crash("process killed, restarted")
	}
}

func (q *request) fail(why NoAnswer) {
	q.exchange.NoAnswer = why
	if q.exchange.Panic != "" {
		q.end("panic")
		return
	}
	q.end(string(why))
}

func (q *request) end(text string) {
	q.world.sawActivity()
	q.world.clock.cancel(q.timeout)
	q.world.open = slices.DeleteFunc(q.world.open, func(other *request) bool { return other == q })
	entry := Entry{Kind: ResponseEntry, Text: text, Exchange: q.exchange}
	if q.exchange.Overlapped {
		entry.Result = q.exchange.Name
	}
	q.exchange.Ended = q.world.now()
	q.exchange.Disturbed = q.world.history.Disturbed
	q.exchange.Entry = q.world.record(q.replica, entry)
	// The client closes the connection, which ends the context of a handler that is still running.
	if q.replica.process != nil {
		q.replica.sendSoon(wire.New(wire.HangUp, q.id))
	}
	q.done()
}

// noteUsedBody is told of the request with this id, or with none of a request to a customer.
func (r *replica) noteUsedBody(id int64) {
	if id < 0 {
		r.world.history.SentUsedBody = true
		r.world.record(r, Entry{Kind: NoteEntry, Text: "a request has no body left, and is not sent"})
	}
	for _, q := range r.world.open {
		q.exchange.ReadTwice = q.exchange.ReadTwice || q.id == id
	}
}
