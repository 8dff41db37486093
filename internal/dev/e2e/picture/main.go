// Picture draws the failure screen for the README, by running the real binary
// on an exercise's starter. From the repository's root:
//
//	go run ./internal/dev/e2e/picture > docs/failure.svg
package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"

	"hookdojo/internal/course/workspace"
	"hookdojo/internal/dev/e2e"
)

func main() {
	var look e2e.Look
	flag.IntVar(&look.Width, "width", 96, "the terminal's columns")
	flag.IntVar(&look.Height, "height", 26, "the terminal's rows")
	flag.BoolVar(&look.Light, "light", false, "draw a light terminal")
	exercise := flag.String("exercise", "atomic", "the exercise whose starter fails")
	flag.Parse()
	svg, err := draw(*exercise, look)
	if err != nil {
		fmt.Fprintln(os.Stderr, "picture:", err)
		os.Exit(1)
	}
	fmt.Print(svg)
}

func draw(exercise string, look e2e.Look) (svg string, err error) {
	dir, err := os.MkdirTemp("", "hookdojo-picture-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(dir)
	binary, err := e2e.Build(dir)
	if err != nil {
		return "", err
	}
	setUp := exec.Command(binary, "init", workspace.DefaultDir)
	course := exec.Command(binary)
	setUp.Dir = dir
	course.Dir = dir
	if output, err := setUp.CombinedOutput(); err != nil {
		return "", fmt.Errorf("hookdojo init: %w\n%s", err, output)
	}
	w, err := workspace.Open(dir)
	if err != nil {
		return "", err
	}
	if _, err := w.Update(func(p *workspace.Progress) { p.Place = workspace.Place{Kind: "exercise", Name: exercise, Open: true} }); err != nil {
		return "", err
	}

	terminal, err := e2e.Start(course, look)
	if err != nil {
		return "", err
	}
	defer terminal.Close()
	if err := terminal.Await("last run"); err != nil {
		return "", err
	}
	if err := terminal.Type("\t"); err != nil {
		return "", err
	}
	if err := terminal.Await("[Result]", "It hurts", "enter inspect", "q quit"); err != nil {
		return "", err
	}
	return terminal.SVG(), nil
}
