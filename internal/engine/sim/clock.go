package sim

import (
	"container/heap"
	"time"
)

// A timerKind says what a timer does when the clock skips.
type timerKind int

const (
	firm    timerKind = iota // the world's own plans: no skip passes one
	latency                  // a short call in flight: it moves along with a skip
	wakeUp                   // a timer of the learner's: a skip makes it late
)

type timer struct {
	at    time.Duration
	order int // breaks ties by age
	kind  timerKind
	fire  func()
	index int // in the heap, or -1
}

// A clock is virtual time and the queue of what happens next.
type clock struct {
	now    time.Duration
	queue  timerHeap
	issued int
}

func (c *clock) after(d time.Duration, kind timerKind, fire func()) *timer {
	c.issued++
	t := &timer{at: c.now + d, order: c.issued, kind: kind, fire: fire}
	heap.Push(&c.queue, t)
	return t
}

// cancel does nothing to a timer that is nil or has fired.
func (c *clock) cancel(t *timer) {
	if t != nil && t.index >= 0 {
		heap.Remove(&c.queue, t.index)
	}
}

func (c *clock) fireNext() {
	t := heap.Pop(&c.queue).(*timer)
	c.now = max(c.now, t.at)
	t.fire()
}

// skip moves time on by at most d, and reports whether it moved.
func (c *clock) skip(d time.Duration) bool {
	for _, t := range c.queue {
		if t.kind == firm {
			d = min(d, t.at-c.now)
		}
	}
	if c.now+d <= c.queue[0].at {
		return false
	}
	for _, t := range c.queue {
		if t.kind == latency {
			t.at += d
		}
	}
	c.now += d
	heap.Init(&c.queue)
	return true
}

func (c *clock) has(kind timerKind) bool {
	for _, t := range c.queue {
		if t.kind == kind {
			return true
		}
	}
	return false
}

type timerHeap []*timer

func (h timerHeap) Len() int { return len(h) }

func (h timerHeap) Less(i, j int) bool {
	return h[i].at < h[j].at || h[i].at == h[j].at && h[i].order < h[j].order
}

func (h timerHeap) Swap(i, j int) {
	h[i], h[j] = h[j], h[i]
	h[i].index = i
	h[j].index = j
}

func (h *timerHeap) Push(x any) {
	t := x.(*timer)
	t.index = len(*h)
	*h = append(*h, t)
}

func (h *timerHeap) Pop() any {
	t := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	t.index = -1
	return t
}
