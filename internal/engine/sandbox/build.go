package sandbox

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/ast"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"

	"hookdojo/internal/engine/guest"
	"hookdojo/internal/engine/instrument"
)

const maxBinaryBytes = 48 << 20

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
// It writes nothing outside a temporary folder, Go's build cache and our own.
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
		_, err = buildOnce(ctx, src, role, limits)
	}
	if err == nil {
		binary, err = buildOnce(ctx, src.marked(), role, limits)
	}
	// The compiler's complaints must be about the learner's own text.
	if refusal, ok := errors.AsType[*SourceError](err); ok && len(refusal.Problems) > 0 || errors.Is(err, errUnexplained) {
		binary, err = buildOnce(ctx, src, role, limits)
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
	if _, err := buildOnce(ctx, blank, role, limits); err != nil {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("%w. It fails on a blank handler too, so the code is not to blame; run `hookdojo doctor`", failure))
	}
	binary, err := buildOnce(ctx, src, role, limits)
	if errors.Is(err, errUnexplained) {
		return nil, refuse("The code does not build: %s", strings.TrimPrefix(err.Error(), errUnexplained.Error()+": "))
	}
	return binary, err
}

// buildOnce builds the source as it is.
func buildOnce(ctx context.Context, src *Source, role Role, limits buildLimits) ([]byte, error) {
	st, err := newStage(src, role)
	if err != nil {
		return nil, err
	}
	defer st.remove()
	short := findShortcut(ctx, st)
	if !short.take(ctx, limits) {
		if err := runGoBuild(ctx, st, role, limits); err != nil {
			return nil, err
		}
		short.remember()
	}
	if info, err := os.Stat(st.output()); err == nil && info.Size() > maxBinaryBytes {
		return nil, refuse("The program builds to more than %d MiB. Drop a large dependency or package-level value.", maxBinaryBytes>>20)
	}
	return os.ReadFile(st.output())
}

func runGoBuild(ctx context.Context, st *stage, role Role, limits buildLimits) error {
	limited, cancel := context.WithTimeout(ctx, buildTimeout)
	defer cancel()
	// With -trimpath the cache serves every stage, and no path of this machine reaches a report.
	// Our own packages keep their language, however old the learner's go line.
	ours := "=-lang=go" + GoVersion
	cmd := st.goCommand(limited, "build", "-v", "-work", "-trimpath", "-buildvcs=false", "-ldflags=-w -buildid=",
		"-gcflags=./"+guest.Private+"/..."+ours, "-gcflags=./shop"+ours, "-o", st.output(), "./"+guest.Private)
	limits.impose(cmd)
	said := &transcript{src: st.src}
	cmd.Stdout = said
	cmd.Stderr = said
	err := cmd.Run()
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case limited.Err() != nil:
		return fmt.Errorf("the build was stopped after %v. If the machine is busy, try again later. If not: %s", buildTimeout, shrinkTheCode)
	case err != nil && !errors.Is(err, exec.ErrWaitDelay): // which means only that OnLibrary was slow
		return cmp.Or(limits.explain(said.String(), cmd.ProcessState), explainBuild(st.src, role, said.String(), err))
	}
	return nil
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
