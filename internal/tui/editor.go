package tui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"

	tea "charm.land/bubbletea/v2"
)

// editorClosed says that the learner's editor has exited.
type editorClosed struct{ err error }

// openEditor shows a line of file in the learner's editor. An editor with a
// window of its own leaves the course on screen, so that each save is checked.
func openEditor(ctx context.Context, file string, line int) tea.Cmd {
	command, err := findEditor(cmp.Or(strings.TrimSpace(os.Getenv("VISUAL")), strings.TrimSpace(os.Getenv("EDITOR"))))
	if err != nil {
		return func() tea.Msg { return editorClosed{err} }
	}
	closed := func(err error) tea.Msg {
		if err != nil {
			err = fmt.Errorf("the editor %s failed (%w). Check VISUAL and EDITOR, or open the watched file yourself", command[0], err)
		}
		return editorClosed{err}
	}
	place, windowed := editorArgs(command[0], file, max(line, 1))
	args := append(command[1:], place...)
	if windowed {
		return func() tea.Msg { return closed(exec.Command(command[0], args...).Run()) }
	}
	editor := exec.CommandContext(ctx, command[0], args...)
	// Asked to stop, an editor puts unsaved work aside and gives the terminal back.
	editor.Cancel = func() error { return editor.Process.Signal(syscall.SIGTERM) }
	editor.WaitDelay = 3 * time.Second
	return tea.ExecProcess(editor, closed)
}

// findEditor turns the value of VISUAL or EDITOR into a program and its arguments.
func findEditor(setting string) ([]string, error) {
	if setting == "" {
		fallbacks := []string{"nano", "vim", "vi"}
		if runtime.GOOS == "windows" {
			fallbacks = []string{"notepad"}
		}
		for _, name := range fallbacks {
			if _, err := exec.LookPath(name); err == nil {
				return []string{name}, nil
			}
		}
		return nil, errors.New("no editor was found. Set EDITOR, or open the watched file yourself")
	}
	words := splitCommand(setting, runtime.GOOS != "windows")
	// People leave a path with spaces unquoted, so any first few words may be the program.
	for n := len(words); n > 0; n-- {
		program := strings.Join(words[:n], " ")
		if rest, ok := strings.CutPrefix(program, "~/"); ok {
			home, _ := os.UserHomeDir() // without one, the program is not found
			program = home + "/" + rest
		}
		if _, err := exec.LookPath(program); err == nil {
			return append([]string{program}, words[n:]...), nil
		}
	}
	return nil, fmt.Errorf("the editor %q was not found. Mend VISUAL or EDITOR, or open the watched file yourself", setting)
}

// splitCommand splits at spaces outside quotes. On Windows a backslash is part
// of a path and no escape.
func splitCommand(command string, backslashEscapes bool) []string {
	var (
		words            []string
		word             strings.Builder
		quote            rune
		started, escaped bool
	)
	for _, r := range command {
		switch {
		case escaped:
			word.WriteRune(r)
			escaped = false
		case r == '\\' && backslashEscapes && quote != '\'':
			started = true
			escaped = true
		case quote != 0 && r == quote:
			quote = 0
		case quote == 0 && (r == '"' || r == '\''):
			started = true
			quote = r
		case quote == 0 && (r == ' ' || r == '\t'):
			if started {
				words = append(words, word.String())
				started = false
				word.Reset()
			}
		default:
			word.WriteRune(r)
			started = true
		}
	}
	if started {
		words = append(words, word.String())
	}
	return words
}

// editorArgs returns the arguments that open file at line. An unknown editor
// gets the file alone, since it might take anything else for a second file.
func editorArgs(program, file string, line int) (args []string, windowed bool) {
	name := strings.ToLower(program[strings.LastIndexAny(program, `/\`)+1:])
	name, _, _ = strings.Cut(name, ".") // code.cmd, idea.sh, vim.basic
	number := strconv.Itoa(line)
	switch strings.TrimSuffix(name, "64") {
	case "vi", "vim", "nvim", "gvim", "mvim", "nano", "pico", "emacs", "emacsclient", "micro", "kak", "joe", "mg":
		return []string{"+" + number, file}, false
	case "hx", "helix":
		return []string{file + ":" + number}, false
	case "code", "code-insiders", "codium", "cursor", "windsurf":
		return []string{"--goto", file + ":" + number}, true
	case "subl", "sublime_text", "zed":
		return []string{file + ":" + number}, true
	case "goland", "idea", "pycharm", "webstorm", "clion", "phpstorm", "rubymine", "rider", "rustrover", "kate", "mate":
		return []string{"--line", number, file}, true
	case "gedit":
		return []string{"+" + number, file}, true
	case "notepad++":
		return []string{"-n" + number, file}, true
	case "notepad":
		return []string{file}, true
	}
	return []string{file}, false
}
