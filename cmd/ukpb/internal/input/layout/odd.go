package layout

import (
	"bytes"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/lazy"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
)

// isAside deals with a row whose weight or profit is no number. It sets aside
// only what cannot be an item with a faulty cell.
func (f *feeder) isAside(r grid.Row) bool {
	switch count, _ := r.Filled(); {
	case count == 0:
		f.gap = true
	case f.hasDebits() && r.At(f.weight).IsBlank() && (count > 1 || r.At(0).IsBlank()): // neither a credit nor a debit
	case f.grid.Records:
		return false
	case f.repeats(r), isRule(r):
	case f.weight < 0:
		return false
	case f.totals.items == 0 && f.holdsUnits(r):
		f.leaveOut(r, "units")
	case f.options.Totals != Keep && f.saysTotal(r) != nil:
		f.totals.section = [2]float64{}
		f.leaveOut(r, "a total")
	case f.lastItem > 0 && r.Line > f.lastItem && f.isFootnote(r):
		f.leaveOut(r, "a note")
	default:
		return false
	}
	return true
}

// isRule reports whether r is a line drawn under the header, as in Markdown.
func isRule(r grid.Row) bool {
	return !slices.ContainsFunc(r.Fields, func(f grid.Field) bool { return len(bytes.Trim(f.Text, "-=+:_`")) > 0 })
}

// holdsUnits reports whether r is a second header row, such as "kg, EUR".
func (f *feeder) holdsUnits(r grid.Row) bool {
	const longestUnit = len("(tonnes)")
	weight, profit := r.At(f.weight), r.At(f.profit)
	bare := func(f grid.Field) string { return string(bytes.Trim(f.Text, "()[]")) }
	return len(weight.Text) <= longestUnit && !weight.IsNumber() &&
		(numeral.IsCurrency(bare(profit)) || !isQuantity(profit) && slices.Contains(commonUnits, bare(weight)))
}

var commonUnits = strings.Fields("mg g kg t oz lb lbs mm cm m km in ft ml l L m2 m² m3 m³ min h MB GB MiB GiB pcs")

// isFootnote reports whether a row under the last item is prose: one cell of
// text, or a row set apart by a blank one, without the cells of an item.
func (f *feeder) isFootnote(r grid.Row) bool {
	weight, profit := r.At(f.weight), r.At(f.profit)
	if slices.ContainsFunc(f.numeric, func(c *convention) bool { return r.At(c.column).IsNumber() || sheetError().Match(r.At(c.column).Text) }) {
		return false
	}
	count, first := r.Filled()
	if count > 1 {
		return f.gap && (weight.IsBlank() || profit.IsBlank())
	}
	// With another delimiter, an item would be one cell too. Right under the items, a
	// word or two may be the name of one that lacks its numbers.
	isProse := len(bytes.Fields(first.Text)) > 2 || bytes.ContainsAny(first.Text, ":#*©")
	return !first.IsNumber() && !strayItem().Match(first.Text) && (f.gap || f.filled > 1 && isProse)
}

// sheetError matches what a formula gives in place of a number, such as #N/A.
var sheetError = lazy.Regexp(`^#[\p{Lu}#/0]+[!?]?$`)

var strayItem = lazy.Regexp(`\d[\s"\p{Sc}]*[,;\t|][\s"\p{Sc}]*\d|^\d[\d.,]*\s+\S+$`)
