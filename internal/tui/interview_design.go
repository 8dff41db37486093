package tui

import (
	"slices"
	"strings"

	"charm.land/bubbles/v2/textarea"
	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"

	"hookdojo/internal/course/interview"
)

type designStage int

const (
	answering designStage = iota
	comparing
	marking
)

// designPart takes an answer, and only then shows the model answer and the rubric.
type designPart struct {
	*session
	answer *interview.DesignAnswer
	stage  designStage
	prompt []string
	input  textarea.Model
	rubric question
	pager  *pager
}

func newDesignPart(s *session, answer *interview.DesignAnswer) *designPart {
	d := &designPart{session: s, answer: answer, input: textarea.New(), rubric: question{Question: answer.RubricQuestion()}}
	d.pager = newPager(d.draw)
	d.input.Placeholder = "Type your answer, or say it aloud and leave this empty."
	d.input.Prompt = " │ "
	d.input.ShowLineNumbers = false
	d.input.CharLimit = interview.MaxAnswer
	d.input.MaxHeight = 0
	// With no colours of its own, it suits any background.
	plain := textarea.StyleState{Placeholder: lipgloss.NewStyle().Faint(true), Selection: lipgloss.NewStyle().Reverse(true)}
	d.input.SetStyles(textarea.Styles{Focused: plain, Blurred: plain})
	d.input.Focus()
	return d
}

func (d *designPart) asking() bool { return d.stage == answering }

func (d *designPart) done() bool { return d.answer.Marked }

func (d *designPart) update(msg tea.Msg) (cmd tea.Cmd) {
	key, isKey := msg.(tea.KeyPressMsg)
	switch name := key.String(); {
	case d.stage == answering && name == "ctrl+d", d.stage == marking && name == "tab":
		d.stage = comparing
		d.pager.restart()
	case d.stage == answering:
		d.input, cmd = d.input.Update(msg)
		d.answer.Text = d.input.Value()
	case d.stage == comparing && (name == "tab" || name == "enter"):
		d.stage = marking
		d.pager.restart()
	case d.stage == marking && isKey:
		d.mark(name)
	default:
		d.pager.update(msg)
	}
	return cmd
}

func (d *designPart) mark(key string) {
	r := &d.rubric
	switch key {
	case "up", "k":
		r.cursor = max(r.cursor-1, 0)
	case "down", "j":
		r.cursor = min(r.cursor+1, len(r.Options)-1)
	case "space", "x":
		r.toggle()
	case "enter":
		d.answer.Marked = true
		d.answer.Met = r.picked
	default:
		if index, ok := optionNamed(key, len(r.Options)); ok {
			r.cursor = index
			r.toggle()
		}
	}
	d.pager.stale = true
	if r.rows != nil {
		d.pager.SetYOffset(r.rows[r.cursor+1] - d.pager.Height())
	}
}

func (d *designPart) draw(width int) string {
	if d.stage == marking {
		return d.rubric.draw(d.theme, width)
	}
	block := func(heading, text string) []string {
		return append([]string{" " + d.theme.Accent.Render(heading)}, wrap(" ", strings.TrimSpace(text), width, lipgloss.Style{})...)
	}
	lines := block("Model answer", d.answer.Model)
	if strings.TrimSpace(d.answer.Text) != "" {
		lines = slices.Concat(lines, []string{""}, block("Your answer", d.answer.Text))
	}
	return strings.Join(lines, "\n")
}

func (d *designPart) scrolled() *pager { return d.pager }

func (d *designPart) layout(width, height int) {
	d.answer.Shown = true
	if d.stage != answering {
		d.pager.layout(width, height)
		return
	}
	d.prompt = append(wrap(" ", d.answer.Prompt, width, d.theme.Strong), "")
	d.input.SetWidth(min(width, maxTextWidth) - 1)
	d.input.SetHeight(max(1, height-len(d.prompt)))
}

func (d *designPart) view() string {
	if d.stage != answering {
		return d.pager.View()
	}
	return strings.Join(d.prompt, "\n") + "\n" + d.input.View()
}

func (d *designPart) title() (left, right string) {
	left = "Follow-up"
	if d.answer.Opens {
		left = "Design"
	}
	if d.stage == answering {
		return left, ""
	}
	return left + ", self-assessed", d.pager.position()
}

func (d *designPart) help() []binding {
	switch d.stage {
	case answering:
		return []binding{{"ctrl+d", "done: show the model answer"}}
	case comparing:
		return []binding{{"↑↓/jk", "scroll"}, {"tab/enter", "mark yourself"}}
	}
	return []binding{{"↑↓/jk", "move"}, {"space/letter", "tick"}, {"tab", "answers"}, {"enter", "next"}}
}
