package report

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/charmbracelet/x/ansi"

	"hookdojo/checker"
)

const (
	timeWidth  = 11 // a mark, a time such as " 0.002s", and the gaps
	arrowWidth = 6  // "── " and " ─▶"
)

// headings names a timeline's three lanes. Unless the failure says otherwise, they are a receiver's.
func headings(named []string) (left, middle, right string) {
	if len(named) == 3 {
		return named[0], named[1], named[2]
	}
	return "provider", "your handler", "database, mail"
}

// lanes holds the widths of a timeline's three lanes. Requests and responses
// cross the left lane, calls cross the middle one, and their results stand in
// the right one.
type lanes struct{ left, middle, right int }

// fitLanes gives each lane what its texts need, then narrows the widest lane
// until they fit.
func fitLanes(moments []checker.Moment, named []string, width int) lanes {
	leftHeading, middleHeading, rightHeading := headings(named)
	need := lanes{left: len(leftHeading) + arrowWidth, middle: len(middleHeading) + arrowWidth}
	for _, moment := range moments {
		arrow := ansi.StringWidth(fitLine(moment.Text, width)) + arrowWidth + 1
		switch moment.Kind {
		case checker.Request, checker.Response:
			need.left = max(need.left, arrow)
		case checker.Call:
			need.middle = max(need.middle, arrow+ansi.StringWidth(process(moment)))
			need.right = max(need.right, len(rightHeading), ansi.StringWidth(fitLine(moment.Result, width)))
		}
	}
	room := width - timeWidth - 2
	for need.left+need.middle+need.right > room {
		// A result wraps better than an arrow does, so its lane gives way first.
		switch {
		case need.right > len(rightHeading), need.right >= max(need.left, need.middle):
			need.right--
		case need.middle >= need.left:
			need.middle--
		default:
			need.left--
		}
	}
	need.right = room - need.left - need.middle
	return need
}

func (t Text) timeline(moments []checker.Moment, named []string) []string {
	heading, rows := t.Moments(moments, named)
	return append([]string{heading}, slices.Concat(rows...)...)
}

// Moments draws a timeline as its heading and the rows of each moment.
func (t Text) Moments(moments []checker.Moment, named []string) (headingRow string, rows [][]string) {
	leftHeading, middleHeading, rightHeading := headings(named)
	widths := fitLanes(moments, named, t.width())
	heading := pad(fitLine(leftHeading, widths.left), widths.left+1) + pad(fitLine(middleHeading, widths.middle), widths.middle+1)
	for _, moment := range moments {
		if moment.Kind == checker.Call {
			heading += fitLine(rightHeading, widths.right)
			break
		}
	}
	for _, moment := range moments {
		var lines []string
		mark := " "
		when := clock(moment.Millis)
		if moment.Bad {
			mark = t.Styles.Bad.Render("✗")
		}
		if moment.Kind == checker.Fold {
			when = ""
		}
		lead := mark + " " + t.Styles.Faint.Render(fmt.Sprintf("%7s", when)) + "  "
		for _, row := range widths.draw(moment) {
			row = strings.TrimRight(row, " ")
			switch {
			case moment.Bad:
				row = t.Styles.Bad.Render(row)
			case moment.Kind == checker.Fold:
				row = t.Styles.Faint.Render(row)
			}
			lines = append(lines, lead+row)
			lead = spaces(timeWidth)
		}
		rows = append(rows, lines)
	}
	return spaces(timeWidth) + t.Styles.Faint.Render(defuse(strings.TrimRight(heading, " "))), rows
}

// draw returns one moment's rows. A text too long for its lane wraps.
func (l lanes) draw(moment checker.Moment) []string {
	rest := l.middle + 1 + l.right
	tag := process(moment)
	switch moment.Kind {
	case checker.Request:
		return beside(arrow("──", moment.Text, "▶", l.left), l.left, Wrap(tag+moment.Result, rest))
	case checker.Response:
		return beside(arrow("◀─", moment.Text, "─", l.left), l.left, Wrap(tag+moment.Result, rest))
	case checker.Call:
		call := arrow(tag+"──", moment.Text, "▶", l.middle)
		return beside(nil, l.left, beside(call, l.middle, Wrap(moment.Result, l.right)))
	case checker.Fold:
		return beside(nil, l.left, Wrap("⋮ "+tag+moment.Text, rest))
	}
	text := moment.Text
	if moment.Result != "" {
		text += ": " + moment.Result
	}
	return beside(nil, l.left, Wrap(tag+text, rest))
}

func process(moment checker.Moment) string {
	if moment.Process == "" {
		return ""
	}
	return "[" + fitLine(moment.Process, 2) + "] "
}

func arrow(tail, text, head string, width int) []string {
	indent := ansi.StringWidth(tail) + 1
	rows := Wrap(text, width-indent-3)
	for i, row := range rows {
		if i > 0 {
			rows[i] = spaces(indent) + row
			continue
		}
		shaft := strings.Repeat("─", max(0, width-indent-ansi.StringWidth(row)-2))
		rows[i] = tail + " " + row + " " + shaft + head
	}
	for i, row := range rows {
		rows[i] = ansi.Truncate(row, width, "…")
	}
	return rows
}

// beside sets two columns of rows side by side.
func beside(left []string, leftWidth int, right []string) []string {
	rows := make([]string, max(len(left), len(right)))
	copy(rows, left)
	for i, row := range right {
		rows[i] = pad(rows[i], leftWidth+1) + row
	}
	return rows
}

// clock writes a virtual time in at most 7 characters.
func clock(millis int64) string {
	const day = 24 * time.Hour
	switch d := time.Duration(millis) * time.Millisecond; {
	case d < 100*time.Second:
		return fmt.Sprintf("%.3fs", d.Seconds())
	case d < time.Hour:
		return fmt.Sprintf("%dm%02ds", d/time.Minute, d%time.Minute/time.Second)
	case d < day:
		return fmt.Sprintf("%dh%02dm", d/time.Hour, d%time.Hour/time.Minute)
	case d < 1000*day:
		return fmt.Sprintf("%dd%02dh", d/day, d%day/time.Hour)
	default:
		return fmt.Sprintf("%dd", d/day)
	}
}
