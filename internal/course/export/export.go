// Package export turns a learner's handler into a Go module of their own, which needs nothing of hookdojo.
package export

import (
	"bytes"
	"embed"
	"fmt"
	"go/format"
	"io/fs"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"text/template"

	"golang.org/x/mod/module"

	"hookdojo/checker"
	"hookdojo/exercises"
	"hookdojo/internal/engine/sandbox"
)

//go:embed templates
var templates embed.FS

// A Module is an export, not yet written.
type Module struct {
	Files map[string][]byte // by slash-separated path
	Notes []string          // sentences on what was changed in the learner's code
	// TakesStripeSamples tells that it credits the event that `send --scheme stripe` makes up.
	TakesStripeSamples bool
}

// A plan is what the templates are filled from.
type plan struct {
	Module, Exercise string
	Sends            bool
	// These tell what the exercise asked for, and so what its tests can expect.
	Verifies, Expires, Rotates, Deduplicates bool
	Sample                                   sample
}

// Make builds the module for an exercise's code in workspace. It is named after dir.
func Make(e exercises.Exercise, workspace fs.FS, dir string) (Module, error) {
	source, err := sandbox.Load(workspace, e.Dir())
	if err != nil {
		return Module{}, err
	}
	asks := func(prefix string) bool {
		return slices.ContainsFunc(e.Checks(), func(o checker.Outcome) bool { return strings.HasPrefix(o.ID, prefix) })
	}
	p := plan{
		Module: moduleName(dir), Exercise: e.Name, Sends: e.Suite().Role == sandbox.Sender(),
		Verifies: asks("forged/wrong-secret"), Expires: asks("replay/stale"), Rotates: asks("rotate/"), Deduplicates: asks("duplicate/"),
	}
	role := "sender"
	if !p.Sends {
		role = "receiver"
		if p.Sample, err = sampleOf(e); err != nil {
			return Module{}, err
		}
	}
	m := Module{Files: shopFiles(), TakesStripeSamples: p.Sample.IsStripes()}
	if err := m.addCode(source, p); err != nil {
		return Module{}, err
	}
	if err := m.addModuleFiles(workspace, source, p.Module); err != nil {
		return Module{}, err
	}
	for _, folder := range []string{"common", role} {
		if err := m.addTemplates("templates/"+folder, p); err != nil {
			return Module{}, err
		}
	}
	return m, nil
}

var notInModuleName = regexp.MustCompile(`[^a-z0-9]+`)

func moduleName(dir string) string {
	whole, _ := filepath.Abs(dir) // without it, the name is only duller
	name := strings.Trim(notInModuleName.ReplaceAllString(strings.ToLower(filepath.Base(whole)), "-"), "-")
	if name = "example.com/" + name; module.CheckPath(name) != nil || regexp.MustCompile(`/v\d+$`).MatchString(name) {
		return "example.com/webhooks"
	}
	return name
}

func (m *Module) addTemplates(folder string, p plan) error {
	set, err := template.ParseFS(templates, folder+"/*.tmpl")
	if err != nil {
		return err
	}
	for _, t := range set.Templates() {
		var text bytes.Buffer
		if err := t.Execute(&text, p); err != nil {
			return err
		}
		name := strings.Replace(strings.TrimSuffix(t.Name(), ".tmpl"), "gitignore", ".gitignore", 1)
		data := bytes.ReplaceAll(text.Bytes(), []byte("\r\n"), []byte("\n"))
		if path.Ext(name) == ".go" {
			if data, err = format.Source(withoutUnusedImports(data)); err != nil {
				return fmt.Errorf("a bug in hookdojo spoilt %s: %w", name, err)
			}
		}
		if m.Files[name] != nil {
			return fmt.Errorf("the export needs the name %s, which a file of yours has. Rename that", name)
		}
		m.Files[name] = data
	}
	return nil
}

var plainImport = regexp.MustCompile(`(?m)^\t"(?:[\w.-]+/)*(\w+)"\n`)

// withoutUnusedImports lets a template list every package that some provider needs.
func withoutUnusedImports(src []byte) []byte {
	return plainImport.ReplaceAllFunc(src, func(line []byte) []byte {
		if regexp.MustCompile(`\b` + string(plainImport.FindSubmatch(line)[1]) + `\.[A-Z]`).Match(src) {
			return line
		}
		return nil
	})
}
