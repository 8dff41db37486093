package submission

import (
	"errors"
	"fmt"
	"path"
	"strings"

	"hookdojo/internal/base/files"
)

// A refusal is a sentence for the student.
type refusal string

func (r refusal) Error() string { return string(r) }

func refuse(format string, args ...any) error { return refusal(fmt.Sprintf(format, args...)) }

// ErrDenied marks an error that is the grading machine's, and says nothing of the student's work.
var ErrDenied = errors.New("the system will not let the grader read a submission")

func unreadable(what string, err error) error {
	if files.IsMachineFault(err) {
		return fmt.Errorf("%w. %s: %w", ErrDenied, what, files.Cause(err))
	}
	return refuse("%s cannot be read: %v.", what, files.Cause(err))
}

// some quotes the first few names.
func some(names []string) string {
	const shown = 3
	var quoted []string
	for _, name := range names[:min(len(names), shown)] {
		quoted = append(quoted, fmt.Sprintf("%.200q", path.Clean(name)))
	}
	if len(names) > shown {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(names)-shown))
	}
	return strings.Join(quoted, ", ")
}

// absence is the refusal for an exercise that a submission has no code for.
type absence struct{ error }

// IsAbsence reports whether err says no more than that the exercise was not handed in.
func IsAbsence(err error) bool {
	_, absent := errors.AsType[absence](err)
	return absent
}
