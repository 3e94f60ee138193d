package layout

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/jsonwalk"
)

// A feeder is one walk over a table, which gives its items to a builder.
type feeder struct {
	*table
	values []cell.Value // by column
	digits []byte       // backs the numbers among values
	totals totals
	// fault is the error for the first of the bad rows.
	fault   error
	bad     lineList
	anyGood bool
	// subtotals holds the lines to leave out. In a rehearsal, which looks for
	// those, nothing reaches the builder or the user.
	subtotals map[int]bool
	rehearsal bool
	// gap is set after a blank row, until the next item.
	gap bool
	// legends holds the spare columns that may say what the numbers mean.
	legends []legend
}

// feed gives the items to the builder.
func (t *table) feed() error {
	values := make([]cell.Value, len(t.names.Names))
	f := &feeder{table: t, values: values, subtotals: map[int]bool{}, legends: t.findLegends()}
	if t.options.Totals == Skip {
		rehearsal := &feeder{table: t, values: values, rehearsal: true}
		if err := t.walk(rehearsal.take); err != nil {
			return err
		}
		for _, sum := range rehearsal.totals.subtotals() {
			f.subtotals[sum.line] = true
		}
	}
	if err := t.walk(f.take); err != nil {
		return err
	}
	return cmp.Or(f.reportFaults(), f.checkLeaders(), f.checkLegends())
}

// take gives a row to the builder, unless it is no item.
func (f *feeder) take(r grid.Row) error {
	if f.digits = f.digits[:0]; f.rehearsal && f.totals.items > maxEntries {
		return nil // among so many, no subtotals are sought
	}
	odd := f.convertRow(r)
	if (f.weight < 0 || odd == f.weight || odd == f.profit) && f.isAside(r) {
		return nil
	}
	f.gap = false
	selected := f.options.Builder.Selects(f.cells)
	if r.Hidden && selected && f.options.Hidden == "" {
		return f.grid.Errorf(r.Line, " is hidden, as by a filter; pass --hidden skip to leave out hidden rows, or --hidden keep to read them")
	}
	if err := f.checkWidth(r); err != nil && f.options.Skip.Bad {
		f.bad.add(r.Line)
		f.fault = cmp.Or(f.fault, err)
		return nil
	} else if err != nil {
		return cmp.Or(f.reportFaults(), err)
	}
	if odd >= 0 && (odd == f.weight || odd == f.profit) {
		return f.add(r, selected, odd)
	}
	numbers := [2]float64{math.NaN(), math.NaN()}
	if f.weight >= 0 {
		numbers = [2]float64{approximate(&f.values[f.weight]), approximate(&f.values[f.profit])}
	}
	switch cause := f.totalCause(r, numbers, selected); {
	case cause == "" && selected && odd < 0:
		odd = f.impossible(numbers[0])
		f.observeLegends(r, numbers[0])
	case cause == "":
	case f.options.Totals == Skip:
		f.leaveOut(r, "a total")
		return nil
	case selected && !f.stops():
		return f.grid.Errorf(r.Line, " looks like a total, as %s; pass --totals skip to leave out such rows, or --totals keep if they are items", cause)
	}
	return f.add(r, selected, odd)
}

// convertRow sets the values and the cells. It returns the first column that must
// have a number and has none, or -1.
func (f *feeder) convertRow(r grid.Row) (odd int) {
	odd = -1
	for _, column := range f.wanted {
		if !f.convert(column, r.At(column)) && (odd < 0 || column == f.weight || column == f.profit && odd != f.weight) {
			odd = column
		}
	}
	if f.minus >= 0 && !f.subtract(r) && odd < 0 {
		odd = f.minus
	}
	for i, column := range f.wanted {
		f.cells[i] = f.values[column]
	}
	return odd
}

// add passes on a row, unless its cell in some column is bad. From then on, the
// walk only counts the bad rows, unless it is to skip them.
func (f *feeder) add(r grid.Row, selected bool, bad int) error {
	if selected && bad >= 0 {
		if f.bad.add(r.Line); f.fault == nil {
			f.fault = f.describe(r, bad)
		}
	} else if selected {
		f.anyGood = true
	}
	if f.stops() || f.rehearsal || selected && bad >= 0 {
		return nil
	}
	return f.options.Builder.Add(f.cells, int64(r.Line))
}

// convert sets the value of a column, and reports whether that suits it.
func (f *feeder) convert(column int, from grid.Field) bool {
	switch c := f.conventions[column]; {
	case c == nil:
		if f.values[column] = f.label(from, column); f.options.Builder.MayLimit(slices.Index(f.wanted, column)) {
			f.convertLimit(column, from)
		}
		return true
	case c.lengths != nil && f.options.Facts.Notation != numeral.Bare:
		return f.convertLength(c, from)
	default:
		return f.convertNumber(c, from)
	}
}

// convertLimit reads a number in a doubtful column as the rest of the file writes
// them. Such a column may hold anything, and so has no convention of its own.
func (f *feeder) convertLimit(column int, from grid.Field) {
	if n, ok := numeral.Parse(from.Text); ok && !from.IsTyped() {
		usual := numeral.Point
		if f.options.Facts.DecimalComma {
			usual = numeral.Comma
		}
		f.values[column] = cell.OfText(n.Append(nil, cmp.Or(n.Shows, f.options.Decimal, usual)))
	}
}

func (f *feeder) convertNumber(c *convention, from grid.Field) bool {
	value := &f.values[c.column]
	suits := c.measured.line == 0 || isZero(from.Text)
	if whole, ok := grid.SmallInteger(from.Text); ok {
		value.Kind, value.Int = cell.Integer, whole
		return suits
	}
	if from.IsTyped() || c.mark == numeral.Point && grid.IsPlainDecimal(from.Text) {
		*value = typedNumber(from)
		return suits
	}
	if n, ok := numeral.ParseMeasure(from.Text); ok && (n.Unit == "" || c.measured.line > 0) {
		start := len(f.digits)
		f.digits = n.Append(f.digits, c.mark)
		*value = decimal.Written(f.digits[start:])
		return suits || n.Unit != ""
	}
	if *value = cell.OfText(from.Text); slices.Contains(nullWords, string(from.Text)) {
		*value = cell.Value{}
	}
	return value.Kind == cell.Null && !c.required
}

// nullWords are what databases and R export for an empty cell.
var nullWords = []string{"", "NULL", `\N`, "NA"}

func typedNumber(from grid.Field) cell.Value {
	if from.Kind == grid.Binary || jsonwalk.IsInfinity(from.Text) { // which is out of range, and so parses as ±Inf
		x, _ := strconv.ParseFloat(string(from.Text), 64)
		return cell.OfFloat(x)
	}
	return decimal.Written(from.Text)
}

// label returns a cell that is not read as a number. An id of 7 is a number in
// every format, while 007 stays as it is. In a group or a filter, a number is one
// where the format says so.
func (t *table) label(from grid.Field, column int) cell.Value {
	switch {
	case from.IsBlank():
		return cell.Value{}
	case from.Kind == grid.Binary:
		return typedNumber(from)
	case from.Kind == grid.Quoted:
	case column == t.id:
		if whole, ok := grid.SmallInteger(from.Text); ok && (from.Text[0] != '0' || len(from.Text) == 1) {
			return cell.OfInt(whole)
		}
	case from.Kind == grid.Exact && column != t.name:
		if n, err := decimal.Parse(from.Text); err == nil {
			return n.Cell()
		}
	}
	return cell.OfText(from.Text)
}

func (f *feeder) leaveOut(r grid.Row, what string) {
	_, label := r.Filled()
	if total := f.saysTotal(r); total != nil {
		label.Text = total
	}
	if !f.rehearsal {
		f.options.Note(fmt.Sprintf("left out %s as %s: %s", f.grid.Place(r.Line), what, cell.Quote(label.Text)))
	}
}
