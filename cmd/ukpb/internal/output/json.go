package output

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/ukpb/ukpb/internal/cell"
)

// addJSON begins or continues an array of objects, one to a line.
func (t *Table) addJSON(row []cell.Value) {
	separator := ",\n  "
	if t.Rows == 0 {
		separator = "[\n  "
	}
	t.held.WriteString(separator)
	PrintObject(&t.held, t.columns, row)
}

// Array ends a table of JSON, and returns it as a value for a [Column.Numeric].
func (t *Table) Array() cell.Value {
	if t.Rows == 0 {
		return cell.OfString("[]")
	}
	return cell.OfText(append(t.held.Bytes(), "\n]"...))
}

// PrintObject prints a row as JSON.
func PrintObject(out io.Writer, columns []Column, row []cell.Value) {
	var member []byte
	separator := byte('{')
	for i, value := range row {
		member, _ = jsontext.AppendQuote(append(member[:0], separator), columns[i].Name) // which mends what is not UTF-8
		member, separator = append(member, ':'), ','
		switch {
		case columns[i].isWords(value):
			member, _ = jsontext.AppendQuote(member, Text(value))
			printEscaped(out, member)
		case value.Kind == cell.Text: // which may be too long to copy
			printEscaped(out, member)
			printEscaped(out, value.Bytes)
		default:
			printEscaped(out, append(member, cmp.Or(Text(value), "null")...))
		}
	}
	fmt.Fprint(out, "}")
}

// printEscaped escapes what JSON itself lets through: DEL, the C1 controls and the bidirectional controls.
func printEscaped(out io.Writer, text []byte) {
	for {
		at := bytes.IndexFunc(text, func(r rune) bool { return r != '\n' && steers(r) })
		if at < 0 {
			_, _ = out.Write(text)
			return
		}
		r, size := utf8.DecodeRune(text[at:])
		fmt.Fprintf(out, `%s\u%04x`, text[:at], r)
		text = text[at+size:]
	}
}
