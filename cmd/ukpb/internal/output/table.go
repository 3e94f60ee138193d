// Package output prints rows as an aligned table, as CSV or as JSON. In all
// three, a user's text stays text: it cannot steer a terminal or a spreadsheet.
package output

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/cell"
)

// A Table collects rows, so that a failure half way prints none of them.
type Table struct {
	columns []string
	text    []byte // of all cells, row by row
	ends    []int
	kinds   []kind
	account budget.Account
}

type kind uint8

const (
	null kind = iota
	number
	words
)

// NewTable returns an empty table.
func NewTable(columns ...string) *Table { return &Table{columns: columns} }

// Rename gives each column a new name.
func (t *Table) Rename(name func(old string) string) {
	t.columns = slices.Clone(t.columns)
	for i, old := range t.columns {
		t.columns[i] = name(old)
	}
}

// Reserve draws on the process's budget for the next cell. It is for a table that
// may be far larger than the input.
func (t *Table) Reserve(value cell.Value) error {
	const longestNumber = 32
	var failures [3]error
	t.text, failures[0] = budget.Grow(&t.account, t.text, longestNumber+hex.EncodedLen(len(value.Bytes)))
	t.ends, failures[1] = budget.Grow(&t.account, t.ends, 1)
	t.kinds, failures[2] = budget.Grow(&t.account, t.kinds, 1)
	if err := cmp.Or(failures[:]...); err != nil {
		return fmt.Errorf("the result cannot be held after %d rows: %w", t.Len(), err)
	}
	return nil
}

// Add appends the next cell. Rows fill from left to right.
func (t *Table) Add(value cell.Value) {
	t.text = appendText(t.text, value)
	t.ends, t.kinds = append(t.ends, len(t.text)), append(t.kinds, kinds[value.Kind])
}

var kinds = [...]kind{cell.Integer: number, cell.Real: number, cell.Text: words, cell.Blob: words}

// Text returns a value as a table shows it.
func Text(value cell.Value) string { return string(appendText(nil, value)) }

func appendText(text []byte, value cell.Value) []byte {
	switch value.Kind {
	case cell.Integer:
		return strconv.AppendInt(text, value.Int, 10)
	case cell.Real:
		return append(text, formatReal(value.Float)...)
	case cell.Text:
		return append(text, value.Bytes...)
	case cell.Blob:
		return append(hex.AppendEncode(append(text, "x'"...), value.Bytes), '\'')
	default:
		return text
	}
}

// AddNumber is Add for a number, which comes as TEXT when it has too many
// digits for an INTEGER or a REAL. Valid JSON may be added so too, and stays JSON.
func (t *Table) AddNumber(value cell.Value) {
	t.Add(value)
	if value.Kind == cell.Text {
		t.kinds[len(t.kinds)-1] = number
	}
}

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.kinds) / len(t.columns) }

// Size returns the bytes of text in all the cells.
func (t *Table) Size() int { return len(t.text) }

// Cell returns the text of a row under a column's name.
func (t *Table) Cell(row int, column string) string {
	text, _ := t.at(row, slices.Index(t.columns, column))
	return text
}

func (t *Table) at(row, column int) (string, kind) {
	i, start := row*len(t.columns)+column, 0
	if i > 0 {
		start = t.ends[i-1]
	}
	return string(t.text[start:t.ends[i]]), t.kinds[i]
}

// formatReal shows a REAL as ukpb reads one: whole numbers up to 2^53 in full,
// and others to 15 digits, which hides the noise of binary arithmetic.
func formatReal(x float64) string {
	switch {
	case math.IsInf(x, 1):
		return "9e999" // as SQLite spells it, and valid JSON
	case math.IsInf(x, -1):
		return "-9e999"
	case x == math.Trunc(x) && math.Abs(x) <= 1<<53:
		return strconv.FormatFloat(x, 'f', 1, 64)
	}
	digits := strconv.FormatFloat(x, 'g', 15, 64)
	if rounded, err := strconv.ParseFloat(digits, 64); err == nil && math.Abs(rounded) < 1e15 {
		return cell.OfFloat(rounded).String()
	}
	return digits
}
