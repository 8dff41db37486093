package lab

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"hookdojo/checker"
	"hookdojo/internal/engine/sim"
)

// A Table is one of the records that the world keeps, such as the ledger.
type Table struct {
	Headings []string // the first is its name
	Rows     []Row    // the oldest first
}

// A Row has a cell for each heading.
type Row struct {
	Mark  Mark
	Cells []string
}

// A Mark says how a row compares with what was expected.
type Mark int

// The marks.
const (
	Unmarked Mark = iota
	Right
	Waiting
	Wrong
)

const none = "none"

func (l *Lab) tables() []Table {
	if isSender(l.suite) {
		return []Table{l.customerTable(), l.deliveryTable()}
	}
	if l.suite.Lab.Subscriptions {
		return []Table{l.ledger(), l.subscriptions(), l.outbox()}
	}
	return []Table{l.ledger(), l.outbox()}
}

// shortfall marks something that is not as expected yet.
func (l *Lab) shortfall(subject string) Mark {
	if slices.ContainsFunc(l.findings, func(f checker.Finding) bool { return f.Subject == subject && l.overdue[f] }) {
		return Wrong
	}
	return Waiting
}

func (l *Lab) ledger() Table {
	h := l.world.History()
	expected := map[string]string{}
	credited := map[string][]string{}
	var orders []string
	for _, event := range l.events {
		if event.Subscription == "" {
			orders = append(orders, event.OrderID)
		}
		if event.genuine && event.Cents > 0 {
			expected[event.OrderID] = strconv.FormatInt(event.Cents, 10)
		}
	}
	for _, credit := range h.Credits {
		if !slices.Contains(orders, credit.OrderID) {
			orders = append(orders, credit.OrderID)
		}
		credited[credit.OrderID] = append(credited[credit.OrderID], strconv.FormatInt(credit.Cents, 10))
	}
	table := Table{Headings: []string{"Ledger", "cents", "expected"}}
	for _, order := range orders {
		got := sum(credited[order])
		want := cmp.Or(expected[order], none)
		mark := Wrong
		switch got {
		case want:
			mark = Right
		case none:
			mark = l.shortfall(order)
		}
		table.Rows = append(table.Rows, Row{mark, []string{order, got, want}})
	}
	return table
}

// sum spells the credits to one order, such as "2×1999" or "1999+5".
func sum(credits []string) string {
	if len(credits) > 1 && len(slices.Compact(slices.Clone(credits))) == 1 {
		return strconv.Itoa(len(credits)) + "×" + credits[0]
	}
	return cmp.Or(strings.Join(credits, "+"), none)
}

func (l *Lab) subscriptions() Table {
	recorded := l.world.History().Subscriptions
	latest := map[string]*sim.Event{}
	var ids []string
	for _, event := range l.events {
		id := event.Subscription
		if id != "" && latest[id] == nil {
			ids = append(ids, id)
		}
		if id != "" && (latest[id] == nil || event.Version > latest[id].Version) {
			latest[id] = event.Event
		}
	}
	table := Table{Headings: []string{"Subscriptions", "status", "expected"}}
	for _, id := range ids {
		got := cmp.Or(recorded[id].Status, none)
		want := latest[id].Status
		mark := Right
		if got != want {
			mark = l.shortfall(id)
		}
		table.Rows = append(table.Rows, Row{mark, []string{id, got, want}})
	}
	for _, id := range slices.Sorted(maps.Keys(recorded)) {
		if latest[id] == nil {
			table.Rows = append(table.Rows, Row{Wrong, []string{id, recorded[id].Status, none}})
		}
	}
	return table
}

func (l *Lab) outbox() Table {
	table := Table{Headings: []string{"Outbox", "mail"}}
	sent := map[string]bool{}
	for _, mail := range l.world.History().Mails {
		mark := Unmarked
		state := "failed"
		switch {
		case inFlight(mail):
			mark = Waiting
			state = "sending"
		case mail.Abandoned:
			state = "cut off"
		case mail.Repeat:
			state = "key used"
		case mail.Sent && sent[mail.OrderID]:
			mark = Wrong
			state = "sent again"
		case mail.Sent:
			state = "sent"
			sent[mail.OrderID] = true
		}
		table.Rows = append(table.Rows, Row{mark, []string{mail.OrderID, state}})
	}
	return table
}

func (l *Lab) customerTable() Table {
	table := Table{Headings: []string{"Customers", "now"}}
	for i, c := range l.customers {
		state := c.behaviour
		if _, ok := l.world.History().IDs[&c.Resource]; !ok {
			state = "not registered"
		}
		if i == len(l.customers)-1 {
			state += " ◀"
		}
		table.Rows = append(table.Rows, Row{Unmarked, []string{c.name, state}})
	}
	return table
}

// deliveryTable has a row for each event and each endpoint that was registered before it.
func (l *Lab) deliveryTable() Table {
	h := l.world.History()
	table := Table{Headings: []string{"Deliveries", "to", "attempts"}}
	var registered []*customer
	var seen []*sim.Resource
	for _, call := range h.Calls {
		created := call.Call.Creates
		if i := slices.IndexFunc(l.customers, func(c *customer) bool { return &c.Resource == created }); i >= 0 {
			if call.OK() {
				registered = append(registered, l.customers[i])
			}
		} else if !slices.Contains(seen, created) {
			seen = append(seen, created)
			for _, c := range registered {
				mark, attempts := attemptsAt(h, created, c.url)
				table.Rows = append(table.Rows, Row{mark, []string{"event " + strconv.Itoa(len(seen)), c.name, attempts}})
			}
		}
	}
	return table
}

func attemptsAt(h *sim.History, event *sim.Resource, url string) (Mark, string) {
	mark := Waiting
	count := 0
	last := ""
	for _, out := range h.Outbound {
		if out.Event != event || out.URL != url {
			continue
		}
		switch count++; {
		case out.Open:
			last = "open"
		case out.Status == 0:
			last = "no answer"
		default:
			last = strconv.Itoa(out.Status)
		}
		if out.Status/100 == 2 {
			mark = Right
		}
	}
	if count == 0 {
		return mark, none
	}
	return mark, strconv.Itoa(count) + ", last " + last
}
