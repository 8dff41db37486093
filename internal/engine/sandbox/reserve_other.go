//go:build !unix

package sandbox

import "runtime/debug"

// reserve returns zeroed memory, after giving back that of any large process that has ended.
func reserve(size int) (buf []byte, release func()) {
	debug.FreeOSMemory()
	return make([]byte, size), func() {}
}
