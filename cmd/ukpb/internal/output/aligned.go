package output

import (
	"bufio"
	"cmp"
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

// Wrap breaks a text into safe lines of some width.
func Wrap(text string, width int) []string {
	return strings.Split(widths.Wrap(Safe(text), width), "\n")
}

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

func (l *layout) observe(text string, isWords bool) {
	l.hasNumbers, l.hasWords = l.hasNumbers || !isWords, l.hasWords || isWords && !isDecimal(text)
}

// printHeader prints one only if some column has a name.
func (t *Table) printHeader(out *bufio.Writer) {
	var rules []string
	for _, l := range t.layouts {
		rules = append(rules, strings.Repeat("-", l.width))
	}
	if cmp.Or(t.keys...) != "" {
		t.printLine(out, t.keys)
		t.printLine(out, rules)
	}
}

// printLine prints one row with no spaces after it.
func (t *Table) printLine(out *bufio.Writer, cells []string) {
	line, spaces := out.AvailableBuffer(), 0
	for i, text := range cells {
		l := t.layouts[i]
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
