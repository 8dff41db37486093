// Package cputime reads the clock that limits should use, because it does not
// run faster on a loaded machine.
package cputime

import "time"

// Used returns the CPU time of this process so far, on all its threads and
// without its children. It is zero if the system does not say.
func Used() time.Duration { return used() }
