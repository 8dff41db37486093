package cli

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/colorprofile"
	"golang.org/x/term"

	"hookdojo/internal/report"
	"hookdojo/internal/tools/console"
	"hookdojo/internal/tui/theme"
)

// A stream is standard output or standard error. On a terminal it keeps only
// the colours that the terminal and NO_COLOR allow.
type stream struct {
	io.Writer
	file     *os.File
	terminal bool
}

func newStream(file *os.File) stream {
	if !isTerminal(file) || os.Getenv("TERM") == "dumb" {
		return stream{Writer: file, file: file}
	}
	lipgloss.EnableLegacyWindowsANSI(file)
	writer := colorprofile.NewWriter(file, os.Environ())
	if os.Getenv("NO_COLOR") != "" { // the library heeds only values such as 1 and true
		writer.Profile = colorprofile.ASCII
	}
	return stream{writer, file, true}
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

func (s stream) width() int {
	if width, _, err := term.GetSize(int(s.file.Fd())); err == nil && width > 0 {
		return min(width, 120)
	}
	return 80
}

func (s stream) text() report.Text {
	if !s.terminal {
		return report.Text{}
	}
	return report.Text{Width: s.width(), Styles: theme.Neutral()}
}

// status rewrites the line that a terminal's cursor is on. Anywhere else it does nothing.
func (s stream) status(line string) {
	if s.terminal {
		// Straight to the file, because the colour filter may drop the erasing sequence.
		fmt.Fprint(s.file, "\r"+ansi.EraseEntireLine)
		fmt.Fprint(s, ansi.Truncate(line, s.width()-1, ""))
	}
}

// interactive reports whether a person can both see and type.
func (a *app) interactive() bool { return a.stdout.terminal && isTerminal(a.stdin) }

// markdown renders source for a terminal, and leaves it as it is for a pipe.
func (a *app) markdown(source string) string {
	if !a.stdout.terminal {
		return strings.TrimSpace(source)
	}
	dark := !a.interactive() || lipgloss.HasDarkBackground(a.stdin, a.stdout.file)
	return theme.New(dark).Markdown(source, a.stdout.width())
}

func (a *app) console(secrets console.Secrets) console.Console {
	return console.Console{Out: a.stdout, Text: a.stdout.text(), Note: a.note, Secrets: secrets}
}

// say prints one line of a command's own output, which may hold names from elsewhere.
func (a *app) say(format string, args ...any) {
	fmt.Fprintln(a.stdout, report.Clean(fmt.Sprintf(format, args...)))
}

// note prints a remark that is no part of the output.
func (a *app) note(text string) { fmt.Fprintln(a.stderr, "hookdojo:", report.Clean(text)) }

// tell prints a sentence beside the report.
func (a *app) tell(format string, args ...any) {
	for _, line := range report.Wrap(fmt.Sprintf(format, args...), max(a.stderr.width(), 80)) {
		fmt.Fprintln(a.stderr, line)
	}
}
