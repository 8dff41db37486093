package watch

import "hookdojo/internal/engine/guest/wire"

// Turn counts one turn of a loop. Now and then it tells the simulation, which can then say which loop never ends.
func Turn(count *int64, site string) {
	const fewest = 64
	*count++
	if *count >= fewest && *count&(*count-1) == 0 {
		reportLoop(*count, site)
	}
}

func reportLoop(count int64, site string) {
	if link.Send != nil {
		link.Send(wire.New(wire.Looping, 0, site, count))
	}
}
