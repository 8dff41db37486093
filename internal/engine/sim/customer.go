package sim

import (
	"bytes"
	"cmp"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/guest/wire"
)

// A Reply is how a customer's endpoint answers one request.
type Reply struct {
	Status int // zero means that it never answers, or refuses to connect
	Header http.Header
	After  time.Duration
	Refuse bool
	// Padding is how many bytes follow the usual short body.
	Padding int64
}

// Behave is a step that sets how the endpoint at URL answers the first, second
// and later requests for each event from now on. The last reply repeats.
// Without one, an endpoint answers 200.
type Behave struct {
	URL     string
	Replies []Reply
}

func (s Behave) run(w *World) {
	w.customers.behaviour[s.URL] = behaviour{s.Replies, map[*Resource]int{}}
}

// Resolve is a step that sets a host name's addresses. With none, it no longer resolves.
// Without such a step, a name under .example has a public address.
type Resolve struct {
	Host      string
	Addresses []string
}

func (s Resolve) run(w *World) {
	w.note(nil, s.Host+" resolves to "+cmp.Or(strings.Join(s.Addresses, ", "), "nothing"))
	w.history.Hosts[s.Host] = append([]string{}, s.Addresses...)
}

// An Outbound is a request from the learner's code to a customer. None leaves the simulation.
type Outbound struct {
	Method, URL string
	Header      http.Header
	Body        []byte
	Event       *Resource // whose marker it carries, if any
	Addresses   []string  // that its host stood for
	Replica     int

	Start, End time.Duration
	Open       bool  // it has not ended
	Reply      Reply // what the endpoint meant to answer
	Status     int   // what the learner's code got; zero if nothing
	Closed     bool  // the response's body was closed, or its process has gone
	Entry      int
}

type behaviour struct {
	replies []Reply
	served  map[*Resource]int
}

// customers plays every endpoint, and the DNS.
type customers struct {
	world     *World
	latency   time.Duration
	behaviour map[string]behaviour
	bodyBytes int
}

// Limits on what the learner's code may send in one run.
const maxOutbound, maxOutboundBytes = 1500, 16 << 20

func (c *customers) serve(r *replica, m wire.Message) {
	out := &Outbound{Method: words.Clip(m.Text(0), 10), URL: words.Clip(m.Text(1), 300), Body: m.Bytes(2), Header: http.Header{}, Replica: r.index}
	for name, values := range m.Header(3) {
		out.Header[http.CanonicalHeaderKey(name)] = values
		c.bodyBytes += len(name) + len(strings.Join(values, ""))
	}
	c.bodyBytes += len(out.Body)
	if len(c.world.history.Outbound) >= maxOutbound*c.world.allowance() || c.bodyBytes > maxOutboundBytes {
		c.world.halt(Halt{Reason: fmt.Sprintf("Your code had sent %s, %d KiB in all, when it was stopped after %s. Look for a delivery that is never marked as done, or is retried without a pause.",
			words.Count(len(c.world.history.Outbound), "request"), c.bodyBytes>>10, words.Span(c.world.now()))})
		return
	}
	host := out.URL
	if target, err := url.Parse(out.URL); err == nil {
		host = target.Hostname()
	}
	entry := Entry{Text: out.Method + " " + words.Clip(strings.TrimSuffix(host, ".example"), 24), Outbound: out}
	r.begin(m, Customer, "fetch", entry, func(call *call) {
		c.world.sawActivity()
		c.world.history.Outbound = append(c.world.history.Outbound, out)
		out.Start = c.world.now()
		out.Open = true
		out.Event = c.eventIn(out.Body)
		out.Addresses = c.addressesOf(host)
		out.Reply = c.replyTo(out)
		out.Entry = len(c.world.history.Entries)
		if out.Reply.After >= time.Second || out.Reply.Status == 0 && !out.Reply.Refuse {
			call.entry.Result = "calling"
			c.world.record(r, call.entry)
		}
		call.onEnd = func() {
			c.world.sawActivity()
			out.End = c.world.now()
			out.Open = false
		}
		if out.Reply.Status != 0 || out.Reply.Refuse {
			call.wait(cmp.Or(out.Reply.After, c.latency), firm, func() { c.answer(call, out) })
		}
	})
}

func (c *customers) answer(call *call, out *Outbound) {
	if out.Reply.Refuse {
		out.Entry = call.log(string(Refused), true)
		call.answer(wire.Message{Err: "dial tcp: " + string(Refused)})
		return
	}
	out.Status = out.Reply.Status
	if seconds, err := strconv.Atoi(out.Reply.Header.Get("Retry-After")); err == nil {
		c.world.catchUpBefore(time.Duration(seconds) * time.Second)
	}
	call.replica.bodies[call.id] = out
	out.Entry = call.log(strconv.Itoa(out.Status), true)
	call.answer(wire.New(wire.Reply, 0, int64(out.Status), []byte(http.StatusText(out.Status)+"\n"), out.Reply.Padding).WithHeader(out.Reply.Header))
}

func (c *customers) eventIn(body []byte) *Resource {
	for _, called := range slices.Backward(c.world.history.Calls) {
		if created := called.Call.Creates; created != nil && created.Marker != "" && bytes.Contains(body, []byte(created.Marker)) {
			return created
		}
	}
	return nil
}

func (c *customers) replyTo(out *Outbound) Reply {
	b, ok := c.behaviour[out.URL]
	if len(out.Addresses) == 0 {
		return Reply{Refuse: true}
	} else if !ok {
		return Reply{Status: http.StatusOK}
	}
	b.served[out.Event]++
	return b.replies[min(b.served[out.Event], len(b.replies))-1]
}

func (c *customers) addressesOf(host string) []string {
	host = strings.ToLower(strings.TrimSuffix(host, "."))
	switch address, err := netip.ParseAddr(host); {
	case err == nil:
		return []string{address.String()}
	case c.world.now() < c.world.downUntil[DNS]:
		return nil
	case c.world.history.Hosts[host] != nil:
		return c.world.history.Hosts[host]
	case host == "localhost":
		return []string{"127.0.0.1", "::1"}
	case strings.HasSuffix(host, ".example"):
		// Not an address set aside for examples: a careful sender refuses those.
		return []string{"93.184.215.14"}
	}
	return nil
}

func (c *customers) lookUp(r *replica, m wire.Message) {
	host := words.Clip(m.Text(0), 300)
	r.begin(m, DNS, "lookup", Entry{Text: "look up " + words.Clip(host, 24)}, func(call *call) {
		call.wait(time.Millisecond, latency, func() {
			addresses := c.addressesOf(host)
			reply := wire.Message{}
			for _, address := range addresses {
				reply.Values = append(reply.Values, address)
			}
			if len(addresses) == 0 {
				reply.Err = "lookup " + host + ": no such host"
			}
			call.log(cmp.Or(strings.Join(addresses, ", "), "no such host"), false)
			call.answer(reply)
		})
	})
}
