package ack

import (
	"slices"

	"hookdojo/checker"
	"hookdojo/exercises/internal/shared/kit"
	"hookdojo/exercises/internal/shared/provider"
)

// Advice is for the whole track. Copies is how often the task lets an event come.
func Advice(copies int) []checker.Check {
	return append(provider.Usual("").Advice(copies), checker.Check{
		ID:     "sql/injection",
		Rule:   "A quote in an id is data, and not SQL.",
		Why:    "Text that is pasted into a statement can end it and begin another. Pass every value as an argument, with a ? in its place.",
		Lesson: "payloads#traps",
		Scenario: func(s *checker.Script) {
			s.DeliverAs("for the order O'Neil-7", s.Payment(func(d checker.Draft) { d.Pay("O'Neil-7", d.Cents, "o'neil@mail.example") }), nil)
			s.DeliverAs("with a quote in its id", s.Payment(checker.WithID(s.Name("evt_'", 4))), nil)
		},
	}, kit.ReadsWholeBody("lifecycle#what-the-sender-sees", func(s *checker.Script) {
		broken(s, s.Payment(), "with text after its JSON", func(body []byte) []byte { return slices.Concat(body, []byte(" and more")) })
		broken(s, s.Payment(), "with a brace too many", func(body []byte) []byte { return slices.Concat(body, []byte("}")) })
	}))
}
