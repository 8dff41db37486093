package probe

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"
)

// EventVariable is where a command finds the id of the event to count.
const EventVariable = "HOOKDOJO_EVENT_ID"

// Command returns a counter that runs a line in the system's shell, for at most limit each time.
func Command(line string, limit time.Duration) Counter {
	return func(ctx context.Context, eventID string) (int, error) {
		ctx, cancel := context.WithTimeout(ctx, limit)
		defer cancel()
		var stdout, stderr head
		cmd := shell(ctx, line)
		cmd.Env = append(os.Environ(), EventVariable+"="+eventID)
		cmd.Stdout = &stdout
		cmd.Stderr = &stderr
		cmd.WaitDelay = time.Second
		err := cmd.Run()
		printed := strings.TrimSpace(strings.TrimPrefix(string(stdout), "\ufeff"))
		if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == 1 && printed == "0" && len(stderr) == 0 {
			return 0, nil // grep -c, when nothing matches
		}
		count, notNumber := strconv.Atoi(printed)
		switch {
		case err != nil && ctx.Err() != nil:
			return 0, fmt.Errorf("the --effects command did not end within %v. It must print a count and exit", limit)
		case err != nil:
			return 0, fmt.Errorf("the --effects command failed (%w). Try it in a shell, with %s set.%s", err, EventVariable, stderr.shown())
		case notNumber != nil || count < 0:
			return 0, fmt.Errorf("the --effects command must print one whole number and nothing else, as `wc -l < FILE` does.%s", stdout.shown())
		}
		return count, nil
	}
}

// A head keeps the start of what is written to it.
type head []byte

const maxHead = 2 << 10

func (h *head) Write(data []byte) (int, error) {
	*h = append(*h, data[:min(len(data), maxHead-len(*h))]...)
	return len(data), nil
}

func (h *head) shown() string {
	text := strings.TrimSpace(string(*h))
	if len(*h) == maxHead { // the last word may be half a secret, which nothing would recognise
		text = text[:strings.LastIndexAny(text, " \n")+1] + "…"
	}
	if text == "" {
		return ""
	}
	return " It printed:\n" + text
}
