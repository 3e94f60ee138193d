package output

import (
	"bufio"
	"fmt"
	"io"
	"unicode/utf8"
)

// WriteJSONObject writes a table of one row as an object. A column that is
// in nested has the rows of that table as its value.
func (t *Table) WriteJSONObject(w io.Writer, nested map[string]*Table) error {
	out := bufio.NewWriter(w)
	t.writeObject(out, 0, nested)
	_, _ = out.WriteString("\n")
	return out.Flush()
}

// AddJSON is [Table.Add] for a cell of valid JSON, which stays JSON when written.
func (t *Table) AddJSON(value []byte) {
	text := t.text
	for _, r := range string(value) {
		text = appendJSONRune(text, r)
	}
	t.push(number, text)
}

// writeObject leaves errors to Flush.
func (t *Table) writeObject(out *bufio.Writer, row int, nested map[string]*Table) {
	separator := byte('{')
	for column, name := range t.columns {
		member := append(appendJSONString(append(out.AvailableBuffer(), separator), name), ':')
		separator = ','
		switch text, k := t.at(row, column); {
		case nested[name] != nil:
			_, _ = out.Write(member)
			array := Stream{out: out}
			array.writeElements(nested[name])
			array.endArray()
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
		if r == '"' || r == '\\' {
			dst = append(dst, '\\')
		}
		dst = appendJSONRune(dst, r)
	}
	return append(dst, '"')
}

func appendJSONRune(dst []byte, r rune) []byte {
	if steers(r) {
		return fmt.Appendf(dst, `\u%04x`, r)
	}
	return utf8.AppendRune(dst, r)
}
