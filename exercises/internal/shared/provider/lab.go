package provider

import "hookdojo/checker"

// Lab lets a person send this provider's events by hand, under these further rules.
func (p Provider) Lab(rules ...checker.Rule) checker.Lab {
	return checker.Lab{Earning: p.Earning, Other: p.Other, Rules: rules}
}
