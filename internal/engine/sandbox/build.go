package sandbox

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/ast"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"hookdojo/internal/engine/guest"
	"hookdojo/internal/engine/instrument"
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
	if _, err := src.FindGo(ctx); err != nil {
		return nil, err
	}
	// The compiler has limits, and marking has none, so what may be costly must first get past the compiler.
	var binary []byte
	var err error
	if _, files := src.Parse(); instrument.MayBeCostly(files) {
		_, err = runGoBuild(ctx, src, role, limits)
	}
	if err == nil {
		binary, err = runGoBuild(ctx, src.marked(), role, limits)
	}
	// The compiler's complaints must be about the learner's own text.
	if refusal, ok := errors.AsType[*SourceError](err); ok && len(refusal.Problems) > 0 || errors.Is(err, errUnexplained) {
		binary, err = runGoBuild(ctx, src, role, limits)
		src.Unmarked = true
	}
	if errors.Is(err, errUnexplained) {
		return blame(ctx, src, role, limits, err)
	}
	refusal, refused := errors.AsType[*SourceError](err)
	if wanted, newer := src.wantsNewerGo(); refused && newer {
		return nil, fmt.Errorf("go.mod asks for Go %s, and with this machine's %s there is no telling whether the code is at fault. Install that release, or lower the go line. %s",
			wanted, src.toolchain.version, refusal.describe())
	}
	return binary, err
}

// blame finds out whose fault a failure is that names no line of the source.
// It is the code's only if a blank program builds, and the code then fails again.
func blame(ctx context.Context, src *Source, role Role, limits buildLimits, failure error) ([]byte, error) {
	blank := newSource("blank")
	blank.main = goMod{dir: ".", path: guest.Module, goLine: usualGoLine}
	blank.toolchain = src.toolchain
	blank.Files["blank/blank.go"] = fmt.Appendf(nil, "package blank; import (%q; %q); %s { return nil, nil }", "net/http", guest.Module+"/shop", role.Signature())
	if _, err := runGoBuild(ctx, blank, role, limits); err != nil {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("%w. It fails on a blank handler too, so the code is not to blame; run `hookdojo doctor`", failure))
	}
	binary, err := runGoBuild(ctx, src, role, limits)
	if errors.Is(err, errUnexplained) {
		return nil, refuse("The code does not build: %s", strings.TrimPrefix(err.Error(), errUnexplained.Error()+": "))
	}
	return binary, err
}

func runGoBuild(ctx context.Context, src *Source, role Role, limits buildLimits) ([]byte, error) {
	stage, err := os.MkdirTemp("", "hookdojo-build-")
	if err != nil {
		return nil, fmt.Errorf("cannot make a folder to build in: %w. Set TMPDIR to a folder that you can write to", err)
	}
	defer os.RemoveAll(stage)
	// The module is one level down, so that go's own temporary files go when the stage does.
	root := filepath.Join(stage, guest.Module)
	output := filepath.Join(stage, "handler.wasm")
	if err := writeModule(root, src, role); err != nil {
		return nil, fmt.Errorf("cannot copy the code to a folder to build in: %w. Set TMPDIR to a folder that has room", err)
	}

	limited, cancel := context.WithTimeout(ctx, buildTimeout)
	defer cancel()
	// With -trimpath the cache serves every stage, and no path of this machine reaches a report.
	// Our own packages keep their language, however old the learner's go line.
	ours := "=-lang=go" + GoVersion
	cmd := goCommand(limited, root, "build", "-trimpath", "-buildvcs=false", "-ldflags=-w",
		"-gcflags=./"+guest.Private+"/..."+ours, "-gcflags=./shop"+ours, "-o", output, "./"+guest.Private)
	cmd.Env = append(cmd.Env, "GOTMPDIR="+stage, "GOTOOLCHAIN="+src.toolchain.choice)
	limits.impose(cmd)
	var said transcript
	cmd.Stdout = &said
	cmd.Stderr = &said
	err = cmd.Run()
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case limited.Err() != nil:
		return nil, fmt.Errorf("the build was stopped after %v. If the machine is busy, try again later. If not: %s", buildTimeout, shrinkTheCode)
	case err != nil:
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

// marked returns a copy of the source whose own module reports its use of memory and its loops.
func (s *Source) marked() *Source {
	fset, files := s.Parse()
	files = slices.DeleteFunc(files, func(file *ast.File) bool {
		name := fset.File(file.Pos()).Name()
		return slices.ContainsFunc(s.replacements, func(m goMod) bool { return within(name, m.dir) })
	})
	marked := *s
	marked.Files = maps.Clone(s.Files)
	maps.Copy(marked.Files, instrument.Files(fset, files, s.Files))
	return &marked
}

func writeModule(root string, src *Source, role Role) error {
	files := maps.Clone(src.Files)
	maps.Copy(files, guest.Shop())
	maps.Copy(files, guest.Bridge())
	files[mainFile] = fmt.Appendf(nil, "package main\n\nimport %q\nimport learner %q\n\nfunc main() { bridge.%s(learner.New) }\n",
		path.Join(guest.Module, guest.Private, "bridge"), path.Join(guest.Module, src.Dir), role.serve)
	for _, m := range src.goMods() {
		files[path.Join(m.dir, "go.mod")] = m.text(src.toolchain)
	}
	// The time zones are large, and would slow every start of a program that has no use for them.
	if src.mentions("LoadLocation") {
		files[guest.Private+"/zones.go"] = []byte(`package main; import _ "time/tzdata"`)
	}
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
