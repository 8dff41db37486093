package e2e

import (
	"cmp"
	"fmt"
	"html"
	"image/color"
	"strings"

	uv "github.com/charmbracelet/ultraviolet"
)

const (
	cellWidth  = 9
	cellHeight = 19
	margin     = 14
)

// SVG draws the screen. Each word is pinned to its cells, so the columns line
// up in whatever monospaced font the viewer has.
func (t *Terminal) SVG() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	text, background := t.look.colours()
	width := t.look.Width*cellWidth + 2*margin
	height := t.look.Height*cellHeight + 2*margin

	var svg strings.Builder
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="Menlo,'DejaVu Sans Mono',Consolas,monospace" font-size="15">`+"\n", width, height)
	fmt.Fprintf(&svg, `<rect width="100%%" height="100%%" rx="8" fill="%s"/>`+"\n", hex(background))
	for y := range t.look.Height {
		for _, w := range t.words(y) {
			left := margin + w.x*cellWidth
			top := margin + y*cellHeight
			length := w.cells * cellWidth
			ink := cmp.Or(w.style.Fg, text)
			paper := w.style.Bg
			weight := ""
			if w.style.Attrs&uv.AttrReverse != 0 {
				ink, paper = cmp.Or(paper, background), ink
			}
			if w.style.Attrs&uv.AttrBold != 0 {
				weight = ` font-weight="bold"`
			}
			if paper != nil {
				fmt.Fprintf(&svg, `<rect x="%d" y="%d" width="%d" height="%d" fill="%s"/>`, left, top, length, cellHeight, hex(paper))
			}
			fmt.Fprintf(&svg, `<text x="%d" y="%d" textLength="%d" fill="%s"%s>%s</text>`, left, top+14, length, hex(ink), weight, html.EscapeString(w.text))
		}
		svg.WriteString("\n")
	}
	return svg.String() + "</svg>\n"
}

// A word is a run of cells in one style, with no blank among them.
type word struct {
	x, cells int
	text     string
	style    uv.Style
}

func (t *Terminal) words(y int) (words []word) {
	for x := range t.look.Width {
		cell := t.emulator.CellAt(x, y)
		if cell == nil || strings.TrimSpace(cell.Content) == "" {
			continue
		}
		if n := len(words); n == 0 || words[n-1].x+words[n-1].cells != x || !words[n-1].style.Equal(&cell.Style) {
			words = append(words, word{x: x, style: cell.Style})
		}
		last := &words[len(words)-1]
		last.text = last.text + cell.Content
		last.cells = last.cells + cell.Width
	}
	return words
}

func hex(c color.Color) string {
	r, g, b, _ := c.RGBA()
	return fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8)
}
