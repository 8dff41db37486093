package tui

import (
	"fmt"
	"strings"

	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"
)

// contentsScreen lists a lesson's sections, and scrolls its reader to one.
type contentsScreen struct {
	selection
	reader        *lessonScreen
	width, height int
}

func (c *contentsScreen) update(msg tea.Msg) tea.Cmd {
	key, ok := msg.(tea.KeyPressMsg)
	if !ok {
		return nil
	}
	switch key.String() {
	case "enter", "space", "right", "l":
		c.reader.startSection = c.reader.lesson.Sections[c.cursor].ID
		c.reader.nav.back()
	case "c", "left", "h":
		c.reader.nav.back()
	default:
		c.move(key, len(c.reader.lesson.Sections))
	}
	return nil
}

func (c *contentsScreen) layout(width, height int) {
	c.width = width
	c.height = height
}

func (c *contentsScreen) view() string {
	var entries [][]string
	for i, section := range c.reader.lesson.Sections {
		var style lipgloss.Style
		if i == c.cursor {
			style = c.reader.theme.Selected
		}
		entries = append(entries, wrap(fmt.Sprintf("%2d. ", i+1), section.Title, c.width-selectionMargin, style))
	}
	return strings.Join(c.draw(c.reader.theme, entries, c.height), "\n")
}

func (c *contentsScreen) title() (left, right string) {
	return "Contents · " + c.reader.lesson.Title, fmt.Sprintf("%d of %d", c.cursor+1, len(c.reader.lesson.Sections))
}

func (c *contentsScreen) help() []binding {
	return []binding{{"↑↓/jk", "move"}, {"enter", "go there"}}
}
