package checker

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"hookdojo/internal/engine/sim"
)

// The bounds that a [Point] sets, in percent.
const (
	mostIfMissed = 20
	leastIfMet   = 60
)

// A Point is what an exercise is about, at its plainest. It is tried only on work
// that has failed a check, and no [Detail] counts against it.
type Point struct {
	Text     string // completes "the point of the exercise, which is that"
	Scenario func(*Script)
	Search   []Variation
	Also     []Rule
	// Whole tells that the exercise has no other part, so that work which meets the point has done most of it.
	Whole bool
}

// playOrdinary plays the first check's scenario, without the events that call for nothing.
func (g *grading) playOrdinary(ctx context.Context, seed uint64) (*sim.History, error) {
	script := g.suite.NewScript(seed, g.hosts[0].ID, 0)
	g.hosts[0].Scenario(script)
	forgive(script)
	plan := script.Plan()
	plan.Steps = slices.DeleteFunc(plan.Steps, func(step sim.Step) bool {
		delivery, ok := step.(sim.Delivery)
		return ok && delivery.Event.Cents == 0 && delivery.Event.Batch == nil
	})
	return sim.Run(ctx, g.program, plan)
}

// A standing is all that the score of failed work depends on.
type standing struct {
	passed, most int
	slipped      int    // checks that fail only by a detail
	sameRace     int    // checks that fail by a race which an earlier one has found
	guard        string // a failed one that no earning check has already paid for
	idle         bool   // an ordinary event has no effect
	met, missed  bool   // the point; neither, if there is none or it cannot be told
}

// award gives failed work its partial credit.
func (g *grading) award(ctx context.Context, result *Result) error {
	s := standing{passed: result.Score, most: result.MaxScore}
	var paidFor []string
	for _, outcome := range g.outcomes {
		if mistake, failed := g.slips[outcome.ID]; failed && !outcome.Guard && outcome.Failure != nil {
			if mistake.race && slices.Contains(paidFor, mistake.kind) {
				s.sameRace++
			}
			paidFor = append(paidFor, mistake.kind)
			if g.onlyDetails[outcome.ID] {
				s.slipped++
			}
		}
	}
	if i := slices.IndexFunc(g.outcomes, func(o Outcome) bool {
		return o.Guard && o.Failure != nil && !slices.Contains(paidFor, g.slips[o.ID].kind)
	}); i >= 0 {
		s.guard = g.outcomes[i].ID
	}
	if g.outcomes[0].Status == Failed {
		h, err := g.playOrdinary(ctx, g.opts.Seed)
		if err != nil {
			return err
		}
		s.idle = len(h.Credits)+len(h.Outbound) == 0
	}
	point := g.suite.Point
	if point.Scenario != nil && !s.idle {
		breach, err := g.breachOfSubstance(ctx, Check{ID: "point", Scenario: point.Scenario, Search: point.Search, Also: point.Also}, g.opts.Seed)
		if err != nil {
			return err
		}
		s.met = breach == nil
		s.missed = breach != nil && !breach.runaway // a loop costs only the checks that reach it
	}
	result.Score, result.Message = s.score(point)
	return nil
}

// score also says why it is not simply the number of checks that passed, if it is not.
func (s standing) score(point Point) (score int, why string) {
	var reasons []string
	score = s.passed
	if s.slipped > 1 && !s.missed {
		score += s.slipped - 1
		reasons = append(reasons, fmt.Sprintf("%d checks fail only by a detail, such as a status or a narrow delay, and count as one.", s.slipped))
	}
	if s.sameRace > 0 && s.passed > 0 { // a race in every check may hide others
		score += s.sameRace
		reasons = append(reasons, "Checks that fail by the same data race count as one.")
	}
	if s.guard != "" && score > 0 {
		score--
		reasons = append(reasons, fmt.Sprintf("A guard fails, %s, which counts as one failed check.", s.guard))
	}
	ceiling := s.most * mostIfMissed / 100
	floor := min((s.most*leastIfMet+99)/100, s.most-1)
	switch {
	case s.idle && s.passed > 0:
		return 0, "No point counts until an ordinary event has its effect."
	case s.idle:
		return 0, ""
	case s.missed && score > ceiling:
		return ceiling, fmt.Sprintf("At most %d%% counts while the work misses the point of the exercise, which is that %s.", mostIfMissed, point.Text)
	case s.met && point.Whole && score < floor:
		return floor, fmt.Sprintf("At least %d%% counts, since the work meets the point of the exercise, which is that %s.", leastIfMet, point.Text)
	}
	return score, strings.Join(reasons, " ")
}
