package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"hookdojo/checker"
	"hookdojo/exercises"
	"hookdojo/internal/course/lab"
	"hookdojo/internal/course/workspace"
	"hookdojo/internal/tui"
)

// Limits on piped keys.
const maxLabKeys, maxLabInput = 500, 64 << 10

func (a *app) labCommand() *cobra.Command {
	var starter bool
	var seed uint64
	cmd := &cobra.Command{
		Use:   "lab [EXERCISE]",
		Short: "Play the provider against your handler, one key at a time",
		Long: "Play the provider against your handler, one key at a time.\n\n" +
			"Keys send deliveries, slow the mail, kill the process and move the clock; ? lists them.\n" +
			"When piped, it reads the keys from standard input and prints what came of them.",
		Example:   "  hookdojo lab dedupe\n  echo X g 2 3 | hookdojo lab atomic --starter",
		Args:      atMostOne,
		ValidArgs: namesOf(exercises.All(), exerciseName),
		RunE: func(cmd *cobra.Command, args []string) error {
			w, err := a.optionalWorkspace()
			if err != nil {
				return err
			}
			exercise, err := namedOrHere(args, w)
			switch {
			case err != nil:
				return err
			case w == nil && !starter:
				return errors.New("there is no workspace here. Make one with hookdojo init, or add --starter to play against the starter")
			case a.interactive():
				return tui.RunLab(cmd.Context(), a.tuiConfig(w), exercise, starter, seed)
			case starter:
				w = nil
			}
			return a.pipedLab(cmd.Context(), exercise, w, seed)
		},
	}
	cmd.Flags().BoolVar(&starter, "starter", false, "play against the starter, and not your code; needs no workspace")
	cmd.Flags().Uint64Var(&seed, "seed", checker.DefaultSeed, "draw secrets, ids, amounts and latencies from seed `N`")
	return cmd
}

// pipedLab plays against the starter if w is nil.
func (a *app) pipedLab(ctx context.Context, exercise exercises.Exercise, w *workspace.Workspace, seed uint64) error {
	if isTerminal(a.stdin) {
		fmt.Fprintln(a.stderr, "Type the keys, then end the input with Ctrl-D (Ctrl-Z on Windows).")
	}
	input, err := readLabInput(ctx, a.stdin)
	if err != nil {
		return err
	}
	keys, err := parseLabKeys(input, lab.Keys(exercise.Suite()))
	if err != nil {
		return err
	}
	var files fs.FS
	if w != nil {
		files = w.FS()
	}
	handler, err := lab.Build(ctx, exercise, files)
	if refusal, ok := lab.Refusal(err); ok {
		fmt.Fprintln(a.stdout, "✗ "+exercise.Name+"\n"+a.stdout.text().Problems(refusal))
		return errFailed
	} else if err != nil {
		return err
	}
	defer handler.Close()

	broken := false
	for i, round := range strings.Split(keys, lab.Restart) {
		if i > 0 {
			fmt.Fprint(a.stdout, "\nRestarted.\n\n")
		}
		state, err := a.playLab(ctx, handler, seed, round)
		if err != nil {
			return err
		}
		broken = broken || len(state.Broken) > 0
	}
	if broken {
		return errFailed
	}
	return nil
}

func (a *app) playLab(ctx context.Context, handler *lab.Handler, seed uint64, keys string) (lab.State, error) {
	l, err := lab.Open(ctx, handler, lab.Options{Seed: seed})
	if err != nil {
		return lab.State{}, err
	}
	defer l.Close()
	for _, key := range keys {
		if said := l.Press(string(key)); said != "" {
			fmt.Fprintf(a.stdout, "%c  %s\n", key, said)
		}
	}
	if ctx.Err() != nil {
		return lab.State{}, ctx.Err()
	}
	state := l.State()
	_, err = fmt.Fprintf(a.stdout, "\n%s\n", tui.LabText(a.stdout.text(), state))
	return state, err
}

// readLabInput gives up when ctx ends, so that Ctrl-C works while it waits.
func readLabInput(ctx context.Context, input io.Reader) (string, error) {
	var data []byte
	read := make(chan error, 1)
	go func() {
		var err error
		data, err = io.ReadAll(io.LimitReader(input, maxLabInput+1))
		read <- err
	}()
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case err := <-read:
		if len(data) > maxLabInput {
			return "", fmt.Errorf("the input is over %d KiB. Pipe in at most %d keys", maxLabInput>>10, maxLabKeys)
		}
		return string(data), err
	}
}

// parseLabKeys returns the keys up to the first q, without what separates them.
func parseLabKeys(input string, known []lab.Key) (string, error) {
	// Keys are ASCII, so UTF-16 differs only by its mark and its zero bytes.
	for _, mark := range []string{"\ufeff", "\xff\xfe", "\xfe\xff"} {
		input = strings.TrimPrefix(input, mark)
	}
	input, _, _ = strings.Cut(input, "q")
	var keys strings.Builder
	for _, r := range input {
		switch name := string(r); {
		case unicode.IsSpace(r) || r == ',' || r == 0:
		case name == lab.Restart || slices.ContainsFunc(known, func(k lab.Key) bool { return k.Name == name }):
			keys.WriteRune(r)
		default:
			offered := namesOf(known, func(k lab.Key) string { return k.Name + " " + k.Label })
			return "", fmt.Errorf("this lab has no key %q. Choose from: %s, r restart", name, strings.Join(offered, ", "))
		}
	}
	if keys.Len() > maxLabKeys {
		return "", fmt.Errorf("that is %d keys. Pipe in at most %d", keys.Len(), maxLabKeys)
	}
	return keys.String(), nil
}
