package kit

import (
	"slices"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
)

// RestsWhenIdle is the advice against a worker that polls without a pause.
func RestsWhenIdle() checker.Check {
	const watched, most = 2 * time.Second, 1000
	const mostOfAPI = 12 // which takes about a tenth of a second to answer
	return checker.Check{
		ID:     "idle/busy-polling",
		Rule:   "With nothing to do, the code rests between its calls.",
		Why:    "A loop that asks again at once keeps a core and the database busy all day, and slows the real work that it is waiting for.",
		Lesson: "async#store-acknowledge-work",
		Scenario: func(s *checker.Script) {
			s.Careful = true
			s.Grace = watched
		},
		Also: []checker.Rule{func(h *sim.History) *checker.Violation {
			var calls []int
			for i, e := range h.Entries {
				if e.Kind == sim.CallEntry && !e.Startup && e.At <= min(h.Due, 2*watched) {
					calls = append(calls, i)
				}
			}
			ofAPI := slices.DeleteFunc(slices.Clone(calls), func(i int) bool { return h.Entries[i].Service != sim.ProviderAPI })
			if len(ofAPI) > mostOfAPI {
				calls = ofAPI
			} else if len(calls) <= most {
				return nil
			}
			return checker.Violated("With no work at all, your code made %d calls in %s, such as %s. Sleep, or wait on a channel, when a poll finds nothing.",
				len(calls), words.Span(watched), h.Entries[calls[len(calls)-1]].Text).At(calls[0])
		}},
	}
}

// ClosesRows is the advice against a leak of connections. Its scenario must do at least a dozen jobs, one at a time.
func ClosesRows(scenario func(*checker.Script)) checker.Check {
	return checker.Check{
		ID:       "sql/rows-left-open",
		Rule:     "The rows of every query are closed, or read to their end.",
		Why:      "Open rows keep their connection. With a limit on connections the process soon hangs, and without one the database refuses it.",
		Lesson:   "async#traps",
		Scenario: scenario,
		Also: []checker.Rule{func(h *sim.History) *checker.Violation {
			if h.LeakyQuery == "" {
				return nil
			}
			return checker.Violated("The rows of a query (%s) were left open again and again, and each leaks a connection. Defer rows.Close.", h.LeakyQuery)
		}},
	}
}

// ReadsWholeBody is the advice against a decoder that stops after one value.
func ReadsWholeBody(lesson string, scenario func(*checker.Script)) checker.Check {
	return checker.Check{
		ID:       "json/trailing-text",
		Rule:     "A body with more after its JSON gets a 4xx.",
		Why:      "A json.Decoder stops after one value, so it takes two events run together for the first alone. json.Unmarshal looks at the whole body.",
		Lesson:   lesson,
		Scenario: scenario,
	}
}
