//go:build unix

package sandbox

import "syscall"

// reserve returns zeroed memory from outside Go's heap. Inside it, each
// process would let as much garbage again pile up before the next collection.
func reserve(size int) (buf []byte, release func()) {
	buf, err := syscall.Mmap(-1, 0, size, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil {
		return make([]byte, size), func() {}
	}
	return buf, func() { _ = syscall.Munmap(buf) } // it fails only for memory that Mmap did not return
}
