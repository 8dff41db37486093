package sandbox

import (
	"context"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"

	"hookdojo/internal/engine/guest"
)

// mainFile is the generated program, which hands the learner's New to the bridge.
const mainFile = guest.Private + "/main.go"

// A stage is a temporary folder that holds the whole module of one build.
type stage struct {
	src   *Source
	dir   string
	files map[string][]byte // by slash-separated path in the module
}

func newStage(src *Source, role Role) (*stage, error) {
	dir, err := os.MkdirTemp("", "hookdojo-build-")
	if err != nil {
		return nil, fmt.Errorf("cannot make a folder to build in: %w. Set TMPDIR to a folder that you can write to", err)
	}
	st := &stage{src: src, dir: dir, files: maps.Clone(src.Files)}
	maps.Copy(st.files, guest.Shop())
	maps.Copy(st.files, guest.Bridge())
	st.files[mainFile] = mainProgram(src, role)
	for _, m := range src.goMods() {
		st.files[path.Join(m.dir, "go.mod")] = m.text(src.toolchain)
	}
	if err := st.write(); err != nil {
		st.remove()
		return nil, fmt.Errorf("cannot copy the code to a folder to build in: %w. Set TMPDIR to a folder that has room", err)
	}
	return st, nil
}

// mainProgram leaves out two large things that few handlers use, and that would slow every build and every start.
func mainProgram(src *Source, role Role) []byte {
	var zones, server string
	if src.mentions("LoadLocation") {
		zones = `import _ "time/tzdata"`
	}
	if len(src.main.lines) > 0 || slices.ContainsFunc([]string{"ServerContextKey", "httputil", "pprof"}, src.mentions) {
		server = "bridge.OfferServer();"
	}
	return fmt.Appendf(nil, "package main\n\nimport %q\nimport learner %q\n%s\nfunc main() { %s bridge.%s(learner.New) }\n",
		path.Join(guest.Module, guest.Private, "bridge"), path.Join(guest.Module, src.Dir), zones, server, role.serve)
}

func (st *stage) write() error {
	for name, data := range st.files {
		if err := os.MkdirAll(filepath.Dir(st.path(name)), 0o700); err != nil {
			return err
		}
		if err := os.WriteFile(st.path(name), data, 0o600); err != nil {
			return err
		}
	}
	return nil
}

// path locates a file of the module, which is one level down so that go's own temporary files can lie beside it.
func (st *stage) path(name string) string {
	return filepath.Join(st.dir, guest.Module, filepath.FromSlash(name))
}

func (st *stage) output() string { return filepath.Join(st.dir, "handler.wasm") }

func (st *stage) goCommand(ctx context.Context, args ...string) *exec.Cmd {
	cmd := goCommand(ctx, st.path("."), args...)
	cmd.Env = append(cmd.Env, "GOTMPDIR="+st.dir, "GOTOOLCHAIN="+st.src.toolchain.choice)
	return cmd
}

func (st *stage) remove() { _ = os.RemoveAll(st.dir) } // at worst, the system clears it later
