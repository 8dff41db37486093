package tui

import (
	"fmt"

	"charm.land/bubbles/v2/viewport"
	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"
)

// A pager is a viewport whose text is drawn again only when it has to be.
type pager struct {
	viewport.Model
	draw  func(width int) string
	stale bool
}

func newPager(draw func(width int) string) *pager {
	p := &pager{Model: viewport.New(), draw: draw, stale: true}
	p.SetHorizontalStep(0)
	return p
}

func (p *pager) layout(width, height int) {
	p.SetHeight(height)
	if p.stale || width != p.Width() {
		resized := width != p.Width()
		offset := p.YOffset()
		lines := p.TotalLineCount()
		p.SetWidth(width)
		p.SetContent(ansi.Hardwrap(p.draw(width), width, true))
		if resized && lines > 0 {
			// The text has wrapped anew, and the reader should keep their place in it.
			p.SetYOffset(offset * p.TotalLineCount() / lines)
		}
		p.stale = false
	}
	p.SetYOffset(p.YOffset())
}

// restart draws the text again and shows its beginning.
func (p *pager) restart() {
	p.stale = true
	p.GotoTop()
}

func (p *pager) update(msg tea.Msg) {
	switch msg := msg.(type) {
	case tea.BackgroundColorMsg:
		p.stale = true
	case tea.KeyPressMsg:
		switch msg.String() {
		case "home", "g":
			p.GotoTop()
		case "end", "G":
			p.GotoBottom()
		case "ctrl+f":
			p.PageDown()
		case "ctrl+b":
			p.PageUp()
		}
	}
	p.Model, _ = p.Update(msg)
}

// position tells how far the text is scrolled, if it does not all fit.
func (p *pager) position() string {
	switch {
	case p.AtTop() && p.AtBottom():
		return ""
	case p.AtBottom():
		return "end"
	}
	return fmt.Sprintf("↓ more · %d%%", 100*(p.YOffset()+p.Height())/p.TotalLineCount())
}
