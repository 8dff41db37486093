// Package e2e runs the real binary in an emulated terminal, for the tests that
// use it as a learner does and for the picture in the README.
package e2e

import (
	"errors"
	"fmt"
	"image/color"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
)

// patience covers a first check, for which Go compiles its standard library.
const patience = 3 * time.Minute

// Build compiles hookdojo into dir. It must be called from inside the module.
func Build(dir string) (binary string, err error) {
	binary = filepath.Join(dir, "hookdojo")
	if output, err := exec.Command("go", "build", "-o", binary, "hookdojo").CombinedOutput(); err != nil {
		return "", fmt.Errorf("go build: %w\n%s", err, output)
	}
	return binary, nil
}

// A Look is a terminal's size and colours.
type Look struct {
	Width, Height int
	Light         bool
}

func (l Look) colours() (text, background color.Color) {
	if l.Light {
		return color.RGBA{0x1f, 0x23, 0x28, 0xff}, color.White
	}
	return color.RGBA{0xe4, 0xe4, 0xe4, 0xff}, color.RGBA{0x1c, 0x1c, 0x1c, 0xff}
}

// A Terminal shows one program.
type Terminal struct {
	cmd     *exec.Cmd
	pty     *os.File
	painted chan struct{} // signals new output, and is closed after the last

	mu       sync.Mutex
	look     Look
	emulator *vt.Emulator
	modes    map[ansi.Mode]bool
}

// Start runs cmd in a new terminal, with none of the caller's display or editor settings.
func Start(cmd *exec.Cmd, look Look, env ...string) (*Terminal, error) {
	cmd.Env = append(cmd.Environ(), "TERM=xterm-256color", "TMUX=", "COLORTERM=", "NO_COLOR=", "VISUAL=", "EDITOR=")
	cmd.Env = append(cmd.Env, env...)
	file, err := pty.StartWithSize(cmd, &pty.Winsize{Cols: uint16(look.Width), Rows: uint16(look.Height)})
	if err != nil {
		return nil, err
	}
	t := &Terminal{cmd: cmd, pty: file, painted: make(chan struct{}, 1), look: look, emulator: vt.NewEmulator(look.Width, look.Height), modes: map[ansi.Mode]bool{}}
	_, background := look.colours()
	t.emulator.SetDefaultBackgroundColor(background)
	t.emulator.SetBackgroundColor(background)
	t.emulator.SetCallbacks(vt.Callbacks{
		EnableMode:  func(mode ansi.Mode) { t.modes[mode] = true },
		DisableMode: func(mode ansi.Mode) { t.modes[mode] = false },
	})
	go t.answerQueries()
	go t.paint()
	return t, nil
}

// answerQueries goes on reading after the program has gone, or the emulator would block.
func (t *Terminal) answerQueries() {
	_, _ = io.Copy(t.pty, t.emulator)
	_, _ = io.Copy(io.Discard, t.emulator)
}

func (t *Terminal) paint() {
	defer close(t.painted)
	buffer := make([]byte, 1<<16)
	for {
		n, err := t.pty.Read(buffer)
		t.mu.Lock()
		_, _ = t.emulator.Write(buffer[:n])
		t.mu.Unlock()
		select {
		case t.painted <- struct{}{}:
		default:
		}
		if err != nil {
			return
		}
	}
}

// Type sends keys as a terminal encodes them, such as "\r" for enter.
func (t *Terminal) Type(keys string) error {
	_, err := t.pty.WriteString(keys)
	return err
}

// Resize changes the window's size.
func (t *Terminal) Resize(width, height int) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.look.Width = width
	t.look.Height = height
	t.emulator.Resize(width, height)
	return pty.Setsize(t.pty, &pty.Winsize{Cols: uint16(width), Rows: uint16(height)})
}

// Screen returns the text on show.
func (t *Terminal) Screen() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.emulator.String()
}

// Await waits until the screen shows all of texts at once.
func (t *Terminal) Await(texts ...string) error {
	err := t.until(func(screen string) bool {
		for _, text := range texts {
			if !strings.Contains(screen, text) {
				return false
			}
		}
		return true
	})
	if err != nil {
		return fmt.Errorf("waiting for %q: %w", texts, err)
	}
	return nil
}

func (t *Terminal) until(done func(screen string) bool) error {
	timeout := time.After(patience)
	for running := true; !done(t.Screen()); {
		if !running {
			return fmt.Errorf("the program ended with:\n%s", t.Screen())
		}
		select {
		case _, running = <-t.painted:
		case <-timeout:
			return fmt.Errorf("timed out at:\n%s", t.Screen())
		}
	}
	return nil
}

// wait returns the program's exit status, once all of its output is on screen.
func (t *Terminal) wait() (int, error) {
	timeout := time.After(patience)
	for running := true; running; {
		select {
		case _, running = <-t.painted:
		case <-timeout:
			return 0, fmt.Errorf("the program is still running at:\n%s", t.Screen())
		}
	}
	err := t.cmd.Wait()
	if _, exited := errors.AsType[*exec.ExitError](err); exited {
		err = nil
	}
	return t.cmd.ProcessState.ExitCode(), err
}

// Close ends the program, if it still runs.
func (t *Terminal) Close() {
	if t.cmd.ProcessState == nil {
		_ = t.cmd.Process.Kill()
		_, _ = t.wait()
	}
	t.pty.Close()
	if replies, ok := t.emulator.InputPipe().(io.Closer); ok {
		replies.Close()
	}
}
