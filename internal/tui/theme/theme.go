// Package theme holds every colour that hookdojo shows, for light and dark
// terminals. Colour only ever repeats what a mark or a word says.
package theme

import (
	"charm.land/glamour/v2/ansi"
	"charm.land/glamour/v2/styles"
	"charm.land/lipgloss/v2"

	"hookdojo/internal/report"
)

// A Theme is the set of styles for one kind of background.
type Theme struct {
	report.Styles
	Selected lipgloss.Style
	Warning  lipgloss.Style
	dark     bool
}

// New returns the theme for a dark or a light background.
func New(dark bool) Theme {
	colour := func(onLight, onDark string) lipgloss.Style {
		return lipgloss.NewStyle().Foreground(lipgloss.LightDark(dark)(lipgloss.Color(onLight), lipgloss.Color(onDark)))
	}
	accent := colour("25", "75")
	return Theme{
		Styles: report.Styles{
			Good:   colour("28", "78"),
			Bad:    colour("160", "210"),
			Faint:  colour("242", "246"),
			Strong: lipgloss.NewStyle().Bold(true),
			Accent: accent,
		},
		Selected: accent.Bold(true),
		Warning:  colour("130", "221"),
		dark:     dark,
	}
}

// Neutral returns styles from the terminal's own palette, which suit either
// background. They spare a quick command from asking the terminal which it has.
func Neutral() report.Styles {
	plain := lipgloss.NewStyle()
	return report.Styles{
		Good:   plain.Foreground(lipgloss.Green),
		Bad:    plain.Foreground(lipgloss.Red),
		Faint:  plain.Faint(true),
		Strong: plain.Bold(true),
		Accent: plain.Foreground(lipgloss.Cyan),
	}
}

func (t Theme) markdownStyle() ansi.StyleConfig {
	style := styles.LightStyleConfig
	accent := "25"
	code := "90"
	syntax := "xcode"
	if t.dark {
		style = styles.DarkStyleConfig
		accent = "75"
		code = "180"
		syntax = "github-dark"
	}
	// Narrow margins leave a code block 76 of 80 columns.
	style.Document.Margin = new(uint(1))
	style.CodeBlock.Margin = new(uint(1))
	// Glamour registers its own syntax colours once per process, which would keep
	// the dark ones after a terminal turns out to be light.
	style.CodeBlock.Chroma = nil
	style.CodeBlock.Theme = syntax
	style.Document.Color = nil
	style.Heading.Color = &accent
	style.Link.Color = &accent
	style.LinkText.Color = &accent
	style.H1.Color = &accent
	style.H1.BackgroundColor = nil
	style.H1.Prefix = "# "
	style.H1.Suffix = ""
	style.Code.Color = &code
	style.Code.BackgroundColor = nil
	style.Code.Prefix = ""
	style.Code.Suffix = ""
	return style
}
