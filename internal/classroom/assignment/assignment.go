// Package assignment reads the file in which a teacher picks the exercises,
// what each is worth, and the seed.
package assignment

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
	"golang.org/x/mod/module"

	"hookdojo/checker"
	"hookdojo/exercises"
	"hookdojo/internal/base/textfile"
	"hookdojo/internal/report"
)

const (
	version   = 1
	maxBytes  = 64 << 10
	maxWeight = 1_000_000
)

// An Assignment is what a class is graded on.
type Assignment struct {
	Seed      uint64
	Exercises []report.Weighted
	Modules   []string // that a handler may import, each a path@version
}

// Usual is the assignment of a file with no list, and of no file: the 20 exercises of the first release.
// A later exercise counts only where it is named, so that no class's grades change under it.
func Usual() Assignment {
	return Of(strings.Fields(`ack verify replay rotate dedupe atomic ordering async worker payloads reconcile receiver
		github hubspot slack standard send retry endpoints sender`))
}

// Of returns the assignment of the named exercises, in course order and each worth its max score.
func Of(names []string) Assignment {
	a := Assignment{Seed: checker.DefaultSeed}
	for _, e := range exercises.All() {
		if slices.Contains(names, e.Name) {
			a.Exercises = append(a.Exercises, atMaxScore(e))
		}
	}
	return a
}

func atMaxScore(e exercises.Exercise) report.Weighted {
	earning := slices.DeleteFunc(e.Checks(), func(o checker.Outcome) bool { return o.Guard })
	return report.Weighted{Name: e.Name, Weight: float64(len(earning))}
}

// Read parses an assignment file.
func Read(path string) (Assignment, error) {
	file, err := os.Open(path)
	if err != nil {
		return Assignment{}, fmt.Errorf("cannot read the assignment: %w", err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxBytes+1))
	if err != nil {
		return Assignment{}, fmt.Errorf("cannot read the assignment: %w", err)
	}
	a, err := Parse(data)
	if err != nil {
		return a, fmt.Errorf("%s: %w", path, err)
	}
	return a, nil
}

// Parse reads the text of an assignment file. An error names the line at fault.
func Parse(data []byte) (Assignment, error) {
	root, err := parseYAML(data)
	if err != nil {
		return Assignment{}, err
	}
	// The version goes first, since a newer file may have keys that this one lacks.
	fields, err := fieldsOf(root, "version", "seed", "exercises", "modules")
	if given := fields["version"]; given != nil && given.Value != strconv.Itoa(version) {
		return Assignment{}, at(given, "the version is %q, and this hookdojo reads version %d", given.Value, version)
	} else if err != nil {
		return Assignment{}, err
	} else if given == nil {
		return Assignment{}, at(root, "the version is missing. Begin the file with `version: %d`", version)
	}

	a := Usual()
	if seed := fields["seed"]; seed != nil {
		if a.Seed, err = strconv.ParseUint(strings.TrimSpace(seed.Value), 10, 64); err != nil {
			return Assignment{}, at(seed, "the seed is %q. Write a whole number from 0 up, such as 42", seed.Value)
		}
	}
	if list := fields["modules"]; list != nil {
		if a.Modules, err = parseModules(list); err != nil {
			return Assignment{}, err
		}
	}
	if list := fields["exercises"]; list != nil {
		a.Exercises, err = parseExercises(list)
	}
	return a, err
}

func parseYAML(data []byte) (*yaml.Node, error) {
	if len(data) > maxBytes {
		return nil, fmt.Errorf("the file is over %d KiB, too large for an assignment", maxBytes>>10)
	}
	data, err := textfile.Decode(data)
	if err != nil {
		return nil, err
	}
	// Text pasted from a web page has no-break spaces.
	data = bytes.ReplaceAll(data, []byte("\u00a0"), []byte(" "))
	var document, second yaml.Node
	decoder := yaml.NewDecoder(bytes.NewReader(data))
	if err = decoder.Decode(&document); errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("the file is empty. Begin it with `version: %d`", version)
	}
	if err == nil {
		if err = decoder.Decode(&second); err == nil && second.Content[0].Tag != "!!null" {
			return nil, at(&second, "a second document begins. Keep one assignment in a file")
		}
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("%s. This is not valid YAML; indent with spaces, and put a space after each colon and dash", withLine(err, data))
	}
	return document.Content[0], nil
}

// withLine words a syntax error. If the parser names no line, it finds the first that brings the error about.
func withLine(err error, data []byte) string {
	text := strings.TrimPrefix(err.Error(), "yaml: ")
	if strings.HasPrefix(text, "line ") {
		return text
	}
	lines := slices.Collect(bytes.Lines(data))
	first := sort.Search(len(lines)-1, func(i int) bool {
		return fmt.Sprint(yaml.Unmarshal(slices.Concat(lines[:i+1]...), new(yaml.Node))) == err.Error()
	})
	return fmt.Sprintf("line %d: %s", first+1, text)
}

// fieldsOf returns a mapping's values by key. With an error it still returns the keys that are in order.
func fieldsOf(node *yaml.Node, keys ...string) (fields map[string]*yaml.Node, err error) {
	known := strings.Join(keys, ", ")
	if node.Kind != yaml.MappingNode {
		return nil, at(node, "expected `key: value` pairs, with the keys %s", known)
	}
	fields = map[string]*yaml.Node{}
	for pair := range slices.Chunk(node.Content, 2) {
		key := strings.ToLower(pair[0].Value)
		value := pair[1]
		if value.Alias != nil {
			value = value.Alias
		}
		switch {
		case slices.Contains(keys, key) && fields[key] == nil:
			fields[key] = value
		case err != nil:
		case fields[key] != nil:
			err = at(pair[0], "%s is given twice. Keep one", key)
		default:
			err = at(pair[0], "there is no key %q. The keys here are %s", pair[0].Value, known)
		}
	}
	return fields, err
}

func parseExercises(list *yaml.Node) ([]report.Weighted, error) {
	if list.Kind != yaml.SequenceNode || len(list.Content) == 0 {
		return nil, at(list, "exercises must be a list of at least one, such as [ack, verify]")
	}
	var chosen []report.Weighted
	for _, item := range list.Content {
		next, err := parseExercise(item)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(chosen, func(w report.Weighted) bool { return w.Name == next.Name }) {
			return nil, at(item, "%s is listed twice. Keep one", next.Name)
		}
		chosen = append(chosen, next)
	}
	if !slices.ContainsFunc(chosen, func(w report.Weighted) bool { return w.Weight > 0 }) {
		return nil, at(list, "every weight is 0. Give at least one exercise some points")
	}
	return chosen, nil
}

func parseModules(list *yaml.Node) (modules []string, err error) {
	const example = "github.com/go-chi/chi/v5@v5.2.1"
	if list.Kind != yaml.SequenceNode {
		return nil, at(list, "modules must be a list, such as [%s]", example)
	}
	for _, item := range list.Content {
		// As go.mod has it, or as go get takes it.
		path, version, _ := strings.Cut(strings.Join(strings.Fields(item.Value), "@"), "@")
		if module.Check(path, version) != nil || module.CanonicalVersion(version) != version {
			return nil, at(item, "the module is %q. Write its path and an exact version, such as %s", item.Value, example)
		}
		if slices.ContainsFunc(modules, func(m string) bool { return strings.HasPrefix(m, path+"@") }) {
			return nil, at(item, "%s is listed twice. Keep one version", path)
		}
		modules = append(modules, path+"@"+version)
	}
	return modules, nil
}

// plainNumber leaves out 1.000, which is a thousand in much of the world.
var plainNumber = regexp.MustCompile(`^(\d+|\d*\.\d\d?)$`)

func parseExercise(item *yaml.Node) (chosen report.Weighted, err error) {
	fields := map[string]*yaml.Node{"name": item}
	if item.Kind != yaml.ScalarNode {
		if fields, err = fieldsOf(item, "name", "weight"); err != nil {
			return chosen, err
		}
	}
	name := fields["name"]
	if name == nil {
		return chosen, at(item, "this exercise has no name. Write it like {name: verify, weight: 10}")
	}
	exercise, ok := exercises.Find(strings.ToLower(strings.TrimSpace(name.Value)))
	if !ok {
		var names []string
		for _, e := range exercises.All() {
			names = append(names, e.Name)
		}
		return chosen, at(name, "there is no exercise %q. Choose from: %s", name.Value, strings.Join(names, ", "))
	}
	chosen = atMaxScore(exercise)
	if weight := fields["weight"]; weight != nil {
		text := strings.TrimSpace(weight.Value)
		if chosen.Weight, err = strconv.ParseFloat(text, 64); err != nil || !plainNumber.MatchString(text) || chosen.Weight > maxWeight {
			return chosen, at(weight, "the weight is %q. Write a number from 0 to %d with at most two decimals, such as 10 or 2.5", weight.Value, maxWeight)
		}
	}
	return chosen, nil
}

func at(node *yaml.Node, format string, args ...any) error {
	return fmt.Errorf("line %d: %s", node.Line, fmt.Sprintf(format, args...))
}
