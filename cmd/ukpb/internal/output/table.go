// Package output prints rows as an aligned table, as CSV or as JSON. In all
// three, a user's text stays text: it cannot steer a terminal or a spreadsheet.
//
// It writes to a [bufio.Writer], whose Flush reports any failure.
package output

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"encoding/hex"
	"fmt"
	"math"
	"strconv"

	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/cell"
)

// The formats of a [Table].
const (
	Aligned = "table"
	CSV     = "csv"
	JSON    = "json"
)

// A Column is one of a [Table].
type Column struct {
	Name string
	// Numeric is set if a TEXT here is a number with too many digits for an INTEGER
	// or a REAL. In JSON it may be any valid JSON.
	Numeric bool
}

func (c Column) isWords(value cell.Value) bool {
	return value.Kind == cell.Blob || value.Kind == cell.Text && !c.Numeric
}

// A Table holds rows in their format, so that a failure half way prints none of them.
type Table struct {
	format  string
	columns []Column
	layouts []layout
	csv     *csv.Writer
	held    bytes.Buffer
	account budget.Account
	// Rows counts all that were added, and streamed those that are held no more.
	Rows, streamed int
}

// NewTable returns an empty table.
func NewTable(format string, columns ...Column) *Table {
	t := &Table{format: format, columns: columns, layouts: make([]layout, len(columns))}
	if format == CSV {
		var names []string
		for _, c := range columns {
			names = append(names, inert(c.Name))
		}
		t.csv = csv.NewWriter(&t.held)
		_ = t.csv.WriteAll([][]string{names})
	}
	return t
}

// AddWithinBudget is Add for a table that may be far larger than the input.
func (t *Table) AddWithinBudget(row []cell.Value) error {
	const longestNumber, longestEscape = 32, len(`\u0000`)
	size := 0
	for i, value := range row {
		size += longestNumber + longestEscape*(len(t.columns[i].Name)+len(value.Bytes))
	}
	room, err := budget.Grow(&t.account, t.held.Bytes(), size)
	if err != nil {
		return fmt.Errorf("the result cannot be held after %d rows: %w", t.Rows, err)
	}
	t.held = *bytes.NewBuffer(room)
	t.Add(row...)
	return nil
}

// Add appends a row.
func (t *Table) Add(row ...cell.Value) {
	switch t.format {
	case CSV:
		record := make([]string, len(row))
		for i, value := range row {
			if record[i] = Text(value); t.columns[i].isWords(value) {
				record[i] = inert(record[i])
			}
		}
		_ = t.csv.WriteAll([][]string{record}) // A Buffer cannot fail.
	case JSON:
		t.addJSON(row)
	default:
		t.addAligned(row)
	}
	t.Rows++
}

// Stream prints CSV or JSON that may have no end: the first rows at once, and later
// ones in longer batches. Until [Table.Print], JSON is invalid and cannot pass for whole.
func (t *Table) Stream(out *bufio.Writer) error {
	const batchBytes = 64 << 10
	if t.Rows-t.streamed < t.Rows/8 && t.held.Len() < batchBytes {
		return nil
	}
	t.streamed = t.Rows
	_, _ = t.held.WriteTo(out)
	return out.Flush()
}

// Print prints the rows that are held, and ends the table.
func (t *Table) Print(out *bufio.Writer) {
	switch t.format {
	case CSV:
		_, _ = t.held.WriteTo(out)
	case JSON:
		_, _ = out.Write(t.Array().Bytes)
		fmt.Fprintln(out)
	default:
		t.printAligned(out)
	}
}

// Text returns a value as a table shows it.
func Text(value cell.Value) string {
	switch value.Kind {
	case cell.Real:
		return formatReal(value.Float)
	case cell.Blob:
		return "x'" + hex.EncodeToString(value.Bytes) + "'"
	default:
		return value.String()
	}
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
