package input

import (
	"bytes"
	"fmt"
	"iter"
	"unicode/utf8"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
)

// maxColumns is the width of an Excel sheet.
const maxColumns = 1 << 14

var errTooWide = fmt.Errorf("more than the limit of %d columns", maxColumns)

// A grid is a CSV file, a JSON array or a sheet, as rows of fields.
type grid struct {
	// rows may be walked many times. A row is valid until the next, and an
	// error is the last thing yielded.
	rows iter.Seq2[row, error]
	// unnumbered is set if rows count items, because they share a line.
	unnumbered bool
	// delimiter is 0 if the fields cannot slip into the wrong column.
	delimiter byte
	// plain is set if the format writes its own numbers with a point, so that
	// 1.200 needs no other evidence.
	plain bool
	// records is set if the format has no room for notes among the rows.
	records bool
}

// place names a row in an error.
func (g *grid) place(line int) string {
	if g.unnumbered {
		return fmt.Sprintf("item %d", line)
	}
	return fmt.Sprintf("line %d", line)
}

type row struct {
	// line is 0 for a header that the format only implies.
	line   int
	fields []field
}

// A field is one cell of a grid, without the spaces around it.
type field struct {
	text []byte
	kind fieldKind
}

type fieldKind uint8

const (
	written fieldKind = iota // by anyone, in any convention
	quoted                   // likewise, but the format says that it is text
	exact                    // a number in plain decimal notation
	binary                   // the digits of a floating-point number
)

func (f field) isBlank() bool { return len(f.text) == 0 }

func (f field) isTyped() bool { return f.kind >= exact }

// at returns a blank field for a column that the row, or the file, lacks.
func (r row) at(column int) field {
	if column < 0 || column >= len(r.fields) {
		return field{}
	}
	return r.fields[column]
}

// set lengthens the row if need be.
func (r *row) set(column int, f field) {
	r.fields = append(r.fields, make([]field, max(0, column+1-len(r.fields)))...)
	r.fields[column] = f
}

// filled counts the fields that are not blank, and returns the first of them.
func (r row) filled() (count int, first field) {
	for i := len(r.fields) - 1; i >= 0; i-- {
		if !r.fields[i].isBlank() {
			count, first = count+1, r.fields[i]
		}
	}
	return count, first
}

func trim(text []byte) []byte {
	if len(text) == 0 || isVisibleASCII(text[0]) && isVisibleASCII(text[len(text)-1]) {
		return text
	}
	return bytes.TrimFunc(text, numeral.IsPadding)
}

func isVisibleASCII(c byte) bool { return ' ' < c && c < utf8.RuneSelf }

// smallInteger reads a run of digits that surely fits 64 bits.
func smallInteger(text []byte) (value int64, ok bool) {
	if len(text) == 0 || len(text) > 18 {
		return 0, false
	}
	for _, c := range text {
		if c-'0' > 9 {
			return 0, false
		}
		value = 10*value + int64(c-'0')
	}
	return value, true
}

func isNumber(f field) bool {
	if _, ok := smallInteger(f.text); ok || f.isTyped() {
		return true
	}
	_, ok := numeral.Parse(f.text)
	return ok
}
