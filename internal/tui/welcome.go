package tui

import (
	"path/filepath"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"

	"hookdojo/internal/course/workspace"
)

// welcomeScreen offers to make a workspace.
type welcomeScreen struct {
	*session
	width int
}

func (s *welcomeScreen) update(msg tea.Msg) tea.Cmd {
	key, ok := msg.(tea.KeyPressMsg)
	if !ok {
		return nil
	}
	switch key.String() {
	case "enter", "y", "Y":
		created, err := s.Init(workspace.DefaultDir)
		if err != nil {
			s.notice = err.Error()
			return nil
		}
		s.Workspace = created
		return s.nav.enterCourse()
	case "n", "N":
		return tea.Quit
	}
	return nil
}

func (s *welcomeScreen) layout(width, _ int) { s.width = width }

func (s *welcomeScreen) view() string {
	say := func(text string, style lipgloss.Style) []string {
		return append([]string{""}, wrap("  ", text, s.width, style)...)
	}
	return strings.Join(slices.Concat(
		say("Learn webhooks by surviving them. Read a lesson, answer its quiz, then write a handler in your own editor. "+
			"Each save sets forged, replayed, duplicated and late deliveries on it.", lipgloss.Style{}),
		say("Create a workspace in ."+string(filepath.Separator)+workspace.DefaultDir+"?", s.theme.Selected),
		say("It is a small Go module that holds your code and progress. To put it elsewhere, quit and run: hookdojo init DIR", s.theme.Faint),
	), "\n")
}

func (s *welcomeScreen) title() (left, right string) { return "Welcome to hookdojo", "" }

func (s *welcomeScreen) help() []binding { return []binding{{"enter", "create the workspace"}} }
