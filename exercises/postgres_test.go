package exercises

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"hookdojo/exercises/internal/shared/kit"
)

var postgres = flag.String("postgres", "", "the `DSN` of a PostgreSQL that nothing else uses; .ci/postgres starts one")

const postgresMain = `package main
import ("context"; "database/sql"; "fmt"; "log"; "net/http"; "os"; "dojo/onpostgres"; "dojo/shop")
%s
type provider struct { shop.Provider; current func() (string, int64) }
func (p provider) Subscription(_ context.Context, id string) (shop.Subscription, error) {
	status, version := p.current()
	return shop.Subscription{ID: id, Status: status, Version: version}, nil
}
func try(name string, start func(shop.Env) (http.Handler, error), subscriptions bool) {
	harm, err := onpostgres.FirstHarm(os.Args[1], func(db *sql.DB, current func() (string, int64)) (http.Handler, error) {
		return start(shop.Env{Secret: onpostgres.Secret, DB: db, Provider: provider{current: current}})
	}, subscriptions)
	if err != nil { log.Fatal(name, ": ", err) }
	fmt.Printf("%%s=%%s\n", name, harm)
}
func main() {
%s}`

// TestIsolationVerdictsHoldOnPostgres runs handlers natively, with no simulation. TestProof shows that the grader gives each its listed verdict.
func TestIsolationVerdictsHoldOnPostgres(t *testing.T) {
	if *postgres == "" {
		t.Skip("needs -postgres")
	}
	files := postgresModule(t)
	harmful := map[string]bool{}
	var imports, calls strings.Builder
	add := func(e Exercise, name string, handler []byte, harms bool) {
		dir := fmt.Sprint("h", len(harmful))
		harmful[e.Name+"/"+name] = harms
		files[dir+"/handler.go"] = handler
		fmt.Fprintf(&imports, "import %s %q\n", dir, "dojo/"+dir)
		fmt.Fprintf(&calls, "try(%q, %s.New, %t)\n", e.Name+"/"+name, dir, e.Name == "ordering")
	}
	graded, _ := Find("isolation")
	add(graded, "starter", kit.Bundle(graded.Name, graded.spec.Read("starter/handler.go")), true)
	for _, v := range variantsOf(t, graded) {
		if !slices.Contains(v.fails, "invoice/numbered") { // those are wrong on any database
			add(graded, v.name, v.source(t, graded), v.wrong)
		}
	}
	// The other designs of these are in SQLite's own dialect, or work after they answer.
	for _, name := range []string{"atomic/solution", "atomic/looks-before-it-inserts", "ordering/solution", "ordering/fetch", "ordering/fetch-with-version-guard", "ordering/reads-the-version-first"} {
		e, _ := Find(strings.Split(name, "/")[0])
		v := variantNamed(t, e, name)
		add(e, v.name, v.source(t, e), len(v.warns) > 0)
	}
	files["main.go"] = fmt.Appendf(nil, postgresMain, &imports, &calls)

	results := runModule(t, files, *postgres)
	for name, want := range harmful {
		match := regexp.MustCompile(`(?m)^` + name + `=(.*)$`).FindStringSubmatch(results)
		if match == nil || (match[1] != "") != want {
			t.Errorf("%s: Postgres gives %q, and the grader says that it goes wrong: %t", name, match, want)
		}
	}
	t.Logf("%d handlers:\n%s", len(harmful), results)
}

// postgresModule borrows the runner and its driver from the conformance module, so that this one need not require them.
func postgresModule(t *testing.T) map[string][]byte {
	read := func(name string) []byte {
		data, err := os.ReadFile(filepath.Join("..", "conformance", name))
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	files := Support()
	files["go.mod"] = fmt.Appendf(files["go.mod"], "require %s\n", regexp.MustCompile(`github.com/lib/pq \S+`).Find(read("go.mod")))
	for _, name := range []string{"go.sum", "onpostgres/driver.go", "onpostgres/onpostgres.go"} {
		files[name] = read(name)
	}
	return files
}

func runModule(t *testing.T, files map[string][]byte, arg string) string {
	dir := t.TempDir()
	workspace := tree{}
	for name, data := range files {
		workspace[name] = string(data)
	}
	if err := os.CopyFS(dir, workspace.fs()); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), "go", "run", ".", arg)
	cmd.Dir = dir
	var log strings.Builder
	cmd.Stderr = &log
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v\n%s%s", err, out, &log)
	}
	return string(out)
}
