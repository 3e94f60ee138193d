package output

import (
	"bufio"
	"fmt"
	"strings"
)

// PrintObject prints a table of one row as an object. A column that is in nested has that table as its value.
func (t *Table) PrintObject(out *bufio.Writer, nested map[string]*Table) {
	t.printObject(out, "{", strings.Split(t.held[0], separator), nested)
	fmt.Fprintln(out)
}

func (t *Table) printObject(out *bufio.Writer, before string, cells []string, nested map[string]*Table) {
	for i, text := range cells {
		_, _ = out.WriteString(before + t.keys[i] + ":")
		if inner := nested[t.columns[i].Name]; inner != nil {
			inner.printHeld(out)
			text = inner.arrayEnd()
		}
		_, _ = out.WriteString(text)
		before = ","
	}
	_ = out.WriteByte('}')
}

func (t *Table) arrayEnd() string {
	if t.Rows == 0 {
		return "[]"
	}
	return "\n]"
}

// escapeJSON escapes what JSON itself lets through: DEL, the C1 controls and the bidirectional controls.
func escapeJSON(text string) string {
	return escape(text, "", func(char string) string { return fmt.Sprintf(`\u%04x`, []rune(char)[0]) })
}
