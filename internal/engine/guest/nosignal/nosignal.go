// Package signal stands in for os/signal in the learner's code. On wasip1 the
// real one spins for ever once it is asked to listen, and the simulation sends
// no signals anyway: a process is killed without warning.
package signal

import (
	"context"
	"os"
)

// Notify does nothing.
func Notify(chan<- os.Signal, ...os.Signal) {}

// NotifyContext returns a context that ends only with its parent or its stop function.
func NotifyContext(parent context.Context, _ ...os.Signal) (context.Context, context.CancelFunc) {
	return context.WithCancel(parent)
}

// Stop does nothing.
func Stop(chan<- os.Signal) {}

// Ignore does nothing.
func Ignore(...os.Signal) {}

// Ignored reports false.
func Ignored(os.Signal) bool { return false }

// Reset does nothing.
func Reset(...os.Signal) {}
