//go:build !unix

package sandbox

import "os/exec"

// killWithChildren leaves the default, which ends only the go command: a
// compiler that it has started runs on until its one package is done.
func killWithChildren(*exec.Cmd) {}
