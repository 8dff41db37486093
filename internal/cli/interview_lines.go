package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"
	"unicode/utf8"

	"hookdojo/checker"
	"hookdojo/internal/course/interview"
	"hookdojo/internal/course/workspace"
	"hookdojo/internal/report"
)

// interviewByLine holds the interview on plain input and output.
func (a *app) interviewByLine(ctx context.Context, w *workspace.Workspace, held *interview.Interview) error {
	timed := ctx
	if held.Minutes != interview.Untimed {
		var cancel context.CancelFunc
		timed, cancel = context.WithTimeout(ctx, held.Left())
		defer cancel()
	}
	err := a.askParts(timed, w, held)
	if err == nil {
		held.Finish()
	}
	held.Quit()
	if held.Coding != nil && held.Coding.Written() && ctx.Err() == nil {
		a.checkHandler(ctx, held.Coding)
	}
	if errors.Is(err, io.EOF) || errors.Is(err, context.DeadlineExceeded) {
		return nil
	}
	return err
}

func (a *app) askParts(ctx context.Context, w *workspace.Workspace, held *interview.Interview) error {
	input := bufio.NewScanner(a.stdin)
	announce := func(part string) {
		if held.Minutes != interview.Untimed {
			part += ", " + interview.Clock(held.Left()) + " left"
		}
		fmt.Fprintf(a.stdout, "== %s ==\n\n", part)
	}
	mark := func(id string, right bool) { held.Right[id] = right }

	announce("Quick questions")
	err := a.askEach(ctx, input, held.Quick, func(id string, right bool) {
		mark(id, right)
		a.schedule(w, id, right)
	})
	if err != nil {
		return err
	}
	announce("Incident")
	a.showIncident(held.Drill)
	if err := a.askEach(ctx, input, held.Drill.Questions(held.Seed), mark); err != nil {
		return err
	}
	for _, answer := range held.Designs {
		announce("Design")
		if err := a.askDesign(ctx, input, answer); err != nil {
			return err
		}
	}
	if held.Coding == nil {
		return nil
	}
	announce("Blank page")
	return a.askForHandler(ctx, input, held.Coding)
}

func (a *app) askDesign(ctx context.Context, input *bufio.Scanner, answer *interview.DesignAnswer) error {
	wrapped := func(text string) string { return strings.Join(report.Wrap(strings.TrimSpace(text), 76), "\n") }
	answer.Shown = true
	fmt.Fprintf(a.stdout, "%s\n\nType your answer or say it aloud. End with a line that has only a dot.\n", wrapped(answer.Prompt))
	for {
		line, err := readLine(ctx, input)
		if err != nil {
			return err
		}
		if line == "." {
			break
		}
		if answer.Text += line + "\n"; utf8.RuneCountInString(answer.Text) > interview.MaxAnswer {
			return fmt.Errorf("an answer may have %d characters. End each with a line that has only a dot", interview.MaxAnswer)
		}
	}
	rubric := answer.RubricQuestion()
	fmt.Fprintf(a.stdout, "\nModel answer\n\n%s\n\n%s\nType the letters, or none.\n", wrapped(answer.Model), a.stdout.text().Question(rubric))
	for !answer.Marked {
		line, err := readLine(ctx, input)
		switch {
		case err != nil:
			return err
		case strings.EqualFold(line, "q"):
			return io.EOF
		case line != "" && !strings.EqualFold(line, "none"):
			if answer.Met, err = parseAnswer(line, rubric); err != nil {
				fmt.Fprintf(a.stdout, "Try again: %v.\n", err)
			}
		}
		answer.Marked = err == nil
	}
	fmt.Fprintln(a.stdout)
	return nil
}

func (a *app) askForHandler(ctx context.Context, input *bufio.Scanner, coding *interview.Coding) error {
	if coding.Open(time.Now()); coding.Scratch == nil {
		a.warn(coding.Err)
		return nil
	}
	fmt.Fprintf(a.stdout, "%s\nWrite %s\n", interview.Task(), report.Clean(coding.Scratch.Path(interview.HandlerFile())))
	for !coding.Passed() {
		fmt.Fprintln(a.stdout, "Press enter to check it, or type done to hand it in.")
		line, err := readLine(ctx, input)
		if err != nil || strings.EqualFold(line, "done") {
			return err
		}
		if strings.EqualFold(line, "q") {
			return io.EOF
		}
		a.checkHandler(ctx, coding)
		fmt.Fprintf(a.stdout, "Verdict: %s\n%s\n", coding.Verdict(), coding.Explain(a.stdout.text()))
	}
	return nil
}

func (a *app) checkHandler(ctx context.Context, coding *interview.Coding) {
	coding.Record(a.grade(interview.Exercise(), ctx, coding.Scratch.FS(), checker.Options{Seed: checker.DefaultSeed}))
	if ctx.Err() == nil {
		a.warn(coding.Err)
	}
}
