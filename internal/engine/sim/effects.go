package sim

import (
	"database/sql/driver"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim/store"
)

// shopSchema holds the only tables that the world ever looks at.
const shopSchema = `
	CREATE TABLE ledger (order_id TEXT NOT NULL, cents INTEGER NOT NULL);
	CREATE TABLE subscriptions (id TEXT PRIMARY KEY, status TEXT NOT NULL);
	CREATE TABLE dead_letters (event_id TEXT PRIMARY KEY, reason TEXT NOT NULL)`

// observe brings the history up to date with the shop's tables after a commit.
func (d *database) observe(written []string, entry int) {
	wrote := func(table string) bool {
		return slices.ContainsFunc(written, func(name string) bool { return strings.EqualFold(name, table) })
	}
	if wrote("ledger") {
		d.world.sawWrite()
		d.observeLedger(entry)
	}
	if wrote("subscriptions") {
		d.world.sawWrite()
		d.observeSubscriptions(entry)
	}
	if wrote("dead_letters") {
		d.world.sawWrite()
		d.observeDeadLetters()
	}
}

// A ledger longer than this is read only from its end after each commit, and whole when the run is over.
const longLedger = 64

func (d *database) observeLedger(entry int) {
	if known := len(d.world.history.Credits); known <= longLedger || !d.readLedger(known-1, entry) {
		d.readLedger(0, entry)
	}
}

// readLedger reads on from a row. It gives up, unless from is 0, if that row is not the one that it knows.
func (d *database) readLedger(from, entry int) bool {
	h := d.world.history
	known := slices.Clone(h.Credits[from:])
	credits := h.Credits[:from]
	for i, row := range d.readTable("ledger", "order_id, cents", from) {
		credit := CreditRow{OrderID: row[0], At: d.world.now(), Entry: entry}
		credit.Cents, _ = strconv.ParseInt(row[1], 10, 64) // what is not a whole number stays 0, a wrong amount
		switch {
		case i < len(known) && known[i].OrderID == credit.OrderID && known[i].Cents == credit.Cents:
			credit = known[i]
		case i == 0 && from > 0:
			return false
		default:
			d.world.sawActivity()
		}
		credits = append(credits, credit)
	}
	if len(credits) == from && from > 0 {
		return false
	}
	h.Credits = credits
	return true
}

func (d *database) observeSubscriptions(entry int) {
	h := d.world.history
	known := h.Subscriptions
	h.Subscriptions = map[string]SubscriptionRow{}
	for _, row := range d.readTable("subscriptions", "id, status", 0) {
		h.Subscriptions[row[0]] = known[row[0]]
		if known[row[0]].Status != row[1] {
			h.Subscriptions[row[0]] = SubscriptionRow{Status: row[1], At: d.world.now(), Entry: entry}
		}
	}
}

func (d *database) observeDeadLetters() {
	h := d.world.history
	for _, row := range d.readTable("dead_letters", "event_id, reason", 0) {
		if _, known := h.DeadLetters[row[0]]; !known {
			h.DeadLetters[row[0]] = d.world.now()
		}
	}
}

// readTable returns two columns as text. A table that the learner has dropped reads as empty.
func (d *database) readTable(table, columns string, from int) [][2]string {
	most := maxEffects + d.world.load
	query := fmt.Sprintf("SELECT %s FROM %s ORDER BY rowid LIMIT ? OFFSET ?", columns, table)
	result, err := d.db.Session().Run(&store.Script{SQL: query, Args: []driver.NamedValue{{Value: int64(most + 1)}, {Value: int64(from)}}})
	if err != nil {
		d.endsRun(err, "SELECT FROM "+table)
		return nil
	}
	if from+result.Rows() > most {
		d.world.runaway("Your code put more than %d rows in %s, and was stopped. Look for a worker that never marks its job as done.", most, table)
	}
	var rows [][2]string
	for cells := range slices.Chunk(result.Cells, 2) {
		rows = append(rows, [2]string{words.Clip(fmt.Sprint(cells[0]), 100), words.Clip(fmt.Sprint(cells[1]), 100)})
	}
	return rows
}
