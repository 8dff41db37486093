package report

import "fmt"

// Compiling says, in one line, why a build is slow when it has libraries to compile.
func Compiling(libraries int) string {
	return fmt.Sprintf("Compiling libraries for the sandbox, only this once: package %d…", libraries)
}
