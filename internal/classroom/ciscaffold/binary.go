package ciscaffold

import (
	"bytes"
	"context"
	"debug/buildinfo"
	"debug/elf"
	"errors"
	"fmt"
	"go/version"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
)

const (
	module         = "hookdojo"
	maxBinaryBytes = 200 << 20

	// newestGlibc is that of Ubuntu 22.04, the oldest system that a set-up runs on.
	newestGlibc = "2.35"
	glibcLoader = "/lib64/ld-linux-x86-64.so.2"
)

const howToBuild = "In a clone of hookdojo, run `CGO_ENABLED=0 GOOS=linux GOARCH=amd64 go build -o hookdojo-linux .` and pass that file with --binary, or run setup inside the clone"

// ReadBinary returns the file if it is a hookdojo that the hosted systems can run.
func ReadBinary(path string) ([]byte, error) {
	binary, err := readSuitable(path)
	if err != nil {
		return nil, fmt.Errorf("cannot bundle %s: %w. %s", path, err, howToBuild)
	}
	return binary, nil
}

// FindBinary returns the program at running if it is suitable. Otherwise it
// calls building, and builds one from the clone that dir is in.
func FindBinary(ctx context.Context, running, dir string, building func()) ([]byte, error) {
	binary, err := readSuitable(running)
	if err == nil {
		return binary, nil
	}
	clone, ok := cloneAround(dir)
	if !ok {
		return nil, fmt.Errorf("cannot bundle this copy of hookdojo: %w. %s", err, howToBuild)
	}
	building()
	return build(ctx, clone)
}

func readSuitable(path string) ([]byte, error) {
	if info, err := os.Stat(path); err != nil {
		return nil, err
	} else if !info.Mode().IsRegular() || info.Size() > maxBinaryBytes {
		return nil, fmt.Errorf("it is not an ordinary file of at most %d MiB", maxBinaryBytes>>20)
	}
	binary, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	file, err := elf.NewFile(bytes.NewReader(binary))
	if err != nil || file.Machine != elf.EM_X86_64 || file.OSABI != elf.ELFOSABI_NONE && file.OSABI != elf.ELFOSABI_LINUX {
		return nil, errors.New("it is not a program for Linux on x86-64")
	}
	if info, err := buildinfo.Read(bytes.NewReader(binary)); err != nil || info.Path != module {
		return nil, errors.New("it is not hookdojo")
	}
	return binary, checkLinking(file)
}

// checkLinking accepts a static program, and one that needs only an old enough
// glibc, as a plain `go build` makes on most Linux machines.
func checkLinking(file *elf.File) error {
	i := slices.IndexFunc(file.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP })
	if i < 0 {
		return nil
	}
	loader, loaderErr := io.ReadAll(file.Progs[i].Open())
	libraries, librariesErr := file.ImportedLibraries()
	symbols, symbolsErr := file.ImportedSymbols()
	if err := errors.Join(loaderErr, librariesErr, symbolsErr); err != nil {
		return err
	}
	return checkNeeds(strings.TrimRight(string(loader), "\x00"), libraries, symbols)
}

func checkNeeds(loader string, libraries []string, symbols []elf.ImportedSymbol) error {
	for _, need := range append(libraries, loader) {
		if !slices.Contains([]string{glibcLoader, "libc.so.6", "libdl.so.2", "libpthread.so.0", "libresolv.so.2"}, need) {
			return fmt.Errorf("it needs %s, which a grader may lack", need)
		}
	}
	for _, symbol := range symbols {
		// glibc's versions have the same form as Go's.
		if glibc, ok := strings.CutPrefix(symbol.Version, "GLIBC_"); ok && version.Compare(version.Lang("go"+glibc), "go"+newestGlibc) > 0 {
			return fmt.Errorf("it needs glibc %s, and a grader may have %s", glibc, newestGlibc)
		}
	}
	return nil
}

func cloneAround(dir string) (string, bool) {
	dir, err := filepath.Abs(dir)
	for ; err == nil; dir = filepath.Dir(dir) {
		if goMod, _ := os.ReadFile(filepath.Join(dir, "go.mod")); modfile.ModulePath(goMod) == module {
			return dir, true
		}
		if dir == filepath.Dir(dir) {
			break
		}
	}
	return "", false
}

func build(ctx context.Context, clone string) ([]byte, error) {
	stage, err := os.MkdirTemp("", "hookdojo-setup-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(stage)
	output := filepath.Join(stage, module)
	cmd := exec.CommandContext(ctx, "go", "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", output, ".")
	cmd.Dir = clone
	cmd.Env = append(cmd.Environ(), "CGO_ENABLED=0", "GOOS=linux", "GOARCH=amd64", "GOAMD64=v1")
	if said, err := cmd.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("cannot build hookdojo for Linux in %s: %w. Mend that, or name a Linux build with --binary\n%s", clone, err, bytes.TrimSpace(said))
	}
	return ReadBinary(output)
}
