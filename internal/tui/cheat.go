package tui

import "hookdojo/internal/course/interview"

func newCheatScreen(s *session) *textScreen {
	return &textScreen{"Cheat sheet", newPager(func(width int) string { return s.theme.Markdown(interview.CheatSheet(), width) })}
}
