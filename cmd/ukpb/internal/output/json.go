package output

import (
	"bufio"
	"fmt"
	"io"

	"github.com/go-json-experiment/json/jsontext"
)

// WriteJSONObject writes a table of one row as an object. A column that is
// in nested has the rows of that table as its value.
func (t *Table) WriteJSONObject(w io.Writer, nested map[string]*Table) error {
	out := bufio.NewWriter(w)
	t.writeObject(out, 0, nested)
	_, _ = out.WriteString("\n")
	return out.Flush()
}

// writeObject leaves errors to Flush.
func (t *Table) writeObject(out *bufio.Writer, row int, nested map[string]*Table) {
	separator := "{"
	var member []byte
	for column, name := range t.columns {
		member, _ = jsontext.AppendQuote(append(member[:0], separator...), name) // which mends what is not UTF-8
		member, separator = append(member, ':'), ","
		switch text, k := t.at(row, column); {
		case nested[name] != nil:
		case k == null:
			member = append(member, "null"...)
		case k == number:
			member = append(member, text...)
		default:
			member, _ = jsontext.AppendQuote(member, text)
		}
		// JSON itself lets DEL, the C1 controls and the bidirectional controls through.
		for _, r := range string(member) {
			if steers(r) {
				fmt.Fprintf(out, `\u%04x`, r)
			} else {
				_, _ = out.WriteRune(r)
			}
		}
		if array := (Stream{out: out}); nested[name] != nil {
			array.writeElements(nested[name])
			array.endArray()
		}
	}
	_, _ = out.WriteString("}")
}
