package sandbox

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"

	"hookdojo/internal/base/cache"
	"hookdojo/internal/engine/guest"
)

const maxBinaryBytes = 48 << 20

// mainFile is the generated program, which hands the learner's New to the bridge.
const mainFile = guest.Private + "/main.go"

// A Role is the side of a webhook that the learner's code plays.
type Role struct {
	serve, env string // the bridge's entry point, and the type of New's argument
}

// Receiver is the role of a handler that is sent webhooks.
func Receiver() Role { return Role{"ServeReceiver", "Env"} }

// Sender is the role of a service that sends webhooks.
func Sender() Role { return Role{"ServeSender", "SenderEnv"} }

// Signature is how the learner must declare New.
func (r Role) Signature() string {
	return "func New(env shop." + r.env + ") (http.Handler, error)"
}

// Build compiles src with the go command on PATH and loads the result.
// It writes nothing outside a temporary folder and Go's build cache.
func Build(ctx context.Context, src *Source, role Role) (*Program, error) {
	binary, err := Compile(ctx, src, role)
	if err != nil {
		return nil, err
	}
	return NewProgram(ctx, binary)
}

// Compile is the first half of [Build]. It returns a wasip1 binary.
func Compile(ctx context.Context, src *Source, role Role) ([]byte, error) {
	return compile(ctx, src, role, usualBuildLimits())
}

func compile(ctx context.Context, src *Source, role Role, limits buildLimits) ([]byte, error) {
	if _, err := CheckGo(ctx); err != nil {
		return nil, err
	}
	stage, err := os.MkdirTemp("", "hookdojo-build-")
	if err != nil {
		return nil, fmt.Errorf("cannot make a folder to build in: %w. Set TMPDIR to a folder that you can write to", err)
	}
	defer os.RemoveAll(stage)
	// The module is one level down, so that go's own temporary files go when the stage does.
	root := filepath.Join(stage, guest.Module)
	output := filepath.Join(stage, "handler.wasm")
	if err := writeModule(root, src, role); err != nil {
		return nil, fmt.Errorf("cannot copy the code to a folder to build in: %w", err)
	}

	limited, cancel := context.WithTimeout(ctx, buildTimeout)
	defer cancel()
	// With -trimpath the cache serves every stage, and no path of this machine reaches a report.
	cmd := goCommand(limited, root, "build", "-trimpath", "-buildvcs=false", "-ldflags=-w", "-o", output, "./"+guest.Private)
	cmd.Env = append(cmd.Env, "GOTMPDIR="+stage)
	limits.impose(cmd)
	var said transcript
	cmd.Stdout = &said
	cmd.Stderr = &said
	err = cmd.Run()
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.Is(limited.Err(), context.DeadlineExceeded):
		cache.Spoil(ctx)
		return nil, refuse("The build was stopped after %v. %s", buildTimeout, shrinkTheCode)
	case err != nil:
		// The machine may have had a part in a failed build, by lacking a module or memory.
		cache.Spoil(ctx)
		if overLimit := limits.explain(string(said), cmd.ProcessState); overLimit != nil {
			return nil, overLimit
		}
		return nil, explainBuild(src, role, string(said), err)
	}
	if info, err := os.Stat(output); err == nil && info.Size() > maxBinaryBytes {
		return nil, refuse("The program builds to more than %d MiB. Drop a large dependency or package-level value.", maxBinaryBytes>>20)
	}
	return os.ReadFile(output)
}

func writeModule(root string, src *Source, role Role) error {
	files := maps.Clone(src.Files)
	maps.Copy(files, guest.Shop())
	maps.Copy(files, guest.Bridge())
	files[mainFile] = fmt.Appendf(nil, "package main\n\nimport %q\nimport learner %q\n\nfunc main() { bridge.%s(learner.New) }\n",
		path.Join(guest.Module, guest.Private, "bridge"), path.Join(guest.Module, src.Dir), role.serve)
	for name, data := range files {
		file := filepath.Join(root, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(file), 0o700); err != nil {
			return err
		}
		if err := os.WriteFile(file, data, 0o600); err != nil {
			return err
		}
	}
	return nil
}
