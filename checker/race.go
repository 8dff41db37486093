package checker

import (
	"slices"
	"time"

	"hookdojo/internal/engine/sim"
)

// A RaceSearch says where a check looks for data races.
type RaceSearch int

// The searches.
const (
	NoRaceSearch RaceSearch = iota
	InItsScenario
	InEveryScenario // its own first
)

// These bound the search for races: the runs for one pair of lines, and in all.
const maxHoldsPerPair, maxHolds = 3, 100

// holdMargin allows for the steps that wait for a held request, and so come later than they did.
const holdMargin = 5 * time.Minute

// findRace plays a scenario once, to see which memory goroutines share.
// It then plays it again for each such access, and holds the goroutine there.
//
// Holding a goroutine upsets every deadline, so these runs are judged by no other rule.
func (t *trial) findRace(suite Suite, own Check, all []Check, seed uint64) *run {
	checks := []Check{own}
	if own.Races == InEveryScenario {
		checks = append(checks, only(all, func(other Check) bool { return other.ID != own.ID })...)
	}
	t.judge = noRace
	holds := map[[2]string]int{}
	left := maxHolds
	for _, check := range checks {
		if check.Scenario == nil {
			continue
		}
		script := suite.NewScript(seed, check.ID, 0)
		check.Scenario(script)
		script.Watch = &sim.Watch{}
		script.Satisfied = func(h *sim.History) bool { return judge(h, suite.rules()) == nil }
		plan := script.Plan()
		h := t.play(plan).history
		if h.Halt != nil && h.Halt.Runaway || t.err != nil {
			return nil
		}
		for _, watch := range worthHolding(h.Sharings, holds) {
			plan.Watch = &watch
			if held := t.play(plan); held.violation != nil {
				held = t.shrink(held)
				return &held
			}
			if left--; left == 0 {
				return nil
			}
		}
	}
	return nil
}

// worthHolding leaves out the pairs of lines that have been tried often enough, and counts the others in holds.
func worthHolding(sharings []sim.Sharing, holds map[[2]string]int) []sim.Watch {
	var watches []sim.Watch
	for _, shared := range sharings {
		pair := [2]string{shared.First.Site, shared.LaterSite}
		if holds[pair] == maxHoldsPerPair {
			continue
		}
		holds[pair]++
		watches = slices.DeleteFunc(watches, func(w sim.Watch) bool { return w.Hold == shared.First })
		watches = append(watches, sim.Watch{Hold: shared.First, Until: shared.At + holdMargin})
	}
	return watches
}

func noRace(h *sim.History) *Violation {
	race := h.Race
	if race == nil {
		return nil
	}
	first, second := race.First, race.Second
	verb := map[bool]string{true: "written", false: "read"}
	again := "it"
	if second.Variable != first.Variable {
		again = "the same memory, as " + second.Variable + ","
	}
	return Violated("There is a data race on %s. It was %s at %s by %s, and %s was %s at %s by %s. No lock, channel or transaction came between the two.",
		first.Variable, verb[first.Writes], first.Place, first.By, again, verb[second.Writes], second.Place, second.By).At(race.Entry).in(first.Place)
}
