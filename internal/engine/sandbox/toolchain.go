package sandbox

import (
	"context"
	"fmt"
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

const installGo = "Install Go " + GoVersion + " or newer from https://go.dev/dl/ and make sure that `go version` shows it. Lessons and quizzes work without it."

// goCommand runs the go command for wasip1, deaf to any setting of the user's
// that would change the binary, and without the network.
func goCommand(ctx context.Context, dir string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Dir = dir
	cmd.WaitDelay = time.Second
	cmd.Env = append(cmd.Environ(),
		"GOOS=wasip1", "GOARCH=wasm", "CGO_ENABLED=0", "GO111MODULE=on", "GOWORK=off", "GOFLAGS=-mod=mod",
		"GOTOOLCHAIN=local", "GOPROXY=off", "GONOPROXY=none", "GOSUMDB=off", "GOVCS=*:off", "GOEXPERIMENT=", "GOWASM=", "GOFIPS140=off")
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

// CheckGo returns the version of the go command on PATH, or an error that says
// what to install.
func CheckGo(ctx context.Context) (string, error) {
	if _, err := exec.LookPath("go"); err != nil {
		return "", fmt.Errorf("checking an exercise needs Go, and there is no `go` command on PATH. %s", installGo)
	}
	out, err := goCommand(ctx, os.TempDir(), "version").CombinedOutput()
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	for word := range strings.FieldsSeq(string(out)) {
		if err != nil || !version.IsValid(word) {
			continue
		}
		if version.Compare(word, "go"+GoVersion) < 0 {
			return "", fmt.Errorf("the `go` command on PATH is %s, which is too old. %s", word, installGo)
		}
		return word, nil
	}
	return "", fmt.Errorf("`go version` answered %q, which is not a working Go. %s", strings.TrimSpace(string(out)), installGo)
}
