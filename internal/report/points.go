package report

import (
	"math"
	"strconv"

	"hookdojo/checker"
)

// points counts hundredths of a point, so that rows add up exactly.
type points int64

const onePoint points = 100

func (p points) float() float64 { return float64(p) / float64(onePoint) }

func (p points) String() string { return strconv.FormatFloat(p.float(), 'f', -1, 64) }

// A tally is the points earned out of those on offer.
type tally struct{ Earned, Worth points }

func (t tally) String() string { return t.Earned.String() + "/" + t.Worth.String() }

func (t tally) plus(other tally) tally { return tally{t.Earned + other.Earned, t.Worth + other.Worth} }

// Percent is the same in every format. It is 100.0 only for full marks.
func (t tally) Percent() string {
	percent := 100 * float64(t.Earned) / float64(max(t.Worth, 1))
	if t.Earned < t.Worth {
		percent = min(percent, 99.9)
	}
	return strconv.FormatFloat(percent, 'f', 1, 64)
}

func (w Weighted) worth() points { return points(math.Round(w.Weight * float64(onePoint))) }

func (c Class) tally(result checker.Result) tally { return c.tallyIn(result, 1) }

// tallyIn scales an exercise's score to its weight, which by default is its max
// score, and rounds to a multiple of unit.
func (c Class) tallyIn(result checker.Result, unit points) tally {
	worth := points(result.MaxScore) * onePoint
	for _, exercise := range c.Exercises {
		if exercise.Name == result.Name {
			worth = exercise.worth()
		}
	}
	units := (worth + unit - 1) / unit
	if result.MaxScore <= 0 || units <= 0 {
		return tally{Worth: units * unit}
	}
	score := points(result.Score)
	most := points(result.MaxScore)
	earned := (2*units*score + most) / (2 * most)
	if score < most {
		earned = min(earned, units-1) // rounding never gives full marks
	}
	return tally{Earned: earned * unit, Worth: units * unit}
}

func (c Class) total(s Submission) (total tally) {
	for _, result := range s.Report.Exercises {
		total = total.plus(c.tally(result))
	}
	return total
}

// Worth is the most points that a submission can earn.
func (c Class) Worth() float64 {
	var worth points
	for _, exercise := range c.Exercises {
		worth += exercise.worth()
	}
	return worth.float()
}

// Grade returns a submission's points, scaled to a gradebook's column if outOf is above 0.
func (c Class) Grade(s Submission, outOf float64) string {
	total := c.total(s)
	most := points(math.Round(outOf * float64(onePoint)))
	if most <= 0 || total.Worth == 0 {
		return total.Earned.String()
	}
	earned := points(math.Round(float64(total.Earned) * float64(most) / float64(total.Worth)))
	if total.Earned < total.Worth {
		earned = min(earned, most-1)
	}
	return earned.String()
}
