package similar

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// These keep the work in proportion to the size of the class.
const (
	neighbours    = 4 // on each side, among the works that have a phrase
	maxCandidates = 5 // that one work is compared with in full
	maxClassmates = 3 // that are named for it
)

// A Match is a work that is much like another.
type Match struct {
	own, other *Work
	percent    int
}

// Find returns the matches of each author: with the solution, and then with the most alike of the classmates.
func Find(works []Work, solution Work) map[string][]Match {
	classmates := make([][]Match, len(works))
	for _, pair := range candidates(works) {
		a, b := &works[pair[0]], &works[pair[1]]
		if percent, alike := compare(a, b); alike {
			classmates[pair[0]] = append(classmates[pair[0]], Match{a, b, percent})
			classmates[pair[1]] = append(classmates[pair[1]], Match{b, a, percent})
		}
	}
	matches := map[string][]Match{}
	for i := range works {
		own := &works[i]
		if percent, alike := compare(own, &solution); alike {
			matches[own.author] = []Match{{own, &solution, percent}}
		}
		slices.SortStableFunc(classmates[i], func(a, b Match) int { return b.percent - a.percent })
		matches[own.author] = append(matches[own.author], classmates[i][:min(len(classmates[i]), maxClassmates)]...)
	}
	return matches
}

// candidates returns the pairs that are worth comparing, in order. Each phrase votes for a few of the works that have it, and a rare one counts for more.
func candidates(works []Work) [][2]int {
	holders := map[phrase][]int{}
	for i, w := range works {
		for p := range w.phrases {
			holders[p] = append(holders[p], i)
		}
	}
	var pairs [][2]int
	for i, w := range works {
		votes := map[int]int{}
		for p := range w.phrases {
			all := holders[p]
			at, _ := slices.BinarySearch(all, i)
			for _, j := range all[max(at-neighbours, 0):min(at+neighbours+1, len(all))] {
				if works[j].team != w.team {
					votes[j] += 1 + len(works)/len(all)
				}
			}
		}
		best := slices.SortedFunc(maps.Keys(votes), func(a, b int) int { return cmp.Or(votes[b]-votes[a], a-b) })
		for _, j := range best[:min(len(best), maxCandidates)] {
			pairs = append(pairs, [2]int{min(i, j), max(i, j)})
		}
	}
	slices.SortFunc(pairs, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	return slices.Compact(pairs)
}

// compare returns the share of the smaller work that is in the other too, so that padding hides nothing.
func compare(a, b *Work) (percent int, alike bool) {
	shared, commentWords := 0, 0
	for p := range a.phrases {
		if _, ok := b.phrases[p]; ok {
			shared++
		}
	}
	for comment := range a.comments {
		if b.comments[comment] {
			commentWords += strings.Count(comment, " ")
		}
	}
	percent = 100 * shared / max(min(len(a.phrases), len(b.phrases)), 1)
	return percent, isBeyondChance(percent, shared, commentWords)
}

// isBeyondChance asks for more the less code there is, since honest answers to a small exercise coincide.
func isBeyondChance(percent, phrases, commentWords int) bool {
	mostOfMuch := percent >= 60 && phrases >= 100
	nearlyAllOfSome := percent >= 85 && phrases >= 70
	wordForWord := percent >= 70 && commentWords >= 12
	return mostOfMuch || nearlyAllOfSome || wordForWord
}
