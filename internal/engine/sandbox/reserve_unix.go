//go:build unix

package sandbox

import (
	"math"
	"syscall"
)

// reserve returns zeroed memory from outside Go's heap. Inside it, each
// process would let as much garbage again pile up before the next collection.
func reserve(size int) (buf []byte, release func(), err error) {
	buf, err = syscall.Mmap(-1, 0, size, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	return buf, func() { _ = syscall.Munmap(buf) }, err // Munmap fails only for memory that Mmap did not return
}

// machineAllowsMemory reports whether the system would let a process have this many bytes.
func machineAllowsMemory(size int64) bool {
	_, release, err := reserve(int(min(size, math.MaxInt)))
	if err == nil {
		release()
	}
	return err == nil
}

// machineAllowsFile reports whether the system would let a process write a file of this many bytes.
func machineAllowsFile(size int64) bool {
	var limit syscall.Rlimit
	return syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit) == nil && uint64(limit.Cur) >= uint64(size) //nolint:unconvert // its type differs between systems
}
