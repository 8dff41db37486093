package checker

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

// A Variation derives more plans from one that has been run.
type Variation func(sim.Plan, *sim.History) []sim.Plan

// AtEveryStep strikes each step of a run with each kind of fault, one at a time.
// A crash is tried only around steps that change something for good: anywhere
// else, inside a transaction too, it leaves the same state as at the nearest of those.
func AtEveryStep(kinds ...sim.FaultKind) Variation {
	return func(plan sim.Plan, h *sim.History) []sim.Plan {
		var plans []sim.Plan
		for _, fault := range possibleFaults(h, kinds) {
			plans = append(plans, withFault(plan, fault))
		}
		return plans
	}
}

// WhileServing keeps a variation from striking the first start, for a check
// that would otherwise search the same start-up as another.
func WhileServing(vary Variation) Variation {
	return func(plan sim.Plan, h *sim.History) []sim.Plan {
		served := *h
		for served.Struck < len(h.Points) && h.Points[served.Struck].Startup {
			served.Struck++
		}
		return vary(plan, &served)
	}
}

// Around keeps a variation to the few steps on each side of the first statement that mentions table.
func Around(table string, vary Variation) Variation {
	const reach = 3
	return func(plan sim.Plan, h *sim.History) []sim.Plan {
		i := slices.IndexFunc(h.Points, func(p sim.Point) bool { return !p.Startup && p.Changed && strings.Contains(p.Site, table) })
		if i < 0 {
			return nil
		}
		near := *h
		near.Struck = max(i-reach, h.Struck)
		near.Points = h.Points[:min(i+reach+1, len(h.Points))]
		return vary(plan, &near)
	}
}

// AtRandom adds one fault of any kind, later than those that the plan has.
func AtRandom(plan sim.Plan, h *sim.History) []sim.Plan {
	return OneOf(sim.CrashBefore, sim.CrashAfter, sim.Fail, sim.LoseReply, sim.StallThenFail)(plan, h)
}

// OneOf is [AtRandom] for only these kinds of fault.
func OneOf(kinds ...sim.FaultKind) Variation {
	return func(plan sim.Plan, h *sim.History) []sim.Plan {
		faults := possibleFaults(h, kinds)
		if len(faults) == 0 {
			return nil
		}
		// Drawing from the first half leaves room for the next fault.
		random := rand.New(rand.NewPCG(plan.Seed, uint64(len(plan.Faults))))
		return []sim.Plan{withFault(plan, faults[random.IntN((len(faults)+1)/2)])}
	}
}

// AgainAndAgain has each kind of database call fail this many times in one run, one
// kind at a time. It finds the worker or slot that is lost with every failure.
func AgainAndAgain(times int) Variation {
	return func(plan sim.Plan, h *sim.History) []sim.Plan {
		var plans []sim.Plan
		tried := map[string]bool{}
		for _, point := range h.Points[min(h.Struck, len(h.Points)):] {
			if point.Service == sim.Database && point.CanSuffer(sim.Fail) && !point.Startup && !tried[point.Site] {
				tried[point.Site] = true
				fault := sim.Fail.At(point)
				fault.Again = times - 1
				plans = append(plans, withFault(plan, fault))
			}
		}
		return plans
	}
}

// CrashLoop kills the process this many times in a row, each time just before it calls service.
func CrashLoop(service sim.Service, times int) Variation {
	return func(plan sim.Plan, h *sim.History) []sim.Plan {
		plans := AtFirstCall(service, sim.CrashBefore)(plan, h)
		for i := range plans {
			fault := plans[i].Faults[len(plan.Faults)]
			for range times - 1 {
				fault.Skip++
				plans[i] = withFault(plans[i], fault)
			}
		}
		return plans
	}
}

// AtFirstCall strikes the first call to service with each kind of fault, one at a time.
func AtFirstCall(service sim.Service, kinds ...sim.FaultKind) Variation {
	return func(plan sim.Plan, h *sim.History) []sim.Plan {
		var plans []sim.Plan
		if i := slices.IndexFunc(h.Points, func(p sim.Point) bool { return p.Service == service }); i >= 0 {
			for _, kind := range kinds {
				plans = append(plans, withFault(plan, kind.At(h.Points[i])))
			}
		}
		return plans
	}
}

// WithOtherRandomness plays a plan again at the same times, with other
// randomness in its processes. Each such run has the first as its Setup.Twin.
func WithOtherRandomness(plan sim.Plan, h *sim.History) []sim.Plan {
	plans := make([]sim.Plan, 3)
	for i := range plans {
		plan.RuntimeSeed++
		plan.Twin = h
		plans[i] = plan
	}
	return plans
}

func withFault(plan sim.Plan, fault sim.Fault) sim.Plan {
	plan.Faults = append(slices.Clone(plan.Faults), fault)
	return plan
}

// possibleFaults lists the faults that could follow the last one that struck.
// A call or transaction that keeps coming with the same sort of result, as a
// worker's poll does, is struck only the first few times.
func possibleFaults(h *sim.History, kinds []sim.FaultKind) []sim.Fault {
	const maxAlike, maxIdleAlike, maxFaults = 3, 2, 400
	shapes := map[int]string{}
	busy := map[int]bool{}
	for _, p := range h.Points {
		shapes[p.Unit] = words.Clip(shapes[p.Unit]+fmt.Sprint(p.Site, p.Changed, p.Empty), 10_000)
		busy[p.Unit] = busy[p.Unit] || p.Changed || !p.Empty
	}
	if slices.Contains(kinds, sim.Fail) { // a query can also fail while its rows are read
		kinds = append(slices.Clone(kinds), sim.FailAtFirstRow, sim.FailAtLaterRow)
	}
	seen := map[[2]string]int{}
	var faults []sim.Fault
	for _, point := range h.Points[min(h.Struck, len(h.Points)):] {
		alike := [2]string{shapes[point.Unit], point.Site}
		limit := maxIdleAlike
		if busy[point.Unit] {
			limit = maxAlike
		}
		seen[alike]++
		if seen[alike] > limit || len(faults) >= maxFaults {
			continue
		}
		for _, kind := range kinds {
			crash := kind == sim.CrashBefore || kind == sim.CrashAfter
			// Holding up a poll that finds nothing only makes it late.
			pointless := kind == sim.Stall && point.Background && !busy[point.Unit]
			if point.CanSuffer(kind) && !pointless && (point.Changed && !point.Pending || !crash) {
				faults = append(faults, kind.At(point))
			}
		}
	}
	return faults
}

// InEveryOrder sends the plan's events in every order.
func InEveryOrder(plan sim.Plan, _ *sim.History) []sim.Plan {
	var slots []int
	for i, step := range plan.Steps {
		if _, ok := step.(sim.Delivery); ok {
			slots = append(slots, i)
		}
	}
	var plans []sim.Plan
	for _, order := range permutations(slots) {
		reordered := plan
		reordered.Steps = slices.Clone(plan.Steps)
		for i, from := range order {
			delivery := plan.Steps[slots[i]].(sim.Delivery)
			delivery.Event = plan.Steps[from].(sim.Delivery).Event
			reordered.Steps[slots[i]] = delivery
		}
		plans = append(plans, reordered)
	}
	return plans
}

// permutations returns every order of items.
func permutations(items []int) [][]int {
	if len(items) == 0 {
		return [][]int{nil}
	}
	var all [][]int
	for i, first := range items {
		for _, rest := range permutations(slices.Concat(items[:i], items[i+1:])) {
			all = append(all, append([]int{first}, rest...))
		}
	}
	return all
}
