package sim

import (
	"net/http"
	"time"

	"hookdojo/internal/engine/sandbox"
)

// A History is everything that the world observed in one run of a plan. Times
// are virtual, since the run began. A field named Entry indexes Entries.
type History struct {
	Setup   Setup
	Entries []Entry

	Deliveries    []*Chain
	Attempts      []*Attempt
	Missed        []*Event
	MissedAt      map[*Event]time.Duration
	Credits       []CreditRow
	Subscriptions map[string]SubscriptionRow
	DeadLetters   map[string]time.Duration // by event id
	Mails         []*MailCall
	Output        []byte
	Kills         []time.Duration // when a process was stopped, or ended
	Secrets       []string        // that a restart brought
	LeakyQuery    string          // one that has left many sets of rows open

	// What a sender was asked to do, the ids that it gave, and what it sent.
	Calls    []*Called
	IDs      map[*Resource]string
	Outbound []*Outbound
	Hosts    map[string][]string // the last addresses that a step gave each name

	// What shows the cause of a failure.
	LockWaits    []LockWait // the long ones
	FirstStuck   Blockage
	SentUsedBody bool

	Sharings []Sharing
	Race     *Race // the first

	// Due is when all work had to be done. The run goes on for a while after it.
	Due time.Duration
	// Halt is set if the run was cut short.
	Halt *Halt

	// Points are the places where a fault could have struck. From index Struck on, none did.
	Points []Point
	Struck int
	// Spared are the plan's faults whose calls never came.
	Spared []Fault
	// Disturbed tells whether anything was made to fail, apart from mail and customers.
	Disturbed bool
	// Skipped tells whether some timer of the learner's fired late.
	Skipped bool
	// The entries and the output up to these lengths come from before that.
	TrueEntries, TrueOutput int
	// Work is the fuel that the learner's code burnt.
	Work int64
	// SlowSQL is the CPU time of its slow statements. Unlike all else here, it depends on the machine.
	SlowSQL time.Duration
}

// An EntryKind is the sort of thing that an [Entry] records.
type EntryKind int

// The kinds of entry.
const (
	RequestEntry EntryKind = iota
	ResponseEntry
	CallEntry
	NoteEntry
)

// An Entry is one thing that happened, in words.
type Entry struct {
	At           time.Duration
	Kind         EntryKind
	Replica      string // empty if it concerns them all, or there is only one
	Text, Result string
	Detail       string    // for a call
	Service      Service   // that it goes to
	Exchange     *Exchange // for a request or a response
	Outbound     *Outbound // for a call to a customer

	Fault      bool // the world did this on purpose, to hurt
	Startup    bool // a call from before New returned
	Quiet      bool // a call that changed nothing
	Flood      bool // it is one of a great many
	Background bool // a call made while no request was open
	Session    int  // tells database connections apart
	OutputSize int  // how much had been printed by then
}

// An Exchange is one HTTP request to the learner's code, and what came of it.
type Exchange struct {
	Name    string // such as "evt_7 try 1"
	Event   *Event // that it carries, if any
	Request *Request
	Sent    time.Duration
	Ended   time.Duration

	// Status is zero if there was no answer; then NoAnswer says why.
	Status   int
	Header   http.Header
	Body     []byte
	NoAnswer NoAnswer
	Panic    string        // what the handler panicked with
	Place    sandbox.Place // where it panicked
	Stuck    sandbox.Wait  // where it was blocked when time ran out

	// Disturbed means that a fault had struck by the time it ended, and
	// Overlapped that another request was open at the same time.
	Disturbed, Overlapped bool
	ReadTwice             bool // its body was read again after its end
	Flooded               bool // it came in a [Flood]
	Entry                 int  // of its end
}

// OK reports whether the answer was a 2xx.
func (x *Exchange) OK() bool { return x.Status/100 == 2 }

// NoAnswer is a reason for a request to end without a status.
type NoAnswer string

// The reasons.
const (
	TimedOut NoAnswer = "timed out"
	Refused  NoAnswer = "connection refused"
	Dropped  NoAnswer = "connection dropped"
)

// An Attempt is one try of a delivery.
type Attempt struct {
	*Exchange
	Delivery Delivery
}

// A Chain is what became of one delivery.
type Chain struct {
	Delivery Delivery
	Attempts []*Attempt
	// Acknowledged means that some attempt at the event, of this delivery or
	// another, got a 2xx while this one was under way.
	Acknowledged bool

	retry *timer
	done  bool
}

// A CreditRow is a committed row of the ledger.
type CreditRow struct {
	OrderID string
	Cents   int64
	At      time.Duration
	Entry   int
}

// A SubscriptionRow is the status that the shop has on record.
type SubscriptionRow struct {
	Status string
	At     time.Duration // when it last changed
	Entry  int
}

// A MailCall is one call to the mail service.
type MailCall struct {
	OrderID, To, Key string
	Replica          int
	Start, End       time.Duration
	Sent             bool // a mail went out because of this call
	Repeat           bool // none did, because its key had been used
	Abandoned        bool // its context ended first
	Began, Entry     int  // the entries of its start and its end
}

// A Halt says why a run was cut short.
type Halt struct {
	Reason string // a sentence; none if the run is over and says nothing about the code
	Place  sandbox.Place
	// Runaway means that the code went past a limit, which is slow to find out
	// and would most likely happen in every other scenario too.
	Runaway bool
	// ByClock means that the limit was on CPU time, so that another machine might not have met it.
	ByClock bool
}
