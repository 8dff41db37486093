package kit

import "hookdojo/checker"

// RaceID is the id of [RaceFree].
const RaceID = "race/none"

// RaceFree is the guard that every exercise has. Its scenario should take each path through the code at least twice.
func RaceFree(scenario func(*checker.Script)) checker.Check {
	return checker.Check{
		ID:       RaceID,
		Guard:    true,
		Rule:     "No two goroutines use the same memory, one of them writing, without a lock, a channel or the like between them.",
		Why:      "Each request has a goroutine of its own, and a real server runs them side by side. A map then crashes the whole process, and any other value goes wrong in silence.",
		Lesson:   "concurrency#data-races",
		Scenario: scenario,
		Races:    checker.InEveryScenario,
	}
}
