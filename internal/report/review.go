package report

import "hookdojo/internal/base/words"

// ReviewOutlook says how many questions are due, or else in how many days one will be.
func ReviewOutlook(due, next int) string {
	switch {
	case due > 0:
		return words.Count(due, "question") + " still due."
	case next == 1:
		return "Nothing is due. The next review is tomorrow."
	case next > 1:
		return "Nothing is due. The next review is in " + words.Count(next, "day") + "."
	}
	return "Nothing is due. Questions that you miss in a quiz come back here."
}
