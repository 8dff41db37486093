package report

import (
	"charm.land/lipgloss/v2"

	"hookdojo/checker"
)

// warning is the one status besides a pass and a failure that asks for
// attention. Any other is shown under its own name, like "skipped".
const warning = checker.Warning

// failing counts a check with no verdict as failed, so that none passes by accident.
func failing(status checker.Status) bool {
	return status == checker.Failed || status == checker.Error || status == ""
}

func verdict(status checker.Status) string {
	switch status {
	case checker.Error:
		return "did not build"
	case "":
		return string(checker.Failed)
	}
	return oneLine(string(status))
}

func (t Text) mark(status checker.Status) (string, lipgloss.Style) {
	switch {
	case status == checker.Passed:
		return "✓", t.Styles.Good
	case failing(status):
		return "✗", t.Styles.Bad
	case status == warning:
		return "!", t.Styles.Accent
	}
	return "-", t.Styles.Faint
}

func plainMark(status checker.Status) string {
	mark, _ := Text{}.mark(status)
	return mark
}
