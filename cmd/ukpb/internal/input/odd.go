package input

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/cell"
)

// takeOdd deals with a row whose weight or profit is no number. It leaves out
// only what cannot be an item with a faulty cell.
func (f *feeder) takeOdd(r row) error {
	switch count, _ := r.filled(); {
	case count == 0:
		f.gap = true
	case f.grid.records:
		return f.refuse(r)
	case f.repeats(r), isRule(r):
	case f.totals.items == 0 && f.holdsUnits(r):
		f.leaveOut(r, "units")
	case f.options.Totals != KeepTotals && f.totalLabel(r, isTotalWord) != nil:
		f.totals.section = [2]float64{}
		f.leaveOut(r, "a total")
	case f.lastItem > 0 && r.line > f.lastItem && f.isFootnote(r):
		f.leaveOut(r, "a note")
	default:
		return f.refuse(r)
	}
	return nil
}

// isRule reports whether r is a line drawn under the header, as in Markdown.
func isRule(r row) bool {
	return !slices.ContainsFunc(r.fields, func(f field) bool { return len(bytes.Trim(f.text, "-=+:_")) > 0 })
}

// holdsUnits reports whether r is a second header row, such as "kg, EUR".
func (f *feeder) holdsUnits(r row) bool {
	const longestUnit = len("(tonnes)")
	weight, profit := r.at(f.column[weight]), r.at(f.column[profit])
	return len(weight.text) <= longestUnit && !isNumber(weight) &&
		numeral.IsCurrency(string(bytes.Trim(profit.text, "()[]")))
}

// isFootnote reports whether a row under the last item is prose: one cell of
// text, or a row set apart by a blank one, without the cells of an item.
func (f *feeder) isFootnote(r row) bool {
	weight, profit := r.at(f.column[weight]), r.at(f.column[profit])
	if isNumber(weight) || isNumber(profit) {
		return false
	}
	count, first := r.filled()
	if count > 1 {
		return f.gap && (weight.isBlank() || profit.isBlank())
	}
	// With another delimiter, an item would be one cell too.
	return !isNumber(first) && !strayItem.Match(first.text) && (f.gap || f.filled > 1)
}

var strayItem = regexp.MustCompile(`\d[\s"\p{Sc}]*[,;\t|][\s"\p{Sc}]*\d|^\d[\d.,]*\s+\S+$`)

// refuse returns the error for the first cell that should be a number.
func (f *feeder) refuse(r row) error {
	if err := f.checkWidth(r); err != nil {
		return err
	}
	column := f.column[weight]
	if isNumber(r.at(column)) {
		column = f.column[profit]
	}
	fault := "is blank"
	if bad := r.at(column); !bad.isBlank() {
		fault = cell.Quote(bad.text) + " is not a number"
	}
	place := f.grid.place(r.line)
	if id := r.at(f.column[id]); !id.isBlank() {
		place += ", id " + cell.Label(string(id.text))
	}
	return fmt.Errorf("%s: %s %s; correct it, or leave the row out with --skip %d", place, f.conventions[column].name, fault, r.line)
}
