package output

import (
	"bufio"
	"fmt"
	"io"
	"unicode/utf8"
)

// WriteJSON writes the table as an array of objects, one to a line.
func (t *Table) WriteJSON(w io.Writer) error {
	out := bufio.NewWriter(w)
	t.writeArray(out)
	_, _ = out.WriteString("\n")
	return out.Flush()
}

// WriteJSONObject writes a table of one row as an object. A column that is
// in nested has the rows of that table as its value.
func (t *Table) WriteJSONObject(w io.Writer, nested map[string]*Table) error {
	out := bufio.NewWriter(w)
	t.writeObject(out, 0, nested)
	_, _ = out.WriteString("\n")
	return out.Flush()
}

// writeArray and writeObject leave errors to Flush.
func (t *Table) writeArray(out *bufio.Writer) {
	if t.Len() == 0 {
		_, _ = out.WriteString("[]")
		return
	}
	separator := "[\n  "
	for row := range t.Len() {
		_, _ = out.WriteString(separator)
		t.writeObject(out, row, nil)
		separator = ",\n  "
	}
	_, _ = out.WriteString("\n]")
}

func (t *Table) writeObject(out *bufio.Writer, row int, nested map[string]*Table) {
	separator := byte('{')
	for column, name := range t.columns {
		member := append(appendJSONString(append(out.AvailableBuffer(), separator), name), ':')
		separator = ','
		switch text, k := t.at(row, column); {
		case nested[name] != nil:
			_, _ = out.Write(member)
			nested[name].writeArray(out)
			continue
		case k == null:
			member = append(member, "null"...)
		case k == number:
			member = append(member, text...)
		default:
			member = appendJSONString(member, text)
		}
		_, _ = out.Write(member)
	}
	_, _ = out.WriteString("}")
}

// appendJSONString differs from encoding/json in that it also escapes DEL, the
// C1 controls and the bidirectional controls.
func appendJSONString(dst []byte, text string) []byte {
	dst = append(dst, '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case steers(r):
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, '"')
}
