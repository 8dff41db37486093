//go:build linux && amd64

package cli

import (
	"archive/zip"
	"encoding/json"
	"encoding/xml"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"hookdojo/exercises"
	"hookdojo/internal/dev/depth"
)

// A hosted is a scratch copy of a hosted system, where HOME is not set.
type hosted struct {
	*testing.T
	dir string
	env []string
}

func (h hosted) must(err error) {
	h.Helper()
	if err != nil {
		h.Fatal(err)
	}
}

func (h hosted) path(name string) string { return filepath.Join(h.dir, name) }

func (h hosted) put(name string, data []byte) {
	h.must(os.MkdirAll(filepath.Dir(h.path(name)), 0o700))
	h.must(os.WriteFile(h.path(name), data, 0o700))
}

func (h hosted) read(name string) []byte {
	h.Helper()
	data, err := os.ReadFile(h.path(name))
	h.must(err)
	return data
}

// sh runs a command line, which must end with the given status.
func (h hosted) sh(status int, line string) string {
	h.Helper()
	cmd := exec.Command("bash", "-c", line)
	cmd.Dir, cmd.Env = h.dir, h.env
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != status {
		h.Fatalf("%s: %v, want status %d\n%s", line, err, status, out)
	}
	return string(out)
}

func (h hosted) want(text, part string) {
	h.Helper()
	if !strings.Contains(text, part) {
		h.Errorf("want %q in\n%s", part, text)
	}
}

// wantScore checks a result file of Gradescope or of Classroom 50.
func (h hosted) wantScore(name string, want float64) {
	h.Helper()
	var result struct {
		Score *float64
		Tests []struct{ Score float64 }
	}
	h.must(json.Unmarshal(h.read(name), &result))
	sum := 0.0
	for _, test := range result.Tests {
		sum += test.Score
	}
	if result.Score == nil || *result.Score != want || len(result.Tests) == 0 || sum < want-0.001 || sum > want+0.001 {
		h.Errorf("want a score of %v in\n%s", want, h.read(name))
	}
}

func (h hosted) junitFailures(name string) int {
	var report struct {
		Failures int `xml:"failures,attr"`
	}
	h.must(xml.Unmarshal(h.read(name), &report))
	return report.Failures
}

func TestSetUpsGrade(t *testing.T) {
	depth.NeedsFull(t)
	bin := t.TempDir()
	if out, err := exec.Command("go", "build", "-o", filepath.Join(bin, "hookdojo"), "hookdojo").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	goCache, err := exec.Command("go", "env", "GOCACHE").Output()
	if err != nil {
		t.Fatal(err)
	}
	// Whatever goes wrong, no script reaches the network.
	hosted{T: t, dir: bin}.put("curl", []byte("#!/bin/sh\nwhile [ \"$1\" != --output ]; do shift; done\ncat \"${HOSTED:-/dev/null}\" >\"$2\"\n"))
	hosted{T: t, dir: bin}.put("xz", []byte("#!/bin/sh\n[ -z \"$NO_XZ\" ] && PATH=${PATH#*:} exec xz \"$@\"\n"))
	env := []string{"PATH=" + bin + ":" + os.Getenv("PATH"), "GOCACHE=" + strings.TrimSpace(string(goCache)), "HOOKDOJO_CACHE=" + depth.NewCache(t)}

	ack, _ := exercises.Find("ack")
	for system, story := range map[string]func(hosted, exercises.Exercise){
		"gradescope": onGradescope, "classroom50": onClassroom50, "github": onGitHub, "gitlab": onGitLab,
	} {
		t.Run(system, func(t *testing.T) {
			t.Parallel()
			h := hosted{T: t, dir: filepath.Join(t.TempDir(), "a course"), env: env[:len(env):len(env)]}
			h.put("week.yaml", []byte("version: 1\nseed: 7\nexercises: [{name: ack, weight: 20}]\n"))
			h.want(h.sh(0, "hookdojo setup "+system+" --assignment week.yaml"), "1 exercise for 20 points, with seed 7")
			story(h, ack)
		})
	}
}

func onGradescope(h hosted, e exercises.Exercise) {
	archive, err := zip.OpenReader(h.path("autograder.zip"))
	h.must(err)
	defer archive.Close()
	h.must(os.CopyFS(h.path("source"), archive)) // keeps the execute bits
	h.env = append(h.env, "AUTOGRADER_DIR="+h.dir)
	const results = "results/results.json"

	h.put("old/go", []byte("#!/bin/sh\necho go1.18.1\n"))
	h.want(h.sh(2, `PATH="$PWD/old:$PATH" source/setup.sh`), "does not have the expected checksum")
	h.sh(0, "source/setup.sh && cp source/run_autograder .")

	h.sh(0, "./run_autograder")
	h.wantScore(results, 0)
	h.want(string(h.read(results)), "holds no Go file")

	h.put("submission/my dojo/"+e.Dir()+"/handler.go", e.Solution())
	h.sh(0, `PATH="$PWD/old:$PATH" ./run_autograder`)
	h.wantScore(results, 20)

	h.put("source/hookdojo.gz", []byte("damaged"))
	h.sh(0, "./run_autograder")
	h.wantScore(results, 0)
	h.want(string(h.read(results)), "no verdict on your work")
}

func onClassroom50(h hosted, e exercises.Exercise) {
	if _, err := exec.LookPath("python3"); err != nil {
		h.Skip("needs python3")
	}
	h.sh(0, "test $(cat hookdojo-classroom50/autograder/* | wc -c) -lt 10485760") // the limit on a bundle
	h.env = append(h.env, "CLASSROOM=cs1", "ASSIGNMENT=week", "SUBMISSION_TAG=submit/1", "COMMIT_URL=commit", "RELEASE_URL=release")
	const run = "cd repo && python3 ../hookdojo-classroom50/autograder/autograder.py"
	h.put("victim", []byte("untouched"))
	h.sh(0, "mkdir repo && ln -s ../victim repo/result.json")
	if _, err := exec.LookPath("xz"); err == nil {
		h.sh(1, "test -e hookdojo-classroom50/template")
		h.sh(0, run)
		h.want(string(h.read("repo/release-body.md")), "holds no Go file")
	}
	h.sh(0, "rm -r hookdojo-classroom50 && NO_XZ=1 hookdojo setup classroom50 --assignment week.yaml && cp -r hookdojo-classroom50/template/.github repo")

	h.put("repo/"+e.Dir()+"/handler.go", e.Solution())
	h.sh(0, run)
	h.wantScore("repo/result.json", 20)
	h.want(string(h.read("repo/result.json")), `"classroom": "cs1"`)
	h.want(string(h.read("victim")), "untouched")

	h.put("repo/"+e.Dir()+"/handler.go", []byte("package ack\nvar _ = nothing\n"))
	h.sh(0, run)
	h.wantScore("repo/result.json", 0)
	h.want(string(h.read("repo/release-body.md")), "undefined: nothing")

	const packed = "repo/.github/hookdojo-rest/hookdojo.1"
	changed := h.read(packed)
	changed[4]++
	h.put(packed, changed)
	h.sh(0, run)
	h.wantScore("repo/result.json", 0)
	h.want(string(h.read("repo/release-body.md")), "has changed")
}

func onGitHub(h hosted, e exercises.Exercise) {
	var workflow struct {
		On   []string
		Jobs map[string]struct{ Steps []struct{ Run string } }
	}
	h.must(yaml.Unmarshal(h.read(".github/workflows/hookdojo.yml"), &workflow))
	h.want(strings.Join(workflow.On, " "), "push")
	run := ""
	for _, step := range workflow.Jobs["grade"].Steps {
		run += step.Run
	}
	h.env = append(h.env, "HOOKDOJO_STATE="+h.TempDir(), "GITHUB_STEP_SUMMARY="+h.path("summary"))

	h.put(e.Dir()+"/handler.go", e.Starter())
	h.want(h.sh(1, run), "\n::error ")
	h.want(string(h.read("summary")), "## hookdojo: 0/20")
	h.want(string(h.read("hookdojo-results/report.html")), "timeline")

	h.sh(0, "mv .github/hookdojo/hookdojo.2 piece")
	h.want(h.sh(2, run), "a piece of hookdojo is missing")
	h.put(".github/hookdojo/hookdojo.2", []byte("damaged"))
	h.sh(2, run)
	h.want(string(h.read("summary")), "no verdict on the work")
	if h.junitFailures("hookdojo-results/junit.xml") != 1 {
		h.Error("a broken grader must leave a failing report")
	}
}

func onGitLab(h hosted, e exercises.Exercise) {
	var jobs map[string]struct {
		Script    []string
		Variables map[string]string
		Artifacts struct{ Reports struct{ JUnit string } }
	}
	h.must(yaml.Unmarshal(h.read(".gitlab-ci.yml"), &jobs))
	job := jobs["hookdojo"]
	for name, value := range job.Variables {
		h.env = append(h.env, name+"="+value)
	}
	run := strings.Join(job.Script, " && ")

	h.sh(1, run)
	if h.junitFailures(job.Artifacts.Reports.JUnit) == 0 {
		h.Error("missing work must fail")
	}
	h.put("dojo/"+e.Dir()+"/handler.go", e.Solution())
	h.want(h.sh(0, run), "20/20")
	if h.junitFailures(job.Artifacts.Reports.JUnit) != 0 {
		h.Error("the solution must pass")
	}
	h.want(h.sh(2, "hookdojo setup gitlab --exercises verify"), "nothing was written")

	h.sh(0, "rm -r .gitlab* .cache && hookdojo setup gitlab --assignment week.yaml --binary-url 'https://example.edu/h.gz?a=1&b=2'")
	h.sh(0, "test -z \"$(find .gitlab -size +1000k)\"")
	h.want(h.sh(2, run), "is not the one that this set-up was made with")
	h.env = append(h.env, "HOSTED="+h.path("hookdojo-upload/hookdojo.gz"))
	h.want(h.sh(0, run), "20/20")
}
