package sandbox

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"time"

	"hookdojo/internal/engine/guest"
)

// buildLimits hold for each compiler and linker process of a build.
type buildLimits struct {
	cpu          time.Duration
	memory, file int64 // in bytes
}

func usualBuildLimits() buildLimits {
	return buildLimits{cpu: 2 * time.Minute, memory: 2 << 30, file: 256 << 20}
}

// buildTimeout is the last resort, and the only limit on a system with no
// ulimit. It is far more than an empty build cache needs on a loaded machine.
const buildTimeout = 15 * time.Minute

const shrinkTheCode = "Look for a huge constant, array or generic type."

// impose runs cmd through the shell, whose ulimit is the one way to limit a
// process before it starts others. A limit that the system refuses is left out.
func (l buildLimits) impose(cmd *exec.Cmd) {
	const shell = "/bin/sh"
	cmd.Env = append(cmd.Env, fmt.Sprint("GOMEMLIMIT=", l.memory*3/4))
	if _, err := os.Stat(shell); err != nil || runtime.GOOS == "windows" {
		return
	}
	script := fmt.Sprintf(`{ ulimit -c 0; ulimit -t %d; ulimit -d %d; ulimit -f %d; } 2>/dev/null; exec "$@"`,
		int(l.cpu.Seconds()), l.memory>>10, l.file/512)
	cmd.Args = append([]string{"sh", "-c", script, "sh", cmd.Path}, cmd.Args[1:]...)
	cmd.Path = shell
}

// These leave out lines that name a place in the source, which can quote anything.
var (
	outOfMemory  = regexp.MustCompile(`(?m)^(fatal error|runtime): .*(out of memory|cannot allocate memory|failed to reserve)`)
	inOwnPackage = regexp.MustCompile(`(?m)^(# )?` + guest.Module + `/`)
	killed       = regexp.MustCompile(`(?m)(compile|link)(\.exe)?: signal: (killed|CPU time limit exceeded|cputime limit exceeded)$`)
	fileTooBig   = regexp.MustCompile(`(?m): file too large$`)
)

// explain returns nil unless a limit, ours or the machine's, ended the build.
func (l buildLimits) explain(said string, state *os.ProcessState) error {
	const clockSlack = 10 // the kernel's clock for the limit and ours differ by up to a tenth
	switch {
	case outOfMemory.MatchString(said) && machineAllowsMemory(l.memory) && inOwnPackage.MatchString(said):
		return refuse("The build needs more than %d MiB of memory. %s", l.memory>>20, shrinkTheCode)
	case outOfMemory.MatchString(said):
		return Shortage(errors.New("the go command ran out of it"))
	case fileTooBig.MatchString(said) && machineAllowsFile(l.file):
		return refuse("The build writes a file of more than %d MiB. %s", l.file>>20, shrinkTheCode)
	case !killed.MatchString(said):
		return nil
	case inOwnPackage.MatchString(said) && state.UserTime()+state.SystemTime() >= l.cpu-l.cpu/clockSlack:
		return refuse("The build was stopped after %v of CPU time. %s", l.cpu, shrinkTheCode)
	}
	return errors.New("the system killed the compiler, most likely for lack of memory or by a limit on CPU time. Free some and try again")
}
