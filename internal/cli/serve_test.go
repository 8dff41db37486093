//go:build unix

package cli

import (
	"regexp"
	"strings"
	"testing"

	"hookdojo/internal/dev/depth"
	"hookdojo/lessons"
)

const tickingHandler = `package handler

import ("fmt"; "net/http"; "time"; "dojo/shop")

func New(env shop.Env) (http.Handler, error) {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/panic" {
			panic("on purpose")
		}
		time.AfterFunc(300*time.Millisecond, func() { fmt.Println("later \x1b[2J", env.Secret) })
		fmt.Fprint(w, "new code")
	}), nil
}
`

func TestServeRunsWorkersAndReloads(t *testing.T) {
	if testing.Short() {
		t.Skip("builds handlers")
	}
	d := newDesk(t, secretVariable+"=whsec_demo")
	d.expect(0, "", "hookdojo init --solved")
	origin := d.start("hookdojo serve worker --example event.http")
	const send, handler = `hookdojo send --scheme stripe "$@"`, "dojo/exercises/worker/handler.go"
	d.expect(1, "✗ 40", send, origin+"/webhooks", "--secret", "whsec_else")
	d.expect(0, "200 OK", send, origin+"/webhooks", "event.http")
	d.await("★ mailed a receipt")
	for range 2 {
		d.expect(0, "200 OK", send, origin+"/webhooks", "--id", "evt_twice")
	}
	if log := string(d.read("log")); strings.Count(log, "★ credited") != 2 {
		t.Errorf("want two credits in:\n%s", log)
	}

	d.write(handler, "package")
	d.await("still being served")
	d.write(handler, tickingHandler)
	d.await("Reloaded")
	d.expect(1, "502", send, origin+"/panic")
	d.expect(0, "new code", send, origin)
	d.await(`later \x1b[2J [secret]`)
}

// An sh block sets a variable or starts a server. In a console block, "..." stands for any text.
func TestTheDebuggingLessonGivesWhatItShows(t *testing.T) {
	depth.NeedsFull(t)
	_, section, _ := lessons.Resolve("debugging#do-it-yourself")
	d, origin, checked := newDesk(t), "", 0
	const shownOrigin = "http://127.0.0.1:8080"
	for _, block := range regexp.MustCompile("(?s)```(sh|console)\n(.*?)```").FindAllStringSubmatch(section.Markdown, -1) {
		if variable, ok := strings.CutPrefix(block[2], "export "); ok {
			d.env = append(d.env, strings.TrimSpace(variable))
			continue
		} else if block[1] == "sh" {
			origin = d.start(strings.TrimSpace(block[2]))
			continue
		}
		for _, step := range strings.Split("\n"+block[2], "\n$ ")[1:] {
			command, shown, _ := strings.Cut(step, "\n")
			if strings.HasPrefix(command, "URL=") {
				d.env = append(d.env, command)
				continue
			}
			cmd := d.command(command)
			for i := range cmd.Env {
				cmd.Env[i] = strings.Replace(cmd.Env[i], "URL="+shownOrigin, "URL="+origin, 1)
			}
			out, _ := cmd.Output()
			pattern := strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(shown)), `\.\.\.`, ".*")
			if !regexp.MustCompile(`(?s)\A`+pattern+`\s*\z`).Match(out) || (cmd.ProcessState.ExitCode() == exitFailed) != strings.HasPrefix(shown, "✗") {
				t.Errorf("%s ended with %v, and printed:\n%s\nThe lesson shows:\n%s", command, cmd.ProcessState, out, shown)
			}
			checked++
		}
	}
	if d.await("★ credited"); checked < 5 {
		t.Errorf("only %d commands were found", checked)
	}
}
