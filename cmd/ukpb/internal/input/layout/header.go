package layout

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/catalog"
)

// A Header is the row of a grid that names its columns, or the likeliest one.
type Header struct {
	// Err says why the grid cannot be read with this header.
	Err error

	options *Options
	grid    *grid.Grid
	line    int
	names   *catalog.Header
	// column holds the index of each wanted column, or -1, and inUse those that were found.
	column, inUse []int
	// A row is an item if it has numbers under weight and profit. They are one
	// column where only one is read, and -1 where both are constants.
	weight, profit, id, name int
	// missing counts the required columns that are not there, and constants those
	// for which a number then stands in.
	missing, constants int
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
	return cmp.Or(cmp.Compare(len(h.inUse), len(other.inUse)), cmp.Compare(h.filled, other.filled)) > 0
}

// matchHeader finds the wanted columns in a row.
func matchHeader(g *grid.Grid, r grid.Row, options *Options) *Header {
	h := &Header{options: options, grid: g, line: r.Line}
	h.filled, _ = r.Filled()
	names := make([]string, len(r.Fields))
	for i, f := range r.Fields {
		if names[i] = string(f.Text); f.IsNumber() {
			h.numbers++
		}
	}
	h.names = catalog.LooseHeader(names, norm.NFKC.String)
	h.names.Keys = g.Keys
	h.column, _ = options.Builder.Locate(h.names) // any fault comes again if h is chosen
	for i, want := range options.Builder.Wants() {
		switch h.isStatement = h.isStatement || want.Signed; {
		case h.column[i] >= 0:
			h.inUse = append(h.inUse, h.column[i])
		case want.Role <= catalog.Profit && want.Constant != "":
			h.constants++
		case want.Required:
			h.missing++
		}
	}
	h.weight, h.profit, h.id, h.name = h.columnOf(catalog.Weight), h.columnOf(catalog.Profit), h.columnOf(catalog.ID), h.columnOf(catalog.Name)
	if h.weight < 0 || h.profit < 0 {
		h.weight = max(h.weight, h.profit)
		h.profit = h.weight
	}
	return h
}

// columnOf returns the column that has a role, or -1.
func (h *Header) columnOf(role catalog.Role) int {
	if at := slices.IndexFunc(h.options.Builder.Wants(), func(c catalog.Column) bool { return c.Role == role }); at >= 0 {
		return h.column[at]
	}
	return -1
}

// under adds the columns that only the row above names. Where a header has two
// rows, a cell merged across both keeps its name in the upper one.
func (h *Header) under(above *Header, r grid.Row) *Header {
	if above.line != r.Line-1 || above.filled < 2 || h.inUse == nil {
		return h
	}
	r.Fields = slices.Clone(r.Fields)
	for i, column := range above.column {
		if column >= 0 && h.column[i] < 0 && r.At(column).IsBlank() {
			r.Set(column, grid.Field{Text: []byte(above.names.Names[column])})
		}
	}
	return matchHeader(h.grid, r, h.options)
}

// isNumbered reports whether each column that was found is named by a number.
func (h *Header) isNumbered() bool {
	return h.inUse != nil && !slices.ContainsFunc(h.inUse, func(c int) bool { return !grid.Field{Text: []byte(h.names.Names[c])}.IsNumber() })
}

// repeats reports whether r is the header again, as on each page of a report.
func (h *Header) repeats(r grid.Row) bool {
	return h.inUse != nil && !slices.ContainsFunc(h.inUse, func(c int) bool { return !strings.EqualFold(string(r.At(c).Text), h.names.Names[c]) })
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
	if _, measured := numeral.ParseMeasure(f.Text); measured || f.IsTyped() {
		return true
	}
	_, notation := numeral.ParseInches(f.Text)
	return notation != numeral.Bare
}

// Fit counts the first few rows under h that have its width and an item's numbers.
func (h *Header) Fit() int {
	return len(h.sample(func(r grid.Row) bool {
		return len(r.Fields) >= len(h.names.Names) && !h.overflows(r) && h.hasQuantities(r)
	}))
}

// sample returns the items among the first few filled rows under h, if it is complete.
func (h *Header) sample(isItem func(grid.Row) bool) (items []grid.Row) {
	const size, longest = 20, 256
	seen := 0
	for r, err := range h.grid.Rows {
		if count, _ := r.Filled(); err == nil && (count == 0 || r.Line <= h.line || h.options.Skip.Has(r.Line)) {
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
