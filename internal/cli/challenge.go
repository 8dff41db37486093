package cli

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"hookdojo/exercises"
	"hookdojo/internal/course/syllabus"
	"hookdojo/internal/course/workspace"
)

func (a *app) challengeCommand() *cobra.Command {
	var ticket exercises.Ticket
	levels := exercises.Levels()
	cmd := &cobra.Command{
		Use:   "challenge",
		Short: "Draw an invented provider, and a blank page to receive it on",
		Long: "Draw an invented provider from a key, and write its manual and a blank handler in\n" +
			"exercises/challenge. The same key always gives the same task. No solution exists.\n" +
			"Your work on an earlier challenge is kept in a backup.",
		Example: "  hookdojo challenge\n  hookdojo challenge --for s1234567 --level idempotency",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 0 {
				return fmt.Errorf("unexpected argument %q. Give a key with --for, and a level with --level", args[0])
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			if !cmd.Flags().Changed("for") {
				ticket.Key = rand.Text()[:8]
			}
			if ticket.Level, err = pick("level", ticket.Level, levels, strings.ToLower); err != nil {
				return err
			}
			if _, err := ticket.Marshal(); err != nil { // before a workspace is made for it
				return err
			}
			return a.drawChallenge(ticket)
		},
	}
	cmd.Flags().StringVar(&ticket.Key, "for", "", "draw from the key `TEXT`, such as your student id (default: random)")
	cmd.Flags().StringVar(&ticket.Level, "level", levels[0], "how much to ask, as `LEVEL`: "+strings.Join(levels, ", "))
	_ = cmd.RegisterFlagCompletionFunc("level", cobra.FixedCompletions(levels, cobra.ShellCompDirectiveNoFileComp)) // fails only for an unknown flag
	return cmd
}

func (a *app) drawChallenge(ticket exercises.Ticket) error {
	w, err := a.workspace()
	if errors.Is(err, workspace.ErrNotFound) {
		dir := cmp.Or(a.dir, workspace.DefaultDir)
		if w, _, err = a.fillWorkspace(dir, false, nil); err == nil {
			a.say("Made a workspace in %s.", dir)
		}
	}
	if err != nil {
		return err
	}
	e, backup, err := syllabus.Draw(w, ticket)
	if err != nil {
		return err
	}
	a.record(w, func(p *workspace.Progress) { p.ForgetExercise(e.Name) })
	if backup != "" {
		a.say("Your earlier challenge is in %s", w.Display(backup))
	}
	a.say("The key %q draws %s, at the level %s.", exercises.FoldKey(ticket.Key), e.Title, ticket.Level)
	a.say("  Read   %s", w.Display(e.Dir()+"/README.md"))
	a.say("  Write  %s", w.Display(e.Dir()+"/"+workspace.HandlerFile))
	a.say("  Run    hookdojo check challenge --watch%s", workspace.DirFlag(a.dir))
	return nil
}
