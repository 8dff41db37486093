//go:build !unix

package sandbox

import "runtime/debug"

// reserve returns zeroed memory, after giving back that of any large process that has ended.
func reserve(size int) (buf []byte, release func(), err error) {
	debug.FreeOSMemory()
	return make([]byte, size), func() {}, nil
}

// A build has no limits of ours here, so any that it meets are the machine's.

func machineAllowsMemory(int64) bool { return false }
func machineAllowsFile(int64) bool   { return false }
