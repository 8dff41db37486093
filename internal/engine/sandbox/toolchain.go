package sandbox

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

const installGo = "Install Go " + GoVersion + " or newer from https://go.dev/dl/ and make sure that `go version` shows it. Lessons and quizzes work without it."

// A toolchain is the Go that builds the learner's code.
type toolchain struct {
	version string // such as "go1.26.8"
	choice  string // the GOTOOLCHAIN that selects it, with no download
}

func offline() []string {
	return []string{"GOPROXY=off", "GONOPROXY=none", "GONOSUMDB=*", "GOVCS=*:off"}
}

// goCommand runs the go command without the network.
func goCommand(ctx context.Context, dir string, args ...string) *exec.Cmd {
	return wasmCommand(ctx, dir, "go", args...)
}

// wasmCommand runs the go command, or one of its tools, with the settings of every build.
func wasmCommand(ctx context.Context, dir, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir = dir
	cmd.WaitDelay = time.Second
	// An empty variable would let in what `go env -w` has stored, so a comma stands for "none".
	cmd.Env = append(cmd.Environ(),
		"GOOS=wasip1", "GOARCH=wasm", "CGO_ENABLED=0", "GO111MODULE=on", "GOWORK=off", "GOFLAGS=-mod=mod",
		"GOEXPERIMENT=,", "GOWASM=,", "GOFIPS140=off")
	cmd.Env = append(cmd.Env, offline()...)
	// Graders often run with no home folder, and Go then has nowhere to cache.
	homeless := filepath.Join(os.TempDir(), fmt.Sprint("hookdojo-", os.Getuid()))
	if _, err := os.UserCacheDir(); os.Getenv("GOCACHE") == "off" || err != nil && os.Getenv("GOCACHE") == "" {
		cmd.Env = append(cmd.Env, "GOCACHE="+filepath.Join(homeless, "go-build"))
	}
	if _, err := os.UserHomeDir(); err != nil && os.Getenv("GOPATH") == "" {
		cmd.Env = append(cmd.Env, "GOPATH="+filepath.Join(homeless, "go"))
	}
	killWithChildren(cmd)
	return cmd
}

// CheckGo returns the version of the usual go command, or an error that says what to install.
func CheckGo(ctx context.Context) (string, error) {
	found, err := findToolchain(ctx, "", "")
	return found.version, err
}

// findToolchain returns the Go that the go command picks for a module with
// these go and toolchain lines, if that is on the machine, and else the one on PATH.
func findToolchain(ctx context.Context, goLine, toolchainLine string) (toolchain, error) {
	if _, err := exec.LookPath("go"); err != nil {
		return toolchain{}, fmt.Errorf("checking an exercise needs Go, and there is no `go` command on PATH. %s", installGo)
	}
	// The root of the file system is outside every module.
	anywhere := filepath.VolumeName(os.TempDir()) + string(filepath.Separator)
	found, err := askGo(ctx, anywhere, "")
	if err != nil {
		found, err = askGo(ctx, anywhere, "local")
	}
	if err != nil {
		return toolchain{}, err
	}
	if version.Compare("go"+goLine, found.version) > 0 || version.Compare(toolchainLine, found.version) > 0 {
		if newer, err := askGoFor(ctx, goLine, toolchainLine); err == nil {
			found = newer
		}
	}
	if version.Compare(found.version, "go"+GoVersion) < 0 {
		return toolchain{}, fmt.Errorf("the `go` command on PATH is %s, which is too old. %s", found.version, installGo)
	}
	return found, ctx.Err()
}

func askGoFor(ctx context.Context, goLine, toolchainLine string) (toolchain, error) {
	dir, err := os.MkdirTemp("", "hookdojo-build-")
	if err != nil {
		return toolchain{}, err
	}
	defer os.RemoveAll(dir)
	text := fmt.Sprintf("module any\ngo %s\ntoolchain %s\n", goLine, cmp.Or(toolchainLine, "go"+goLine))
	if err := os.WriteFile(filepath.Join(dir, "go.mod"), []byte(text), 0o600); err != nil {
		return toolchain{}, err
	}
	return askGo(ctx, dir, "")
}

// askGo runs `go version` in dir. An empty choice leaves GOTOOLCHAIN as the user has it.
func askGo(ctx context.Context, dir, choice string) (toolchain, error) {
	cmd := goCommand(ctx, dir, "version")
	if choice != "" {
		cmd.Env = append(cmd.Env, "GOTOOLCHAIN="+choice)
	}
	out, err := cmd.CombinedOutput()
	if ctx.Err() != nil {
		return toolchain{}, ctx.Err()
	}
	if match := versionAnswer.FindSubmatch(out); err == nil && match != nil {
		return toolchain{version: string(match[1]), choice: cmp.Or(choice, exactly(string(match[1]), match[2]))}, nil
	}
	if err != nil && len(out) == 0 {
		return toolchain{}, fmt.Errorf("the go command cannot be run: %w", err)
	}
	said, _, _ := strings.Cut(strings.TrimSpace(string(out)), "\n")
	if outOfMemory.Match(out) {
		return toolchain{}, Shortage(errors.New(said))
	}
	return toolchain{}, fmt.Errorf("`go version` answered %q, which is not a working Go. %s", said, installGo)
}

// versionAnswer matches the release, and then whatever a custom build of Go adds to it.
var versionAnswer = regexp.MustCompile(`go version (?:devel )?(go1\.\d+(?:\.\d+|rc\d+|beta\d+)?)(\S*)`)

// exactly returns the GOTOOLCHAIN for a release. A custom build can only be the one on PATH.
func exactly(release string, suffix []byte) string {
	if len(suffix) > 0 {
		return "local"
	}
	return release
}
