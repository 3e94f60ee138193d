package layout

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/source"
)

// A feeder is one walk over a table, which gives its items to a builder.
type feeder struct {
	*Table
	builder *source.Builder
	wanted  []int
	values  []cell.Value // by column
	cells   []cell.Value // as wanted
	digits  []byte       // backs the numbers among values
	totals  totals
	// gap is set after a blank row, until the next item.
	gap bool
}

// Feed gives the items to a builder.
func (t *Table) Feed(builder *source.Builder) error {
	key := source.Line
	if t.Grid.Unnumbered {
		key = source.Position
	}
	wanted, err := builder.Header(t.known, key)
	if err != nil {
		return err
	}
	f := &feeder{Table: t, builder: builder, wanted: wanted}
	f.values, f.cells = make([]cell.Value, len(t.names)), make([]cell.Value, len(wanted))
	for r, err := range t.body() {
		if err == nil {
			err = f.take(r)
		}
		if err != nil {
			return err
		}
	}
	if line := f.totals.top.line; f.totals.isTopTotal() {
		return t.Grid.Errorf(line, " looks like a total, as its numbers are the sums of the rows below; leave it out with --skip %d, or pass --totals keep if it is an item",
			line)
	}
	return nil
}

// take gives a row to the builder, unless it is no item.
func (f *feeder) take(r grid.Row) error {
	f.digits = f.digits[:0]
	numbers := true
	for i, column := range f.wanted {
		ok := f.convert(column, r.At(column))
		numbers = numbers && (ok || column != f.weight && column != f.profit)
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
		return f.Grid.Errorf(r.Line, " looks like a total, as %s; pass --totals skip to leave out such rows, or --totals keep if they are items",
			cause)
	}
	return f.builder.Add(f.cells, int64(r.Line))
}

// convert sets the value of a column, and reports whether it is a number.
func (f *feeder) convert(column int, from grid.Field) bool {
	value := &f.values[column]
	convention := f.conventions[column]
	if convention == nil {
		*value = label(from, column == f.id)
		return false
	}
	if whole, ok := grid.SmallInteger(from.Text); ok {
		value.Kind, value.Int = cell.Integer, whole
		return true
	}
	if from.IsTyped() {
		*value = typedNumber(from)
		return true
	}
	if n, ok := numeral.Parse(from.Text); ok {
		start := len(f.digits)
		f.digits = n.Append(f.digits, convention.mark)
		*value = cell.OfText(f.digits[start:])
		return true
	}
	*value = cell.OfText(from.Text)
	if slices.Contains(nullWords, string(from.Text)) {
		*value = cell.Value{}
	}
	return false
}

// nullWords are what databases and R export for an empty cell.
var nullWords = []string{"", "NULL", `\N`, "NA"}

func typedNumber(from grid.Field) cell.Value {
	if from.Kind == grid.Binary {
		if x, err := strconv.ParseFloat(string(from.Text), 64); err == nil {
			return cell.OfFloat(x)
		}
	}
	return cell.OfText(from.Text)
}

// label returns an id or a name. An id of 7 is a number in every format, while
// 007 stays as it is.
func label(from grid.Field, isID bool) cell.Value {
	if from.IsBlank() {
		return cell.Value{}
	}
	if isID && from.Kind != grid.Quoted {
		if whole, ok := grid.SmallInteger(from.Text); ok && (from.Text[0] != '0' || len(from.Text) == 1) {
			return cell.OfInt(whole)
		}
	}
	if from.Kind == grid.Binary {
		return typedNumber(from)
	}
	return cell.OfText(from.Text)
}

func (f *feeder) leaveOut(r grid.Row, what string) {
	_, first := r.Filled()
	f.options.Note(fmt.Sprintf("left out %s as %s: %s", f.Grid.Place(r.Line), what, cell.Quote(first.Text)))
}
