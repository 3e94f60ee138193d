package output

import (
	"bufio"
	"io"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"
)

// maxWidth keeps one huge cell from padding every row. It overflows instead.
const maxWidth = 200

// widths gives the same layout in every locale.
var widths = &runewidth.Condition{StrictEmojiNeutral: true}

type layout struct {
	width int
	right bool
}

// WriteAligned writes the table in columns, with numbers flush right.
func (t *Table) WriteAligned(w io.Writer) error {
	layouts := make([]layout, len(t.columns))
	for column := range layouts {
		layouts[column] = t.layout(column)
	}
	out := bufio.NewWriter(w)
	writeLine(out, layouts, func(column int) string { return t.columns[column] })
	writeLine(out, layouts, func(column int) string { return strings.Repeat("-", layouts[column].width) })
	for row := range t.Len() {
		writeLine(out, layouts, func(column int) string {
			text, _ := t.at(row, column)
			return text
		})
	}
	return out.Flush()
}

// A Fact is one line of the totals under a table.
type Fact struct{ Name, Value string }

// WriteFacts aligns the values flush right, and leaves out the facts that have none.
func WriteFacts(w io.Writer, facts []Fact) error {
	facts = slices.DeleteFunc(facts, func(f Fact) bool { return f.Value == "" })
	out, layouts := bufio.NewWriter(w), []layout{{}, {right: true}}
	for _, f := range facts {
		layouts[0].fit(f.Name)
		layouts[1].fit(f.Value)
	}
	for _, f := range facts {
		writeLine(out, layouts, func(i int) string { return [...]string{f.Name, f.Value}[i] })
	}
	return out.Flush()
}

func (t *Table) layout(column int) layout {
	l := layout{width: 1}
	l.fit(t.columns[column])
	hasWords := false
	for row := range t.Len() {
		text, k := t.at(row, column)
		l.fit(text)
		l.right = l.right || k == number
		hasWords = hasWords || k == words && !isDecimal(text)
	}
	l.right = l.right && !hasWords
	return l
}

func (l *layout) fit(text string) {
	l.width = max(l.width, min(widths.StringWidth(Safe(text)), maxWidth))
}

// writeLine writes one row with no spaces after it. Flush reports any error.
func writeLine(out *bufio.Writer, layouts []layout, at func(column int) string) {
	line, spaces := out.AvailableBuffer(), 0
	for column, l := range layouts {
		text := Safe(at(column))
		padding := max(0, l.width-widths.StringWidth(text))
		if l.right {
			spaces, padding = spaces+padding, 0
		}
		if text != "" {
			line = append(append(line, strings.Repeat(" ", spaces)...), text...)
			spaces = 0
		}
		spaces += padding + 2
	}
	_, _ = out.Write(append(line, '\n'))
}
