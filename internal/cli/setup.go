package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"hookdojo/exercises"
	"hookdojo/internal/base/words"
	"hookdojo/internal/classroom/assignment"
	"hookdojo/internal/classroom/ciscaffold"
	"hookdojo/internal/classroom/pack"
	"hookdojo/internal/report"
)

// A setup is one use of the setup command.
type setup struct {
	*app
	assigned
	out, binaryFile, binaryURL string
	exercises                  []string
	force                      bool
}

func (a *app) setupCommand() *cobra.Command {
	s := &setup{app: a}
	names := namesOf(ciscaffold.Systems(), systemName)
	cmd := &cobra.Command{
		Use:   "setup " + strings.Join(names, "|"),
		Short: "Write a ready autograder for a hosted system",
		Long: "Write the files with which a hosted system grades an assignment, by default\n" +
			"the usual 20 exercises. They include a Linux build of hookdojo.",
		Example:   "  hookdojo setup gradescope --exercises ack,verify\n  hookdojo setup github --assignment week1.yaml --out starter",
		ValidArgs: names,
		Args:      atMostOne,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("name a system: " + strings.Join(names, ", "))
			}
			if cmd.Flags().Changed("exercises") && (len(s.exercises) == 0 || s.assignmentFile != "") {
				return errors.New("choose the exercises in one way: --exercises with at least one name, or --assignment")
			}
			system, err := pick("system", args[0], ciscaffold.Systems(), systemName)
			if err != nil {
				return err
			}
			return s.write(cmd.Context(), system)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&s.assignmentFile, "assignment", "", "take exercises, weights and the seed from `FILE`")
	flags.StringSliceVar(&s.exercises, "exercises", nil, "grade just these `NAMES`, such as ack,verify")
	s.addPackFlag(flags)
	flags.StringVar(&s.out, "out", "", "write to this `PATH`: a folder, or for gradescope a zip")
	flags.StringVar(&s.binaryFile, "binary", "", "bundle `FILE`, a Linux x86-64 build of hookdojo")
	flags.StringVar(&s.binaryURL, "binary-url", "", "have each job fetch the binary from this https `URL` of yours, and check its SHA-256")
	flags.BoolVar(&s.force, "force", false, "replace files that differ, keeping a backup of each")
	return cmd
}

func systemName(s ciscaffold.System) string { return s.Name }

func (s *setup) write(ctx context.Context, system ciscaffold.System) error {
	chosen, err := s.assignment()
	if err != nil {
		return err
	}
	request := ciscaffold.Request{Assignment: chosen, Out: filepath.ToSlash(cmp.Or(s.out, filepath.Join(s.dir, system.DefaultOut))), BinaryURL: s.binaryURL}
	if err := system.Accepts(request); err != nil {
		return err
	}
	binary, err := s.binary(ctx)
	if err != nil {
		return err
	}
	fmt.Fprintln(s.stderr, "Packing hookdojo…")
	made, err := system.Make(ctx, request, binary)
	if err != nil {
		return err
	}
	backups, err := ciscaffold.Write(made.Files, s.force)
	for _, backup := range backups {
		fmt.Fprintln(s.stdout, "Kept the old file as", report.Clean(backup))
	}
	if err != nil {
		return err
	}

	var points float64
	for _, exercise := range chosen.Exercises {
		points += exercise.Weight
	}
	fmt.Fprintf(s.stdout, "The set-up grades %s for %.10g points, with seed %d:\n", words.Count(len(chosen.Exercises), "exercise"), points, chosen.Seed)
	for _, line := range made.Listing() {
		fmt.Fprintln(s.stdout, " ", report.Clean(line))
	}
	if len(chosen.Packs) > 0 {
		made.Next += " Students need the packs too: add each to the workspace that you hand out, with hookdojo init --pack."
	}
	_, err = fmt.Fprintln(s.stdout, "\n"+strings.Join(report.Wrap(made.Next, min(s.stdout.width(), 80)), "\n"))
	return err
}

func (s *setup) assignment() (assignment.Assignment, error) {
	if len(s.exercises) == 0 {
		return s.read(s.app, s.assignmentFile != "")
	}
	known := exercises.All()
	var packs []pack.Pack
	var names []string
	for _, name := range s.exercises {
		if strings.EqualFold(name, exercises.ChallengeName) {
			return assignment.Assignment{}, errors.New("a challenge needs a level. Name it in an assignment file, as {name: challenge, level: signatures}")
		}
		exercise, err := findAmong(known, name)
		if err != nil && packs == nil {
			if packs, err = s.packs(s.app)(nil); err != nil {
				return assignment.Assignment{}, err
			}
			known = assignment.Known(packs)
			exercise, err = findAmong(known, name)
		}
		if err != nil {
			return assignment.Assignment{}, err
		}
		names = append(names, exercise.Name)
	}
	return assignment.Of(names, packs...), nil
}

func (s *setup) binary(ctx context.Context) ([]byte, error) {
	if s.binaryFile != "" {
		return ciscaffold.ReadBinary(s.binaryFile)
	}
	running, err := os.Executable()
	if err != nil {
		return nil, fmt.Errorf("cannot find this program's own file: %w. Name a Linux build with --binary", err)
	}
	return ciscaffold.FindBinary(ctx, running, ".", func() { fmt.Fprintln(s.stderr, "Building hookdojo for Linux…") })
}
