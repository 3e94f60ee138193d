// Package layout guesses what the rows of a grid mean: which is the header, how
// the numbers are written, and which rows are no items. Where a guess could
// change the answer, it stops and names the flag that settles it.
package layout

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/source"
)

// The values of [Options.Totals] and [Options.Hidden], and of [Options.Debits].
const (
	Skip     = "skip"
	Keep     = "keep"
	Positive = "positive"
	Negative = "negative"
)

// Options hold what the user has said about the layout. Each zero value leaves it
// to the file.
type Options struct {
	// Builder says which columns are wanted, and takes the items.
	Builder *source.Builder
	// Facts takes what else the file tells.
	Facts *Facts
	// Names are those of the columns, for a file with no header.
	Names   []string
	Decimal numeral.Mark
	// Totals and Hidden say what becomes of such rows.
	Totals, Hidden string
	Skip           grid.Lines
	// SkipBad leaves out every row that has a bad cell, or too many.
	SkipBad bool
	// Minus is the column of debits, or COLUMN=VALUE for the rows that are debits.
	Minus string
	// Debits is Positive or Negative, for the sign that the file gives to a debit.
	Debits string
	// Shared tells that Totals and Minus may be meant for the call's other file.
	Shared bool
	// Notation is that of the lengths in the flags.
	Notation numeral.Notation
	// Note tells the user of something certain, such as a row that was left out.
	Note func(message string)
}

// A Header is the row of a grid that names its columns, or the likeliest one.
type Header struct {
	// Err says why the grid cannot be read with this header.
	Err error

	grid  *grid.Grid
	line  int
	names *catalog.Header
	// column holds the index of each wanted column, or -1, and inUse each one once.
	column []int
	inUse  []grid.Column
	// A row is an item if it has numbers under weight and profit. They are one
	// column where only one is read, and -1 where both are constants.
	weight, profit, id, name int
	// missing counts the required columns that are not there, and constants those
	// for which a number then stands in.
	found, missing, constants int
	// filled counts the names, and numbers those that are numbers.
	filled, numbers int
	// underNumbers is set if some row above has as many numbers.
	underNumbers bool
	// isStatement is set if the weights are amounts, which may be negative.
	isStatement bool
}

// IsComplete reports whether h names all the required columns.
func (h *Header) IsComplete() bool { return h.missing == 0 }

// Beats reports whether h is the likelier header.
func (h *Header) Beats(other *Header) bool {
	if h.IsComplete() != other.IsComplete() {
		return h.IsComplete()
	}
	return cmp.Or(cmp.Compare(h.found, other.found), cmp.Compare(h.filled, other.filled)) > 0
}

// matchHeader finds the wanted columns in a row.
func matchHeader(g *grid.Grid, r grid.Row, builder *source.Builder) *Header {
	h := &Header{grid: g, line: r.Line, weight: -1, profit: -1, id: -1, name: -1}
	h.filled, _ = r.Filled()
	names := make([]string, len(r.Fields))
	for i, f := range r.Fields {
		if names[i] = string(f.Text); grid.IsNumber(f) {
			h.numbers++
		}
	}
	h.names = catalog.LooseHeader(names, norm.NFKC.String)
	h.names.Keys = g.Keys
	h.column, _ = builder.Locate(h.names) // any fault comes again if h is chosen
	for i, want := range builder.Wants() {
		switch h.isStatement = h.isStatement || want.Signed; {
		case h.column[i] >= 0:
			h.use(h.column[i], want)
		case want.Role <= catalog.Profit && want.Constant != "":
			h.constants++
		case want.Required:
			h.missing++
		}
	}
	if h.weight < 0 || h.profit < 0 {
		h.weight = max(h.weight, h.profit)
		h.profit = h.weight
	}
	return h
}

func (h *Header) use(column int, as catalog.Column) {
	h.found++
	at := slices.IndexFunc(h.inUse, func(c grid.Column) bool { return c.Index == column })
	if at < 0 {
		at, h.inUse = len(h.inUse), append(h.inUse, grid.Column{Index: column, Name: h.names.Names[column]})
	}
	h.inUse[at].Numeric = h.inUse[at].Numeric || as.IsNumeric()
	switch as.Role {
	case catalog.Weight:
		h.weight = column
	case catalog.Profit:
		h.profit = column
	case catalog.ID:
		h.id = column
	case catalog.Name:
		h.name = column
	}
}

// under adds the columns that only the row above names. Where a header has two
// rows, a cell merged across both keeps its name in the upper one.
func (h *Header) under(above *Header, r grid.Row, builder *source.Builder) *Header {
	if above.line != r.Line-1 || above.filled < 2 || h.found == 0 {
		return h
	}
	r.Fields = slices.Clone(r.Fields)
	for i, column := range above.column {
		if column >= 0 && h.column[i] < 0 && r.At(column).IsBlank() {
			r.Set(column, grid.Field{Text: []byte(above.names.Names[column])})
		}
	}
	return matchHeader(h.grid, r, builder)
}

// isNumbered reports whether each column that was found is named by a number.
func (h *Header) isNumbered() bool {
	return h.found > 0 && !slices.ContainsFunc(h.inUse, func(c grid.Column) bool { return !grid.IsNumber(grid.Field{Text: []byte(c.Name)}) })
}

// repeats reports whether r is the header again, as on each page of a report.
func (h *Header) repeats(r grid.Row) bool {
	return h.found > 0 && !slices.ContainsFunc(h.inUse, func(c grid.Column) bool { return !strings.EqualFold(string(r.At(c.Index).Text), c.Name) })
}

// looksLikeItem reports whether a row has the header's width and an item's numbers.
func (h *Header) looksLikeItem(r grid.Row) bool {
	return len(r.Fields) >= len(h.names.Names) && !h.overflows(r) && h.hasQuantities(r)
}

// overflows reports whether a row has a filled cell beyond the header's last.
func (h *Header) overflows(r grid.Row) bool {
	return slices.ContainsFunc(r.Fields[min(len(h.names.Names), len(r.Fields)):], func(f grid.Field) bool { return !f.IsBlank() })
}

func (h *Header) hasQuantities(r grid.Row) bool {
	return h.weight < 0 || isQuantity(r.At(h.weight)) && isQuantity(r.At(h.profit))
}

// isQuantity reports whether f is a number, with or without a unit.
func isQuantity(f grid.Field) bool {
	_, _, measured := numeral.ParseMeasure(f.Text)
	_, notation := numeral.ParseInches(f.Text)
	return measured || notation != numeral.Bare || grid.IsNumber(f)
}

// Fit counts the first few rows under h that look like items.
func (h *Header) Fit(skip grid.Lines) int { return len(h.sample(skip, h.looksLikeItem)) }

// sample returns the items among the first few filled rows under h, if it is complete.
func (h *Header) sample(skip grid.Lines, isItem func(grid.Row) bool) (items []grid.Row) {
	const size, longest = 20, 256
	seen := 0
	for r, err := range h.grid.Rows {
		if count, _ := r.Filled(); err == nil && (count == 0 || r.Line <= h.line || skip.Has(r.Line)) {
			continue
		}
		if seen++; err != nil || seen > size || !h.IsComplete() {
			break
		} else if isItem(r) {
			r.Fields = slices.Clone(r.Fields)
			for i, f := range r.Fields {
				r.Fields[i].Text = slices.Clone(f.Text[:min(len(f.Text), longest)])
			}
			items = append(items, r)
		}
	}
	return items
}
