package sim

import (
	"fmt"
	"slices"
	"strings"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim/store"
)

// shopSchema holds the only tables that the world ever looks at.
const shopSchema = `
	CREATE TABLE ledger (order_id TEXT NOT NULL, cents INTEGER NOT NULL);
	CREATE TABLE subscriptions (id TEXT PRIMARY KEY, status TEXT NOT NULL);
	CREATE TABLE dead_letters (event_id TEXT PRIMARY KEY, reason TEXT NOT NULL)`

// maxEffects is far more than any scenario calls for.
const maxEffects = 1000

// observe brings the history up to date with the shop's tables after a commit.
func (d *database) observe(written []string, entry int) {
	read := func(table, columns string) ([][2]string, bool) {
		if !slices.ContainsFunc(written, func(name string) bool { return strings.EqualFold(name, table) }) {
			return nil, false
		}
		d.world.sawWrite()
		return d.readTable(table, columns), true
	}
	h := d.world.history
	if rows, ok := read("ledger", "order_id, cents"); ok {
		known := h.Credits
		h.Credits = nil
		for i, row := range rows {
			credit := CreditRow{OrderID: row[0], At: d.world.now(), Entry: entry}
			_, _ = fmt.Sscan(row[1], &credit.Cents) // what is not a number stays 0, a wrong amount
			if i < len(known) && known[i].OrderID == credit.OrderID && known[i].Cents == credit.Cents {
				credit = known[i]
			} else {
				d.world.sawActivity()
			}
			h.Credits = append(h.Credits, credit)
		}
	}
	if rows, ok := read("subscriptions", "id, status"); ok {
		known := h.Subscriptions
		h.Subscriptions = map[string]SubscriptionRow{}
		for _, row := range rows {
			h.Subscriptions[row[0]] = known[row[0]]
			if known[row[0]].Status != row[1] {
				h.Subscriptions[row[0]] = SubscriptionRow{Status: row[1], At: d.world.now(), Entry: entry}
			}
		}
	}
	if rows, ok := read("dead_letters", "event_id, reason"); ok {
		for _, row := range rows {
			if _, known := h.DeadLetters[row[0]]; !known {
				h.DeadLetters[row[0]] = d.world.now()
			}
		}
	}
}

// readTable returns two columns as text. A table that the learner has dropped reads as empty.
func (d *database) readTable(table, columns string) [][2]string {
	query := fmt.Sprintf("SELECT %s FROM %s ORDER BY rowid LIMIT %d", columns, table, maxEffects+1)
	result, err := d.db.Session().Run(&store.Script{SQL: query})
	if err != nil {
		d.endsRun(err, "SELECT FROM "+table)
		return nil
	}
	if result.Rows() > maxEffects {
		d.world.runaway("Your code put more than %d rows in %s, and was stopped. Look for a worker that never marks its job as done.", maxEffects, table)
	}
	var rows [][2]string
	for cells := range slices.Chunk(result.Cells, 2) {
		rows = append(rows, [2]string{words.Clip(fmt.Sprint(cells[0]), 100), words.Clip(fmt.Sprint(cells[1]), 100)})
	}
	return rows
}
