package workspace

import (
	"testing"

	"hookdojo/checker"
)

func TestARerunNamesOnlyTheLastWorkspace(t *testing.T) {
	const command = "hookdojo check ack --only ack/method --seed 1"
	stored := checker.Result{Checks: []checker.Outcome{{}, {Failure: &checker.Failure{Reproduce: command}}}}
	shown := RerunIn("my scratch", RerunIn("dojo", stored))
	if got, want := shown.Checks[1].Failure.Reproduce, command+` --dir "my scratch"`; got != want {
		t.Errorf("the command is %q, want %q", got, want)
	}
	if got := stored.Checks[1].Failure.Reproduce; got != command {
		t.Errorf("the stored command became %q", got)
	}
}
