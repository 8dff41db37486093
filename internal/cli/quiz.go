package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"hookdojo/internal/base/words"
	"hookdojo/internal/course/workspace"
	"hookdojo/internal/report"
	"hookdojo/internal/tui"
	"hookdojo/lessons"
	"hookdojo/quiz"
)

func (a *app) quizCommand() *cobra.Command {
	var seed uint64
	cmd := &cobra.Command{
		Use:   "quiz [TOPIC]",
		Short: "Take a lesson's quiz",
		Long: "Take a lesson's quiz; with no TOPIC, the first that you have not passed.\n" +
			"Without a terminal it reads one answer a line, such as \"b\" or \"c a d\".",
		Args:      atMostOne,
		ValidArgs: namesOf(lessons.All(), lessonName),
		RunE: func(cmd *cobra.Command, args []string) error {
			w, err := a.optionalWorkspace()
			if err != nil {
				return err
			}
			lesson, err := a.quizTopic(args, w)
			if err != nil {
				return err
			}
			if !cmd.Flags().Changed("seed") {
				seed = rand.Uint64()
			}
			if !a.interactive() {
				return a.quizByLine(cmd.Context(), w, lesson, seed)
			}
			config := a.tuiConfig(w)
			config.Shuffle = seed
			return tui.RunQuiz(cmd.Context(), config, lesson)
		},
	}
	cmd.Flags().Uint64Var(&seed, "seed", 0, "shuffle the options the same way each time, by seed `N` (default: random)")
	return cmd
}

func (a *app) quizTopic(args []string, w *workspace.Workspace) (lessons.Lesson, error) {
	if len(args) > 0 {
		return findLesson(args[0])
	}
	all, progress := lessons.All(), a.progress(w)
	return all[max(0, slices.IndexFunc(all, func(l lessons.Lesson) bool { return !progress.Quizzes[l.Name].Passed() }))], nil
}

func (a *app) quizByLine(ctx context.Context, w *workspace.Workspace, lesson lessons.Lesson, seed uint64) error {
	input, text := bufio.NewScanner(a.stdin), a.stdout.text()
	questions, right := quiz.For(lesson.Name), 0
	fmt.Fprintln(a.stdout, "Quiz:", lesson.Title)
	for i, question := range questions {
		question = question.Shuffled(seed)
		fmt.Fprintf(a.stdout, "\nQuestion %d of %d\n%s\n", i+1, len(questions), text.Question(question))
		answer, err := a.ask(ctx, input, question)
		if errors.Is(err, io.EOF) {
			fmt.Fprintf(a.stdout, "\nStopped after %s, with %d right. The round does not count.\n", words.Count(i, "answer"), right)
			return nil
		}
		if err != nil {
			return fmt.Errorf("reading the answer: %w", err)
		}
		a.schedule(w, question.ID, question.Mark(answer))
		if question.Mark(answer) {
			right++
		}
		fmt.Fprintf(a.stdout, "\n%s\n", text.Answer(question, answer))
	}
	a.record(w, func(p *workspace.Progress) { p.FinishQuiz(lesson.Name, right, len(questions)) })
	if mark := workspace.PassMark(len(questions)); right < mark {
		fmt.Fprintf(a.stdout, "\n%d of %d right. It takes %d to pass.\n", right, len(questions), mark)
		return errFailed
	}
	fmt.Fprintf(a.stdout, "\nPassed, with %d of %d right.\n", right, len(questions))
	return nil
}

// ask repeats itself until it gets a well-formed answer, or io.EOF for "q".
func (a *app) ask(ctx context.Context, input *bufio.Scanner, question quiz.Question) ([]int, error) {
	fmt.Fprintln(a.stdout, report.Instruction(question.Kind), "Type the letters, or q to stop.")
	for {
		line, err := readLine(ctx, input)
		if err != nil {
			return nil, err
		}
		if strings.EqualFold(line, "q") || strings.EqualFold(line, "quit") {
			return nil, io.EOF
		}
		answer, err := parseAnswer(line, question)
		if err == nil {
			return answer, nil
		}
		fmt.Fprintf(a.stdout, "Try again: %v.\n", err)
	}
}

// parseAnswer reads options by letter or number, with or without separators.
func parseAnswer(line string, question quiz.Question) ([]int, error) {
	var answer []int
	options := len(question.Options)
	for _, r := range strings.ToLower(line) {
		if strings.ContainsRune(" \t,;.)>", r) {
			continue
		}
		index := max(strings.IndexRune("abcdefghi", r), strings.IndexRune("123456789", r))
		if index < 0 || index >= options {
			return nil, fmt.Errorf("use the letters a to %c", 'a'+options-1)
		}
		if slices.Contains(answer, index) {
			return nil, fmt.Errorf("give %c only once", r)
		}
		answer = append(answer, index)
	}
	switch {
	case question.Kind == quiz.Order && len(answer) != options:
		return nil, fmt.Errorf("give all %d letters, in order", options)
	case len(answer) == 0:
		return nil, errors.New("give a letter")
	case len(answer) > 1 && (question.Kind == quiz.Single || question.Kind == quiz.Bug):
		return nil, errors.New("give just one letter")
	}
	return answer, nil
}
