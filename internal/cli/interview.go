package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"hookdojo/internal/base/files"
	"hookdojo/internal/course/interview"
	"hookdojo/internal/report"
	"hookdojo/internal/tui"
)

func (a *app) interviewCommand() *cobra.Command {
	var options tui.InterviewOptions
	cmd := &cobra.Command{
		Use:   "interview",
		Short: "Sit a mock interview",
		Long: "Sit a mock interview: quick questions, a drill and design questions. The long form adds\n" +
			"a handler from a blank page, in a scratch folder. Without a terminal it reads lines.",
		Example: "  hookdojo interview --minutes 45 --out scorecard.md",
		Args:    cobra.NoArgs,
	}
	cmd.Flags().IntVar(&options.Minutes, "minutes", interview.Short, "allow `N` minutes: 15, 45, or 0 for the long form with no limit")
	cmd.Flags().StringVar(&options.Out, "out", "", "save the scorecard as Markdown in this new `file`")
	seed := seedFlag(cmd, "ask the same questions each time", interview.NewSeed)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if !slices.Contains([]int{interview.Short, interview.Long, interview.Untimed}, options.Minutes) {
			return fmt.Errorf("there is no interview of %d minutes. Give --minutes 15, 45, or 0 for no limit", options.Minutes)
		}
		if err := checkScorecardFile(options.Out); err != nil {
			return err
		}
		w, err := a.optionalWorkspace()
		if err != nil {
			return err
		}
		var held *interview.Interview
		var saved string
		options.Seed = seed()
		if a.interactive() {
			held, saved, err = tui.RunInterview(cmd.Context(), a.tuiConfig(w), options)
		} else {
			held = interview.New(options.Minutes, options.Seed, time.Now)
			err = a.dialogue(w).Interview(cmd.Context(), held)
		}
		if held == nil {
			return err
		}
		return errors.Join(err, a.closeInterview(held, options.Out, saved))
	}
	return cmd
}

// checkScorecardFile finds out before the interview what would be a pity to learn after it.
func checkScorecardFile(name string) error {
	if name == "" {
		return nil
	}
	if _, err := os.Lstat(name); err == nil {
		return fmt.Errorf("%s exists already. Give --out the name of a new file", name)
	}
	probe, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return fmt.Errorf("no scorecard can be saved in %s (%w). Give --out a file in a folder that you can write to", filepath.Dir(name), files.Cause(err))
	}
	return errors.Join(probe.Close(), os.Remove(name))
}

// closeInterview leaves the scorecard in the scrollback, however the interview ended.
func (a *app) closeInterview(held *interview.Interview, out, saved string) (err error) {
	held.Quit()
	if saved == "" && out != "" {
		saved, err = held.Save(out)
	}
	if saved == "" {
		fmt.Fprintln(a.stdout, a.markdown(held.Scorecard()))
		return err
	}
	fmt.Fprintf(a.stdout, "%s\n\nThe scorecard is saved as %s\n", a.markdown(held.Summary()), report.Clean(saved))
	return nil
}
