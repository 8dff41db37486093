package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"hookdojo/internal/base/files"
	"hookdojo/internal/base/textfile"
	"hookdojo/internal/classroom"
	"hookdojo/internal/report"
)

const maxPartBytes = 1 << 30

func (a *app) mergeCommand() *cobra.Command {
	var output gradesOutput
	cmd := &cobra.Command{
		Use:     "merge PART.json...",
		Short:   "Join the reports of a class that was graded in parts",
		Long:    "Join reports that hookdojo grade wrote with --format json: every shard of a class,\nor reports of different students. Parts that disagree or overlap are refused.",
		Example: "  hookdojo grade class --shard 1/2 --format json --out part1.json\n  hookdojo merge part1.json part2.json --format csv --out grades.csv",
		RunE: func(cmd *cobra.Command, files []string) error {
			if len(files) == 0 {
				return errors.New("name the reports to join, as in hookdojo merge part*.json. See hookdojo merge --help")
			}
			if err := output.prepare(cmd.Context(), cmd.Flags()); err != nil {
				return err
			}
			if err := output.refuseToReplace(files); err != nil {
				return err
			}
			var parts []classroom.Part
			for _, file := range files {
				class, err := readPart(file)
				if err != nil {
					return fmt.Errorf("%s: %w", file, err)
				}
				parts = append(parts, classroom.Part{File: file, Class: class})
			}
			class, err := classroom.Merge(parts)
			if err != nil {
				return err
			}
			if err := output.checkSize(len(class.Submissions)); err != nil {
				return err
			}
			if class, err = output.give(a, class); err != nil {
				return err
			}
			if i := slices.IndexFunc(class.Submissions, func(s report.Submission) bool { return s.Incomplete }); i >= 0 {
				return fmt.Errorf("%w, and has 0 in the report. The first was %q. Run grade on that part again, and then merge", classroom.ErrIncomplete, class.Submissions[i].Name)
			}
			return verdictOn(class)
		},
	}
	output.addFlags(cmd.Flags())
	return cmd
}

func readPart(name string) (report.Class, error) {
	file, err := os.Open(name)
	if err != nil {
		return report.Class{}, files.Cause(err)
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.Size() > maxPartBytes {
		return report.Class{}, fmt.Errorf("the report is over %d MiB. Split the class into more shards", maxPartBytes>>20)
	}
	data, err := io.ReadAll(io.LimitReader(file, maxPartBytes))
	if err != nil {
		return report.Class{}, err
	}
	// PowerShell's > saves a report as UTF-16.
	if data, err = textfile.Decode(data); err != nil {
		return report.Class{}, err
	}
	return report.ReadClass(bytes.NewReader(data))
}
