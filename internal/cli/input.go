package cli

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"hookdojo/internal/base/files"
	"hookdojo/internal/tools/capture"
)

// oneFile quotes no argument, since a stray one may be half of a secret.
func oneFile(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("name one file, or - for standard input. Usage: %s", cmd.UseLine())
	}
	return nil
}

// readBytes is [app.readInput] for a request, or for a part of one.
func (a *app) readBytes(ctx context.Context, path string, limit int) ([]byte, error) {
	data, err := a.readInput(ctx, path, limit)
	if errors.Is(err, files.ErrTooLarge) {
		err = fmt.Errorf("%w. A body may have %d MiB, and its headers %d KiB", err, capture.MaxBody>>20, capture.MaxHead>>10)
	}
	return data, err
}

// readInput returns a file's exact bytes, or those of standard input for "-". It gives up when ctx ends.
func (a *app) readInput(ctx context.Context, path string, limit int) ([]byte, error) {
	input := a.stdin
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, fmt.Errorf("cannot read %s: %w", path, files.Cause(err))
		}
		defer file.Close()
		input = file
	} else if isTerminal(input) {
		a.note("reading standard input. End it with Ctrl-D (Ctrl-Z on Windows).")
	}
	data, err := files.ReadAll(ctx, input, limit)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", input.Name(), files.Cause(err))
	}
	return data, nil
}
