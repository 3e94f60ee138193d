package input

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/source"
)

// A feeder is one walk over a table, which gives its items to a builder.
type feeder struct {
	*table
	builder *source.Builder
	wanted  []int
	values  []cell.Value // by column
	cells   []cell.Value // as wanted
	digits  []byte       // backs the numbers among values
	totals  totals
	// gap is set after a blank row, until the next item.
	gap bool
}

func (t *table) feed(builder *source.Builder) error {
	key := source.Line
	if t.grid.unnumbered {
		key = source.Position
	}
	wanted, err := builder.Header(t.known, key)
	if err != nil {
		return err
	}
	f := &feeder{
		table: t, builder: builder, wanted: wanted,
		values: make([]cell.Value, len(t.names)), cells: make([]cell.Value, len(wanted)),
	}
	for r, err := range t.body() {
		if err == nil {
			err = f.take(r)
		}
		if err != nil {
			return err
		}
	}
	if line := f.totals.top.line; f.totals.isTopTotal() {
		return fmt.Errorf("%s looks like a total, as its numbers are the sums of the rows below; leave it out with --skip %d, or pass --totals keep if it is an item",
			t.grid.place(line), line)
	}
	return nil
}

// take gives a row to the builder, unless it is no item.
func (f *feeder) take(r row) error {
	f.digits = f.digits[:0]
	numbers := true
	for i, column := range f.wanted {
		ok := f.convert(column, r.at(column))
		numbers = numbers && (ok || column != f.column[weight] && column != f.column[profit])
		f.cells[i] = f.values[column]
	}
	if !numbers {
		return f.takeOdd(r)
	}
	f.gap = false
	if err := f.checkWidth(r); err != nil {
		return err
	}
	if cause := f.totalCause(r); cause != "" {
		if f.options.Totals == SkipTotals {
			f.leaveOut(r, "a total")
			return nil
		}
		return fmt.Errorf("%s looks like a total, as %s; pass --totals skip to leave out such rows, or --totals keep if they are items",
			f.grid.place(r.line), cause)
	}
	return f.builder.Add(f.cells, int64(r.line))
}

// convert sets the value of a column, and reports whether it is a number.
func (f *feeder) convert(column int, from field) bool {
	value := &f.values[column]
	convention := f.conventions[column]
	if convention == nil {
		*value = label(from, column == f.column[id])
		return false
	}
	if whole, ok := smallInteger(from.text); ok {
		value.Kind, value.Int = cell.Integer, whole
		return true
	}
	if from.isTyped() {
		*value = typedNumber(from)
		return true
	}
	if n, ok := numeral.Parse(from.text); ok {
		start := len(f.digits)
		f.digits = n.Append(f.digits, convention.mark)
		*value = cell.OfText(f.digits[start:])
		return true
	}
	*value = cell.OfText(from.text)
	if slices.Contains(nullWords, string(from.text)) {
		*value = cell.Value{}
	}
	return false
}

// nullWords are what databases and R export for an empty cell.
var nullWords = []string{"", "NULL", `\N`, "NA"}

func typedNumber(from field) cell.Value {
	if from.kind == binary {
		if x, err := strconv.ParseFloat(string(from.text), 64); err == nil {
			return cell.OfFloat(x)
		}
	}
	return cell.OfText(from.text)
}

// label returns an id or a name. An id of 7 is a number in every format, while
// 007 stays as it is.
func label(from field, isID bool) cell.Value {
	if from.isBlank() {
		return cell.Value{}
	}
	if isID && from.kind != quoted {
		if whole, ok := smallInteger(from.text); ok && (from.text[0] != '0' || len(from.text) == 1) {
			return cell.OfInt(whole)
		}
	}
	if from.kind == binary {
		return typedNumber(from)
	}
	return cell.OfText(from.text)
}

func (f *feeder) leaveOut(r row, what string) {
	_, first := r.filled()
	f.options.Note(fmt.Sprintf("left out %s as %s: %s", f.grid.place(r.line), what, cell.Quote(first.text)))
}
