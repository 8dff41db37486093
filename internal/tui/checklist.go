package tui

import (
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
	"hookdojo/internal/tui/theme"
)

// checkMark leaves a ring for a check that has no verdict yet.
func checkMark(t theme.Theme, status checker.Status) string {
	switch status {
	case "":
		return t.Faint.Render("○")
	case checker.Passed:
		return t.Good.Render("✓")
	case checker.Failed, checker.Error:
		return t.Bad.Render("✗")
	}
	return t.Warning.Render("!")
}

// drawChecklist lists every check with the whole of its rule, guards last.
func drawChecklist(t theme.Theme, checks []checker.Outcome, width int) string {
	var scored, guards []string
	for _, check := range checks {
		lines := slices.Concat(wrap("  "+checkMark(t, check.Status)+" ", check.ID, width, t.Strong), wrap("    ", check.Rule, width, t.Faint))
		if check.Guard {
			guards = append(guards, lines...)
		} else {
			scored = append(scored, lines...)
		}
	}
	lines := append(wrap(" ", "Checks", width, t.Accent), scored...)
	if len(guards) > 0 {
		lines = slices.Concat(lines, []string{""}, wrap(" ", "Guards: they earn no point, and cost one if any of them fails", width, t.Accent), guards)
	}
	return strings.Join(lines, "\n")
}

// drawTicks shows a run under way: a line for each check, and a mark for each guard.
func drawTicks(t theme.Theme, checks []checker.Outcome, finished map[string]checker.Status, width int) string {
	var lines, guards []string
	for _, check := range checks {
		if mark := checkMark(t, finished[check.ID]); check.Guard {
			guards = append(guards, mark)
		} else {
			lines = append(lines, "  "+mark+" "+check.ID)
		}
	}
	if len(guards) > 0 {
		marks := fmt.Sprintf("%s %s", words.Count(len(guards), "guard"), strings.Join(guards, ""))
		lines = append(lines, indent(indent(ansi.Hardwrap(marks, min(width, maxTextWidth)-3, true))))
	}
	return strings.Join(lines, "\n")
}
