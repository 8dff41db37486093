package files

import (
	"context"
	"errors"
	"io"
)

// ErrTooLarge means that there was more to read than the limit.
var ErrTooLarge = errors.New("it is too large")

// ReadAll reads at most limit bytes. It gives up when ctx ends, so that Ctrl-C
// works while it waits for a terminal or a pipe.
func ReadAll(ctx context.Context, input io.Reader, limit int) ([]byte, error) {
	var data []byte
	read := make(chan error, 1)
	go func() {
		var err error
		data, err = io.ReadAll(io.LimitReader(input, int64(limit)+1))
		read <- err
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case err := <-read:
		if len(data) > limit {
			return nil, ErrTooLarge
		}
		return data, err
	}
}
