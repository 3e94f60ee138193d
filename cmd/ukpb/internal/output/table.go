// Package output prints rows as an aligned table, as CSV or as JSON. In all
// three, a user's text stays text: it cannot steer a terminal or a spreadsheet.
//
// It writes to a [bufio.Writer], whose Flush reports any failure.
package output

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"encoding/hex"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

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

// A Table holds rows, so that a failure half way prints none of them.
type Table struct {
	format  string
	columns []Column
	layouts []layout
	keys    []string
	// held has each row's cells as the format spells them, and size bounds their bytes.
	held    []string
	size    int
	account budget.Account
	// Rows counts all that were added, some of which may be printed already.
	Rows int
}

// separator joins the cells of a row that is held. Every format escapes it.
const separator = "\x00"

// NewTable returns an empty table.
func NewTable(format string, columns ...Column) *Table {
	t := &Table{format: format, columns: columns, layouts: make([]layout, len(columns))}
	for i, c := range columns {
		t.keys = append(t.keys, t.spell(i, c.Name, true))
	}
	return t
}

// AddWithinBudget is Add for a table that may be far larger than the input.
func (t *Table) AddWithinBudget(row []cell.Value) (err error) {
	const longestNumber, longestEscape = 32, len(`\u0000`)
	size := 0
	for _, value := range row {
		size += longestNumber + longestEscape*len(value.Bytes)
	}
	t.held, err = budget.Grow(&t.account, t.held, 1)
	if err = cmp.Or(err, t.account.Draw(int64(size))); err != nil {
		return fmt.Errorf("the result cannot be held after %d rows: %w", t.Rows, err)
	}
	t.Add(row...)
	t.size += size
	return nil
}

// Add appends a row.
func (t *Table) Add(row ...cell.Value) {
	cells := make([]string, len(row))
	for i, value := range row {
		isWords := value.Kind == cell.Blob || value.Kind == cell.Text && !t.columns[i].Numeric
		if cells[i] = t.spell(i, Text(value), isWords); t.format == Aligned && value.Kind != cell.Null {
			t.layouts[i].observe(cells[i], isWords)
		}
	}
	t.held, t.Rows = append(t.held, strings.Join(cells, separator)), t.Rows+1
}

func (t *Table) spell(column int, text string, isWords bool) string {
	switch {
	case t.format == Aligned:
		return t.layouts[column].fit(text)
	case t.format == JSON && isWords:
		quoted, _ := jsontext.AppendQuote(nil, text) // which mends what is not UTF-8
		return escapeJSON(string(quoted))
	case t.format == JSON:
		return escapeJSON(cmp.Or(text, "null"))
	case isWords:
		return inert(text)
	default:
		return text
	}
}

// Stream prints CSV or JSON that may have no end: the first rows at once, and later
// ones in longer batches. Until [Table.Print], JSON is invalid and cannot pass for whole.
func (t *Table) Stream(out *bufio.Writer) error {
	const batchBytes = 256 << 10
	if len(t.held) < t.Rows/8 && t.size < batchBytes {
		return nil
	}
	t.printHeld(out)
	return out.Flush()
}

// Print prints the rows that are held, and ends the table.
func (t *Table) Print(out *bufio.Writer) {
	if t.printHeld(out); t.format == JSON {
		fmt.Fprintln(out, t.arrayEnd())
	}
}

func (t *Table) printHeld(out *bufio.Writer) {
	records, printed := csv.NewWriter(out), t.Rows-len(t.held)
	if t.format == Aligned {
		t.printHeader(out)
	} else if t.format == CSV && printed == 0 {
		_ = records.Write(t.keys)
	}
	for i, row := range t.held {
		switch cells := strings.Split(row, separator); {
		case t.format == Aligned:
			t.printLine(out, cells)
		case t.format == CSV:
			_ = records.Write(cells)
		case printed+i == 0:
			t.printObject(out, "[\n  {", cells, nil)
		default:
			t.printObject(out, ",\n  {", cells, nil)
		}
	}
	if t.held, t.size = nil, 0; t.format == CSV {
		records.Flush()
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
