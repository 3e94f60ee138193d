package layout

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/cell"
)

// takeOdd deals with a row whose weight or profit is no number. It leaves out
// only what cannot be an item with a faulty cell.
func (f *feeder) takeOdd(r grid.Row) error {
	switch count, _ := r.Filled(); {
	case count == 0:
		f.gap = true
	case f.Grid.Records:
		return f.refuse(r)
	case f.repeats(r), isRule(r):
	case f.totals.items == 0 && f.holdsUnits(r):
		f.leaveOut(r, "units")
	case f.options.Totals != KeepTotals && f.totalLabel(r, isTotalWord) != nil:
		f.totals.section = [2]float64{}
		f.leaveOut(r, "a total")
	case f.lastItem > 0 && r.Line > f.lastItem && f.isFootnote(r):
		f.leaveOut(r, "a note")
	default:
		return f.refuse(r)
	}
	return nil
}

// isRule reports whether r is a line drawn under the header, as in Markdown.
func isRule(r grid.Row) bool {
	return !slices.ContainsFunc(r.Fields, func(f grid.Field) bool { return len(bytes.Trim(f.Text, "-=+:_")) > 0 })
}

// holdsUnits reports whether r is a second header row, such as "kg, EUR".
func (f *feeder) holdsUnits(r grid.Row) bool {
	const longestUnit = len("(tonnes)")
	weight, profit := r.At(f.weight), r.At(f.profit)
	return len(weight.Text) <= longestUnit && !grid.IsNumber(weight) &&
		numeral.IsCurrency(string(bytes.Trim(profit.Text, "()[]")))
}

// isFootnote reports whether a row under the last item is prose: one cell of
// text, or a row set apart by a blank one, without the cells of an item.
func (f *feeder) isFootnote(r grid.Row) bool {
	weight, profit := r.At(f.weight), r.At(f.profit)
	if grid.IsNumber(weight) || grid.IsNumber(profit) {
		return false
	}
	count, first := r.Filled()
	if count > 1 {
		return f.gap && (weight.IsBlank() || profit.IsBlank())
	}
	// With another delimiter, an item would be one cell too.
	return !grid.IsNumber(first) && !strayItem.Match(first.Text) && (f.gap || f.filled > 1)
}

var strayItem = regexp.MustCompile(`\d[\s"\p{Sc}]*[,;\t|][\s"\p{Sc}]*\d|^\d[\d.,]*\s+\S+$`)

// refuse returns the error for the first cell that should be a number.
func (f *feeder) refuse(r grid.Row) error {
	if err := f.checkWidth(r); err != nil {
		return err
	}
	column := f.weight
	if grid.IsNumber(r.At(column)) {
		column = f.profit
	}
	fault := "is blank"
	if bad := r.At(column); !bad.IsBlank() {
		fault = cell.Quote(bad.Text) + " is not a number"
	}
	place := ""
	if id := r.At(f.id); !id.IsBlank() {
		place = ", id " + cell.Label(string(id.Text))
	}
	return f.Grid.Errorf(r.Line, "%s: %s %s; correct it, or leave the row out with --skip %d", place, f.conventions[column].name, fault, r.Line)
}
