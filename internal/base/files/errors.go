package files

import (
	"errors"
	"io/fs"
	"syscall"
)

// Cause drops the path from a file error. It may be absolute, or a secret given to the wrong flag.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// IsMachineFault reports whether a file could not be read for a reason that
// says nothing about it: the system denied it, or ran short, or its disk failed.
func IsMachineFault(err error) bool {
	errno, fromSystem := errors.AsType[syscall.Errno](err)
	if !fromSystem {
		return errors.Is(err, fs.ErrPermission)
	}
	switch errno {
	case syscall.ENOTDIR, syscall.EISDIR, syscall.ELOOP, syscall.ENAMETOOLONG, syscall.EINVAL: // how the files are laid out
		return false
	}
	return !errors.Is(err, fs.ErrNotExist)
}
