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

// AddJSON is [Table.Add] for a cell of valid JSON, which stays JSON when written.
func (t *Table) AddJSON(value []byte) {
	text := t.text
	for _, r := range string(value) {
		text = appendJSONRune(text, r)
	}
	t.push(number, text)
}

// These functions leave errors to Flush.
func (t *Table) writeArray(out *bufio.Writer) { endArray(out, t.writeElements(out, false)) }

// writeElements begins or continues an array, and reports whether it has begun.
func (t *Table) writeElements(out *bufio.Writer, begun bool) bool {
	for row := range t.Len() {
		separator := "[\n  "
		if begun {
			separator = ",\n  "
		}
		_, _ = out.WriteString(separator)
		t.writeObject(out, row, nil)
		begun = true
	}
	return begun
}

func endArray(out *bufio.Writer, begun bool) {
	end := "[]"
	if begun {
		end = "\n]"
	}
	_, _ = out.WriteString(end)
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
