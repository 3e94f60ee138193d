package output

import (
	"bufio"
	"bytes"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/ukpb/ukpb/internal/cell"
)

// maxWidth keeps one huge cell from padding every row. It overflows instead.
const maxWidth = 200

// widths gives the same layout in every locale.
var widths = &runewidth.Condition{StrictEmojiNeutral: true}

// Width returns how many columns of a terminal the text takes.
func Width(text string) int { return widths.StringWidth(Safe(text)) }

// A layout is what the cells of a column ask for. One of just numbers is flush right.
type layout struct {
	width                int
	hasNumbers, hasWords bool
}

func (l *layout) fit(text string) string {
	text = Safe(text)
	l.width = max(l.width, min(widths.StringWidth(text), maxWidth))
	return text
}

// addAligned ends each cell with a tab and the row with a line feed, which no safe text has.
func (t *Table) addAligned(row []cell.Value) {
	for i, value := range row {
		l := &t.layouts[i]
		text, isWords := l.fit(Text(value)), t.columns[i].isWords(value)
		l.hasNumbers = l.hasNumbers || !isWords && value.Kind != cell.Null
		l.hasWords = l.hasWords || isWords && !isDecimal(text)
		t.held.WriteString(text + "\t")
	}
	t.held.WriteByte('\n')
}

// printAligned prints a header only if some column has a name.
func (t *Table) printAligned(out *bufio.Writer) {
	var names, rules []byte
	for i, c := range t.columns {
		names = append(names, t.layouts[i].fit(c.Name)+"\t"...)
		rules = append(rules, strings.Repeat("-", t.layouts[i].width)+"\t"...)
	}
	if len(names) > len(t.columns) {
		t.printLine(out, names)
		t.printLine(out, rules)
	}
	for line := range bytes.Lines(t.held.Bytes()) {
		t.printLine(out, line)
	}
}

// printLine prints one row with no spaces after it.
func (t *Table) printLine(out *bufio.Writer, cells []byte) {
	line, rest, spaces := out.AvailableBuffer(), string(cells), 0
	for _, l := range t.layouts {
		var text string
		text, rest, _ = strings.Cut(rest, "\t")
		padding := max(0, l.width-widths.StringWidth(text))
		if l.hasNumbers && !l.hasWords {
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

// Facts are the totals under a table, as names and values.
type Facts [][2]string

// Add appends a fact, unless it has no value.
func (f *Facts) Add(name, value string) {
	if value != "" {
		*f = append(*f, [2]string{name, value})
	}
}

// Print aligns the values flush right.
func (f Facts) Print(out *bufio.Writer) {
	table := NewTable(Aligned, Column{}, Column{Numeric: true})
	for _, fact := range f {
		table.Add(cell.OfString(fact[0]), cell.OfString(fact[1]))
	}
	table.Print(out)
}
