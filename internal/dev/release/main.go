// Release builds an archive of hookdojo for each system, and a file of their
// checksums. Run it from the top of a clone:
//
//	go run ./internal/dev/release [-out dist] [-version V] [OS/ARCH...]
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

func main() {
	log.SetFlags(0)
	out := flag.String("out", "dist", "the `folder` to write to")
	version := flag.String("version", "", "the version (default: what git describe says)")
	flag.Parse()
	targets := flag.Args()
	if len(targets) == 0 {
		targets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}
	}
	if err := release(*out, *version, targets); err != nil {
		log.Fatal("release: ", err)
	}
}

func release(out, version string, targets []string) (err error) {
	if version == "" {
		if version, err = output(nil, "git", "describe", "--tags", "--always", "--dirty"); err != nil {
			return fmt.Errorf("%w; name a version with -version", err)
		}
	}
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, target := range targets {
		name, archive, err := pack(version, target)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		if err := os.WriteFile(filepath.Join(out, name), archive, 0o644); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(filepath.Join(out, name))
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums.Bytes(), 0o644)
}

// pack returns the archive for one target.
func pack(version, target string) (name string, archive []byte, err error) {
	system, arch, _ := strings.Cut(target, "/")
	stage, err := os.MkdirTemp("", "hookdojo-release-")
	if err != nil {
		return "", nil, err
	}
	defer os.RemoveAll(stage)
	name = strings.Join([]string{"hookdojo", version, system, arch}, "-")
	if err := fill(filepath.Join(stage, name), version, []string{"GOOS=" + system, "GOARCH=" + arch, "CGO_ENABLED=0"}); err != nil {
		return "", nil, err
	}
	var buf bytes.Buffer
	if system == "windows" {
		zipped := zip.NewWriter(&buf)
		err = errors.Join(zipped.AddFS(os.DirFS(stage)), zipped.Close())
		return name + ".zip", buf.Bytes(), err
	}
	compressed := gzip.NewWriter(&buf)
	tarred := tar.NewWriter(compressed)
	err = errors.Join(tarred.AddFS(os.DirFS(stage)), tarred.Close(), compressed.Close())
	return name + ".tar.gz", buf.Bytes(), err
}

// fill puts the binary, the manual and the licences in dir.
func fill(dir, version string, env []string) error {
	if err := os.CopyFS(filepath.Join(dir, "docs"), os.DirFS("docs")); err != nil {
		return fmt.Errorf("%w; run this from the top of a clone", err)
	}
	if _, err := output(env, "go", "build", "-trimpath", "-ldflags=-s -w -X hookdojo/internal/cli.release="+version, "-o", dir+string(filepath.Separator), "."); err != nil {
		return err
	}
	for _, name := range []string{"README.md", "LICENSE"} {
		data, err := os.ReadFile(name)
		if err := errors.Join(err, os.WriteFile(filepath.Join(dir, name), data, 0o644)); err != nil {
			return err
		}
	}
	notices, err := licences(env)
	return errors.Join(err, os.WriteFile(filepath.Join(dir, "THIRD-PARTY-LICENSES"), notices, 0o644))
}

// licences gathers the licences of Go and of the modules in the binary, which must go wherever it does.
func licences(env []string) ([]byte, error) {
	modules, err := output(env, "go", "list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}", ".")
	goroot, rootErr := output(nil, "go", "env", "GOROOT")
	if err := errors.Join(err, rootErr); err != nil {
		return nil, err
	}
	var notices []byte
	for _, line := range slices.Compact(slices.Sorted(strings.SplitSeq(modules+"\ngo "+goroot, "\n"))) {
		module, dir, _ := strings.Cut(line, " ")
		entries, err := os.ReadDir(dir)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if stem, _, _ := strings.Cut(strings.ToUpper(entry.Name()), "."); slices.Contains([]string{"LICENSE", "LICENCE", "COPYING", "NOTICE"}, stem) {
				text, err := os.ReadFile(filepath.Join(dir, entry.Name()))
				if err != nil {
					return nil, err
				}
				notices = fmt.Appendf(notices, "== %s ==\n\n%s\n\n", module, bytes.TrimSpace(text))
			}
		}
	}
	return notices, nil
}

func output(env []string, name string, args ...string) (string, error) {
	cmd := exec.Command(name, args...)
	cmd.Env = append(cmd.Environ(), env...)
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w", name, args[0], err)
	}
	return strings.TrimSpace(string(out)), nil
}
