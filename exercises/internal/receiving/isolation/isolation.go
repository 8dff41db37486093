// Package isolation is the exercise on transactions that run side by side.
package isolation

import (
	"embed"
	"slices"
	"strconv"
	"strings"
	"time"

	"hookdojo/checker"
	"hookdojo/exercises/internal/receiving/atomic"
	"hookdojo/exercises/internal/shared/kit"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

//go:embed *.md starter solution
var files embed.FS

const numberHeader = "Invoice-Number"

// Spec defines the exercise.
func Spec() kit.Spec {
	duplicates := atomic.DuplicatesSideBySide()
	suite := kit.Extend(atomic.Spec(), "isolation", checks(duplicates))
	suite.Advice = kit.Without(suite.Advice, duplicates.ID) // here it is graded
	suite.Prepare = func(s *checker.Script) { s.ErrorsAbort = true }
	suite.Diagnoses = append(slices.Clip(suite.Diagnoses), wentOnAfterAnError)
	suite.Lab.Rules = []checker.Rule{numbersAreGiven}
	suite.Lab.Overall = []checker.Rule{numbersAreUnique}
	return kit.Spec{Title: "Stay right when transactions overlap", Lesson: "concurrency", Files: files, Suite: suite}
}

func checks(duplicates checker.Check) []checker.Check {
	numbered := []checker.Rule{numbersAreGiven, numbersAreUnique}
	twoAtOnce := func(s *checker.Script) { s.DeliverOverlapping(s.Payment(), s.Payment()) }
	first := kit.SideBySide("isolation/first-number", "The first two payments get different numbers, although their transactions overlap.", twoAtOnce)
	next := kit.SideBySide("isolation/next-number", "Two later payments get different numbers, although their transactions overlap.", func(s *checker.Script) {
		s.Deliver(s.Payment())
		s.Wait(time.Minute)
		s.Do(sim.Arm{})
		twoAtOnce(s)
	})
	graded := []checker.Check{duplicates, first, next}
	for i := range graded {
		graded[i].Also = numbered
	}
	graded[0].Generated = []checker.Generator{{Write: crowd, Samples: 2, Also: numbered}}
	return append([]checker.Check{{
		ID:     "invoice/numbered",
		Guard:  true,
		Rule:   "Each payment's 2xx has an Invoice-Number of its own, the same for every copy, across restarts and faults.",
		Why:    "Two invoices with one number cannot be told apart in the books, and one payment with two looks like two sales.",
		Lesson: "concurrency#read-committed",
		Scenario: func(s *checker.Script) {
			payment := s.Payment()
			s.Deliver(payment, s.Payment())
			s.Restart()
			s.Deliver(payment, s.Payment())
		},
		Search: []checker.Variation{checker.WhileServing(checker.AtEveryStep(sim.CrashAfter, sim.Fail))},
		Also:   numbered,
	}}, graded...)
}

func crowd(s *checker.Script) {
	s.Replicas = 2
	s.ReadCommitted = true
	s.DeliverAtOnce(checker.Shuffled(s, slices.Repeat(s.Payments(4), 2))...)
}

func acceptedPayments(h *sim.History) []*sim.Attempt {
	return slices.DeleteFunc(slices.Clone(h.Attempts), func(a *sim.Attempt) bool { return !a.OK() || a.Event.Cents == 0 || !a.Delivery.Genuine() })
}

func numbersAreGiven(h *sim.History) *checker.Violation {
	given := map[*sim.Event]string{}
	for _, a := range acceptedPayments(h) {
		number := a.Header.Get(numberHeader)
		if n, err := strconv.ParseInt(number, 10, 64); err != nil || n < 1 {
			return checker.Violated("The 2xx for %s has the %s %q. It should be a whole number from 1 up.", a.Event.ID, numberHeader, words.Clip(number, 40)).At(a.Entry)
		}
		if earlier, ok := given[a.Event]; ok && earlier != number {
			return checker.Violated("Event %s was given the invoice number %s, and also %s.", a.Event.ID, earlier, number).At(a.Entry)
		}
		given[a.Event] = number
	}
	return nil
}

func numbersAreUnique(h *sim.History) *checker.Violation {
	holders := map[string]*sim.Attempt{}
	for _, a := range acceptedPayments(h) {
		number := a.Header.Get(numberHeader)
		if other := holders[number]; other != nil && other.Event != a.Event {
			return checker.Violated("Events %s and %s were both given the invoice number %s.", other.Event.ID, a.Event.ID, words.Clip(number, 40)).At(max(a.Entry, other.Entry)).Under(checker.Explanation{
				Rule: "No two payments get the same invoice number.",
				Why: "Both worked it out before either had committed. A lock helps only if both wait for the same one, and read after they have it. " +
					"FOR UPDATE locks nothing where there is no row yet, and after a wait it does not see a row that was added.",
				Lesson: "concurrency#row-locks",
			})
		}
		holders[number] = a
	}
	return nil
}

func wentOnAfterAnError(e checker.Evidence) *checker.Cause {
	i := slices.IndexFunc(e.Entries, func(entry sim.Entry) bool { return strings.Contains(entry.Detail, "transaction is aborted") })
	if i < 0 {
		return nil
	}
	return checker.Explanation{
		Rule:   "After a failed statement, a transaction is rolled back.",
		Why:    "Postgres refuses all else, so every copy of that event fails in the same way. ON CONFLICT DO NOTHING is no error, and leaves the transaction usable.",
		Lesson: "idempotency#sqlite-and-postgres",
	}.Because("A unique violation aborted the transaction, and your code went on using it.").At(i)
}
