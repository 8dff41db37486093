package cli

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/spf13/cobra"

	"hookdojo/internal/course/workspace"
	"hookdojo/internal/tui"
	"hookdojo/lessons"
)

func (a *app) quizCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "quiz [TOPIC]",
		Short: "Take a lesson's quiz",
		Long: "Take a lesson's quiz; with no TOPIC, the first that you have not passed.\n" +
			"Without a terminal it reads one answer a line, such as \"b\" or \"c a d\".",
		Args:              atMostOne,
		ValidArgsFunction: a.completeLessons,
	}
	seed := seedFlag(cmd, "shuffle the options the same way each time", rand.Uint64)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		w, err := a.optionalWorkspace()
		if err != nil {
			return err
		}
		lesson, err := a.quizTopic(args, w)
		if err != nil {
			return err
		}
		if len(a.course().Questions(lesson.Name)) == 0 {
			return fmt.Errorf("the lesson %s has no quiz. hookdojo list shows those that have", lesson.Name)
		}
		if !a.interactive() {
			return a.dialogue(w).Quiz(cmd.Context(), lesson, seed())
		}
		config := a.tuiConfig(w)
		config.Shuffle = seed()
		return tui.RunQuiz(cmd.Context(), config, lesson)
	}
	return cmd
}

func (a *app) quizTopic(args []string, w *workspace.Workspace) (lessons.Lesson, error) {
	if len(args) > 0 {
		return a.findLesson(args[0])
	}
	all := a.course().Lessons
	progress := a.progress(w)
	return all[max(0, slices.IndexFunc(all, func(l lessons.Lesson) bool {
		skipped := l.Skippable() && !progress.Lessons[l.Name].Read
		return !skipped && !progress.Quizzes[l.Name].Passed() && len(a.course().Questions(l.Name)) > 0
	}))], nil
}
