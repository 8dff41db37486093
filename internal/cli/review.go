package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"time"

	"github.com/spf13/cobra"

	"hookdojo/internal/course/workspace"
	"hookdojo/internal/report"
	"hookdojo/internal/tui"
	"hookdojo/lessons"
	"hookdojo/quiz"
)

func (a *app) reviewCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "review",
		Short: "Answer the missed questions that are due again",
		Long: "Answer the missed questions that are due again: at once, then after 1, 3 and 7 days.\n" +
			"Without a terminal it reads one answer a line.",
		Args: cobra.NoArgs,
	}
	seed := seedFlag(cmd, "shuffle the options the same way each time", rand.Uint64)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		w, err := a.workspace()
		if err != nil {
			return err
		}
		if !a.interactive() {
			return a.reviewByLine(cmd.Context(), w, seed())
		}
		config := a.tuiConfig(w)
		config.Shuffle = seed()
		return tui.RunReview(cmd.Context(), config)
	}
	return cmd
}

// seedFlag adds --seed. The function that it returns gives the flag's value, or else a random one.
func seedFlag(cmd *cobra.Command, usage string, random func() uint64) func() uint64 {
	seed := cmd.Flags().Uint64("seed", 0, usage+", by seed `N` (default: random)")
	return func() uint64 {
		if cmd.Flags().Changed("seed") {
			return *seed
		}
		return random()
	}
}

func (a *app) reviewByLine(ctx context.Context, w *workspace.Workspace, seed uint64) error {
	var all []quiz.Question
	for _, lesson := range lessons.All() {
		all = append(all, quiz.For(lesson.Name)...)
	}
	progress := a.progress(w)
	due, _ := progress.Review.Due(all, time.Now())
	for i := range due {
		due[i] = due[i].Shuffled(seed)
	}
	err := a.askEach(ctx, bufio.NewScanner(a.stdin), due, func(id string, right bool) { progress = a.schedule(w, id, right) })
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	due, next := progress.Review.Due(all, time.Now())
	fmt.Fprintln(a.stdout, report.ReviewOutlook(len(due), next))
	return nil
}

func (a *app) schedule(w *workspace.Workspace, id string, right bool) workspace.Progress {
	return a.record(w, func(p *workspace.Progress) { p.Schedule(id, right, time.Now()) })
}

// askEach asks and explains the questions in turn. It returns io.EOF if the learner stops.
func (a *app) askEach(ctx context.Context, input *bufio.Scanner, questions []quiz.Question, onAnswer func(id string, right bool)) error {
	text := a.stdout.text()
	for i, question := range questions {
		fmt.Fprintf(a.stdout, "Question %d of %d\n%s\n", i+1, len(questions), text.Question(question))
		answer, err := a.ask(ctx, input, question)
		if fmt.Fprintln(a.stdout); err != nil {
			return fmt.Errorf("reading the answer: %w", err)
		}
		onAnswer(question.ID, question.Mark(answer))
		fmt.Fprintf(a.stdout, "%s\n\n", text.Answer(question, answer))
	}
	return nil
}
