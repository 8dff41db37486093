package dialogue

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"unicode"

	"hookdojo/exercises"
	"hookdojo/internal/base/files"
	"hookdojo/internal/course/lab"
	"hookdojo/internal/tools/live"
	"hookdojo/internal/tui"
)

// Limits on piped keys.
const maxLabKeys, maxLabInput = 500, 64 << 10

// Lab reads keys to the end of the input, and plays them against the code in
// workspace, or against the starter if that is nil.
func (d *Dialogue) Lab(ctx context.Context, exercise exercises.Exercise, workspace fs.FS, seed uint64) error {
	input, err := files.ReadAll(ctx, d.In, maxLabInput)
	if errors.Is(err, files.ErrTooLarge) {
		return fmt.Errorf("the input is over %d KiB. Pipe in at most %d keys", maxLabInput>>10, maxLabKeys)
	} else if err != nil {
		return err
	}
	keys, err := parseLabKeys(string(input), lab.Keys(exercise.Suite()))
	if err != nil {
		return err
	}
	handler, err := live.Build(ctx, exercise, workspace)
	if refusal, ok := live.Refusal(err); ok {
		fmt.Fprintln(d.Out, "✗ "+exercise.Name+"\n"+d.Text.Problems(refusal))
		return ErrFailed
	} else if err != nil {
		return err
	}
	defer handler.Close()

	broken := false
	for i, round := range strings.Split(keys, lab.Restart) {
		if i > 0 {
			fmt.Fprint(d.Out, "\nRestarted.\n\n")
		}
		state, err := d.playLab(ctx, handler, seed, round)
		if err != nil {
			return err
		}
		broken = broken || len(state.Broken) > 0
	}
	if broken {
		return ErrFailed
	}
	return nil
}

func (d *Dialogue) playLab(ctx context.Context, handler *live.Handler, seed uint64, keys string) (lab.State, error) {
	l, err := lab.Open(ctx, handler, seed)
	if err != nil {
		return lab.State{}, err
	}
	defer l.Close()
	for _, key := range keys {
		if said := l.Press(string(key)); said != "" {
			fmt.Fprintf(d.Out, "%c  %s\n", key, said)
		}
	}
	if ctx.Err() != nil {
		return lab.State{}, ctx.Err()
	}
	state := l.State()
	_, err = fmt.Fprintf(d.Out, "\n%s\n", tui.LabText(d.Text, state))
	return state, err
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
			var offered []string
			for _, key := range known {
				offered = append(offered, key.Name+" "+key.Label)
			}
			return "", fmt.Errorf("this lab has no key %q. Choose from: %s, r restart", name, strings.Join(offered, ", "))
		}
	}
	if keys.Len() > maxLabKeys {
		return "", fmt.Errorf("that is %d keys. Pipe in at most %d", keys.Len(), maxLabKeys)
	}
	return keys.String(), nil
}
