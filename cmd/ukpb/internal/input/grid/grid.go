// Package grid is what every file format comes down to: rows of fields, with no
// guess yet about what they mean.
package grid

import (
	"bytes"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/source"
)

// MaxColumns is the width of an Excel sheet.
const MaxColumns = 1 << 14

// ErrTooWide is the error for a row of more than [MaxColumns].
var ErrTooWide = fmt.Errorf("more than the limit of %d columns", MaxColumns)

// ErrTooLong is the error for more rows than a source may have.
var ErrTooLong = fmt.Errorf("more than the limit of %d rows", source.MaxRows)

// A Grid is a CSV file, a JSON array or a sheet, as rows of fields.
type Grid struct {
	// Name is that of a sheet, or the keys that lead to some JSON.
	Name string
	// Rows may be walked many times. A row is valid until the next, and an
	// error is the last thing yielded.
	Rows iter.Seq2[Row, error]
	// Unnumbered is set if rows count items, because they share a line.
	Unnumbered bool
	// Delimiter is 0 if the fields cannot slip into the wrong column.
	Delimiter byte
	// Collapsed is set if a blank field cannot be written, so that in a short row
	// the later ones have slipped to the left.
	Collapsed bool
	// Records is set if the format has no room for notes among the rows.
	Records bool
	// Named is set if the format has a place for the names of the columns. They
	// are then the first row, on line 0.
	Named bool
	// Keys is set if the names are the keys of JSON objects.
	Keys bool
	// Units is nil unless this is a sheet. It holds what each style shows beside a number.
	Units []string
	// Focus, if not nil, is told which columns will be read once the header is known,
	// and which keys are one column with another.
	Focus func([]int, map[int]catalog.Spelling)
}

// Place names a row in an error.
func (g *Grid) Place(line int) string { return fmt.Sprintf("%s %d", g.Noun(), line) }

// Noun is what the numbers of the rows count.
func (g *Grid) Noun() string {
	if g.Unnumbered {
		return "item"
	}
	return "line"
}

// Errorf returns an error whose text goes on from the place of a row.
func (g *Grid) Errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s%w", g.Place(line), fmt.Errorf(format, args...))
}

// A Row is one line, record or row of a sheet.
type Row struct {
	// Line is 0 for a header that the format only implies.
	Line   int
	Fields []Field
	// Hidden is set if a sheet does not show the row.
	Hidden bool
}

// A Field is one cell of a grid, without the spaces around it.
type Field struct {
	Text []byte
	Kind Kind
	// Style is that of a sheet's cell, as an index of [Grid.Units].
	Style uint16
}

// A Kind is what the format says of a field.
type Kind uint8

// The kinds of field.
const (
	Written Kind = iota // by anyone, in any convention
	Quoted              // likewise, but the format says that it is text
	Date                // a sheet shows its number as a date or a time
	Unsaved             // a formula with no value
	Merged              // covered by the number of another cell
	Exact               // a number in plain decimal notation
	Binary              // the digits of a floating-point number
)

// IsBlank reports whether f is empty.
func (f Field) IsBlank() bool { return len(f.Text) == 0 }

// IsTyped reports whether the format says that f is a number.
func (f Field) IsTyped() bool { return f.Kind >= Exact }

// At returns a blank field for a column that the row, or the file, lacks.
func (r Row) At(column int) Field {
	if column < 0 || column >= len(r.Fields) {
		return Field{}
	}
	return r.Fields[column]
}

// Set lengthens the row if need be.
func (r *Row) Set(column int, f Field) {
	r.Fields = append(r.Fields, make([]Field, max(0, column+1-len(r.Fields)))...)
	r.Fields[column] = f
}

// Filled counts the fields that are not blank, and returns the first of them.
func (r Row) Filled() (count int, first Field) {
	for i := len(r.Fields) - 1; i >= 0; i-- {
		if !r.Fields[i].IsBlank() {
			count, first = count+1, r.Fields[i]
		}
	}
	return count, first
}

// Trim drops the padding around a field.
func Trim(text []byte) []byte {
	if len(text) == 0 || isVisibleASCII(text[0]) && isVisibleASCII(text[len(text)-1]) {
		return text
	}
	return bytes.TrimFunc(bytes.TrimSpace(text), numeral.IsPadding)
}

func isVisibleASCII(c byte) bool { return ' ' < c && c < utf8.RuneSelf }

// SmallInteger reads a run of digits that surely fits 64 bits.
func SmallInteger(text []byte) (value int64, ok bool) {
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

// IsPlainDecimal reports whether text is digits with a point between them.
func IsPlainDecimal(text []byte) bool {
	points := 0
	for i, c := range text {
		if c-'0' <= 9 {
			continue
		}
		if points++; c != '.' || i == 0 || i == len(text)-1 {
			return false
		}
	}
	return points == 1
}

// IsNumber reports whether f is a number in any convention.
func (f Field) IsNumber() bool {
	if _, ok := SmallInteger(f.Text); ok || f.IsTyped() {
		return true
	}
	_, ok := numeral.Parse(f.Text)
	return ok
}

// IndexName finds a name as it is, or else in another letter case.
func IndexName(names []string, wanted string) int {
	if at := slices.Index(names, wanted); at >= 0 {
		return at
	}
	return slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, wanted) })
}
