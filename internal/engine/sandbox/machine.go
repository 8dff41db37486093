package sandbox

import (
	"errors"
	"fmt"
	"syscall"
)

// A MachineError says that the machine could not run the code. It is no verdict on the code.
type MachineError struct{ Err error }

func (e *MachineError) Error() string { return e.Err.Error() }
func (e *MachineError) Unwrap() error { return e.Err }

// Shortage explains that the system refused a request for memory.
func Shortage(refusal error) *MachineError {
	return &MachineError{fmt.Errorf("the system gave the grader too little memory (%w). That is no fault of the code: free some, or raise any limit that ulimit -v or -d has set, and try again", refusal)}
}

// recoverShortage turns a panic over refused memory into *err. Those who map memory for wazero have no other way to fail.
func recoverShortage(err *error) {
	reason := recover()
	if reason == nil {
		return
	}
	refusal, _ := reason.(error)
	if fault, ok := errors.AsType[*MachineError](refusal); ok {
		*err = fault
	} else if errno, ok := errors.AsType[syscall.Errno](refusal); ok {
		*err = Shortage(errno)
	} else {
		panic(reason)
	}
}
