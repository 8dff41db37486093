package watch

import "time"

// preempts is set while goroutines give way wherever a real scheduler would expose
// a check and an act that are safe one by one, and not together.
var preempts bool

func giveWay() {
	if preempts {
		time.Sleep(time.Millisecond)
	}
}

func giveWayBefore(method string) {
	switch method {
	case "Lock", "RLock", "Store", "Swap", "CompareAndSwap", "Delete":
		giveWay()
	}
}

// Loaded marks a value that has just been loaded atomically, and may be stale by the time that it is used.
func Loaded[T any](v T) T {
	giveWay()
	return v
}
