package sandbox

import (
	"context"
	"crypto/sha256"
	"fmt"
	"go/parser"
	"go/token"
	"go/version"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"hookdojo/internal/base/cache"
	"hookdojo/internal/engine/guest"
)

// A shortcut calls Go's compiler and linker directly. A third of a build by the
// go command goes on finding that no library has changed. So the list of
// libraries from the last such build is kept, and used again for as long as
// only the code below the imports changes.
//
// The binary is the same, byte for byte. If anything fails, the go command
// builds as usual, and does all the complaining.
type shortcut struct {
	*stage
	tools string // the folder of the compiler and the linker
	key   string // covers all that the go command's choices depend on; empty if there is no shortcut
}

// shortcutTimeout is how long it may take before the go command gets its turn.
const shortcutTimeout = 20 * time.Second

var (
	plainFileName  = regexp.MustCompile(`^[A-Za-z0-9.-]+\.go$`) // an underscore can name a system
	defaultGODEBUG = regexp.MustCompile(`\\tDefaultGODEBUG=([^\\]*)`)
)

func findShortcut(ctx context.Context, st *stage) shortcut {
	if cache.Dir() == "" || !st.src.isOnePlainPackage() {
		return shortcut{}
	}
	folders, err := st.goCommand(ctx, "env", "GOTOOLDIR", "GOCACHE").Output()
	if err != nil {
		return shortcut{}
	}
	hash := sha256.New()
	fmt.Fprintf(hash, "%q %q\n", st.src.toolchain.version, folders)
	for _, name := range slices.Sorted(maps.Keys(st.files)) {
		text := st.files[name]
		if _, learners := st.src.Files[name]; learners {
			text = throughImports(text)
		}
		fmt.Fprintf(hash, "%q %d\n%s", name, len(text), text)
	}
	tools, _, _ := strings.Cut(string(folders), "\n")
	return shortcut{st, tools, fmt.Sprintf("%x\n", hash.Sum(nil))}
}

// isOnePlainPackage reports whether the go command would hand every file to one run of the compiler, and add nothing.
func (s *Source) isOnePlainPackage() bool {
	for name := range s.Files {
		if path.Dir(name) != s.Dir || !plainFileName.MatchString(path.Base(name)) {
			return false
		}
	}
	return slices.Contains(tunedReleases, version.Lang(s.toolchain.version)) && len(s.main.lines) == 0 &&
		!slices.ContainsFunc([]string{"go:build", "+build", "go:embed"}, s.mentions)
}

// throughImports returns the part of a file that the go command reads.
func throughImports(text []byte) []byte {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "", text, parser.ImportsOnly)
	if err != nil {
		return text
	}
	return text[:fset.File(file.Pos()).Offset(file.End())]
}

// cacheFile is one for each exercise, so the cache does not grow with edits.
func (s shortcut) cacheFile() string {
	return fmt.Sprintf("libraries-v1-%.8x.txt", sha256.Sum256([]byte(s.src.Dir)))
}

func (s shortcut) packages() (learners, main string) {
	return path.Join(guest.Module, s.src.Dir), path.Join(guest.Module, guest.Private)
}

// remember keeps the list that the go command has just given the linker.
func (s shortcut) remember() {
	if s.key == "" {
		return
	}
	lists, _ := fs.Glob(os.DirFS(s.dir), "go-build*/b001/importcfg.link") // the pattern is a constant
	if len(lists) != 1 {
		return
	}
	list, err := os.ReadFile(filepath.Join(s.dir, lists[0]))
	learners, main := s.packages()
	kept := slices.DeleteFunc(slices.Collect(strings.Lines(string(list))), func(line string) bool {
		return strings.HasPrefix(line, "packagefile "+learners+"=") || strings.HasPrefix(line, "packagefile "+main+"=")
	})
	// A library that was compiled just now is listed under the stage, which is about to go.
	if text := strings.Join(kept, ""); err == nil && !strings.Contains(text, filepath.Base(s.dir)) {
		cache.Write(s.cacheFile(), []byte(s.key+text))
	}
}

// take reports whether it has built the program.
func (s shortcut) take(ctx context.Context, limits buildLimits) bool {
	if s.key == "" {
		return false
	}
	remembered, current := strings.CutPrefix(string(cache.Read(s.cacheFile())), s.key)
	libraries, buildInfo, whole := strings.Cut(remembered, "modinfo ")
	if !current || !whole {
		return false
	}
	learners, main := s.packages()
	learnersArchive, mainArchive := filepath.Join(s.dir, "learner.a"), filepath.Join(s.dir, "main.a")
	compilerList, linkerList := filepath.Join(s.dir, "importcfg"), filepath.Join(s.dir, "importcfg.link")
	libraries += fmt.Sprintf("packagefile %s=%s\npackagefile %s=%s\n", learners, learnersArchive, main, mainArchive)
	if os.WriteFile(compilerList, []byte(libraries), 0o600) != nil || os.WriteFile(linkerList, []byte(libraries+"modinfo "+buildInfo), 0o600) != nil {
		return false
	}

	ctx, cancel := context.WithTimeout(ctx, shortcutTimeout)
	defer cancel()
	compile := func(name, goLine, archive string, files ...string) bool {
		args := []string{
			"-o", archive, "-p", name, "-lang", version.Lang("go" + goLine), "-trimpath", s.path(".") + "=>" + guest.Module, "-importcfg", compilerList,
			"-complete", "-dwarf=false", "-nolocalimports", "-pack", fmt.Sprint("-c=", min(runtime.GOMAXPROCS(0), maxCompilers)),
		}
		for _, file := range files {
			args = append(args, s.path(file))
		}
		return s.run(ctx, limits, "compile", args)
	}
	link := []string{"-o", s.output(), "-importcfg", linkerList, "-buildmode=exe", "-w", "-buildid="}
	if settings := defaultGODEBUG.FindStringSubmatch(buildInfo); settings != nil {
		link = append(link, "-X=runtime.godebugDefault="+settings[1])
	}
	return compile(learners, s.src.main.goLineFor(s.src.toolchain), learnersArchive, slices.Sorted(maps.Keys(s.src.Files))...) &&
		compile("main", GoVersion, mainArchive, mainFile) &&
		s.run(ctx, limits, "link", append(link, mainArchive))
}

func (s shortcut) run(ctx context.Context, limits buildLimits, tool string, args []string) bool {
	cmd := wasmCommand(ctx, s.path("."), filepath.Join(s.tools, tool), args...)
	cmd.Env = append(cmd.Env, "GOROOT=") // or the linker would write it into the program
	limits.impose(cmd)
	return cmd.Run() == nil
}
