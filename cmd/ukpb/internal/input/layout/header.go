// Package layout guesses what the rows of a grid mean: which is the header, how
// the numbers are written, and which rows are no items. Where a guess could
// change the answer, it stops and names the flag that settles it.
package layout

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// maxTitleRows is how many filled rows may stand above the header.
const maxTitleRows = 1000

// The values of [Options.Totals].
const (
	SkipTotals = "skip"
	KeepTotals = "keep"
)

// Options hold the columns that are wanted, and what the user has said about the
// layout. Each zero value leaves it to the file.
type Options struct {
	Columns []catalog.Column
	Decimal numeral.Mark
	Totals  string
	Skip    grid.Lines
	// Note tells the user of a row left out, or of another choice made for them.
	Note func(message string)
}

// A Header is the row of a grid that names its columns, or the likeliest one.
type Header struct {
	Grid *grid.Grid
	Line int
	// names are as written, and known as the source package should see them.
	names, known []string
	// column holds the index of each wanted column, or -1.
	column []int
	// A row is an item if it has numbers under weight and profit. They are one
	// column where a function reads only one.
	weight, profit, id, name int
	// InUse holds each column that is wanted, once.
	InUse []grid.Column
	// found counts the roles that have a column, missing the required ones that
	// have none, and filled the names.
	found, missing, filled int
	// Err says why the grid cannot be read with this header.
	Err error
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

// FindHeader returns the first row that names the required columns. Failing
// that it returns the likeliest row, so that the error lists the right names.
func FindHeader(g *grid.Grid, options Options) *Header {
	wants := options.Columns
	best := matchHeader(g, grid.Row{}, wants)
	best.Err = errors.New("the file has no header")
	seen := 0
	above := best
	for r, err := range g.Rows {
		if err != nil {
			best.Err = err
			break
		}
		if count, _ := r.Filled(); count == 0 || options.Skip.Has(r.Line) {
			continue
		}
		h := matchHeader(g, r, wants).under(above, r, wants)
		if above = h; h.Beats(best) {
			best = h
		}
		if seen++; best.IsComplete() || seen > maxTitleRows || g.Records {
			break
		}
	}
	return best
}

// under adds the roles that only the row above names. Where a header has two
// rows, a cell merged across both keeps its name in the upper one.
func (h *Header) under(above *Header, r grid.Row, wants []catalog.Column) *Header {
	if above.Line != r.Line-1 || above.filled < 2 || h.found == 0 {
		return h
	}
	r.Fields = slices.Clone(r.Fields)
	for role, column := range above.column {
		if column >= 0 && h.column[role] < 0 && r.At(column).IsBlank() {
			r.Set(column, grid.Field{Text: []byte(above.names[column])})
		}
	}
	return matchHeader(h.Grid, r, wants)
}

func matchHeader(g *grid.Grid, r grid.Row, wants []catalog.Column) *Header {
	h := &Header{Grid: g, Line: r.Line, column: slices.Repeat([]int{-1}, len(wants)), weight: -1, profit: -1, id: -1, name: -1}
	h.filled, _ = r.Filled()
	for _, f := range r.Fields {
		h.names = append(h.names, string(f.Text))
	}
	h.known = append(h.known, h.names...)
	loose := catalog.LooseHeader(h.names, norm.NFKC.String)
	for role, w := range wants {
		matches, wanted := loose.Find(w)
		if len(matches) == 0 {
			if w.Required {
				h.missing++
			}
			continue
		}
		h.column[role], h.known[matches[0]] = matches[0], wanted
		h.use(matches[0], w)
		if len(matches) > 1 && h.Err == nil {
			h.Err = fmt.Errorf("columns %d and %d, %s and %s, could both be %s; rename one, or choose one with %s",
				matches[0]+1, matches[1]+1, cell.Quote(h.names[matches[0]]), cell.Quote(h.names[matches[1]]), cell.Label(wanted), catalog.Flag(w.Key))
		}
	}
	return h
}

func (h *Header) use(column int, as catalog.Column) {
	h.found++
	switch as.Role {
	case catalog.Weight:
		h.weight, h.profit = column, column
	case catalog.Profit:
		h.profit = column
	case catalog.ID:
		h.id = column
	case catalog.Name:
		h.name = column
	}
	if at := slices.IndexFunc(h.InUse, func(c grid.Column) bool { return c.Index == column }); at >= 0 {
		h.InUse[at].Numeric = h.InUse[at].Numeric || as.IsNumeric()
	} else {
		h.InUse = append(h.InUse, grid.Column{Index: column, Name: h.names[column], Numeric: as.IsNumeric()})
	}
}

// checkLimits refuses a column such as "Max count (per order)" that has no role.
// To pass over it would give an answer that breaks the limits.
func (h *Header) checkLimits(wants []catalog.Column) error {
	for i, w := range wants {
		if h.column[i] >= 0 || !w.IsNumeric() {
			continue
		}
		for column, name := range h.names {
			start, _, _ := strings.Cut(strings.ReplaceAll(name, "[", "("), "(")
			if catalog.Loosen(norm.NFKC.String(start)) == catalog.Loosen(w.Names()[0]) && !slices.Contains(h.column, column) {
				return fmt.Errorf("column %d, %s, may be %s; choose it with %s, or rename it", column+1, cell.Quote(name), cell.Label(w.Names()[0]), catalog.Flag(w.Key))
			}
		}
	}
	return nil
}

// repeats reports whether r is the header again, as on each page of a report.
func (h *Header) repeats(r grid.Row) bool {
	for _, column := range h.column {
		if column >= 0 && !strings.EqualFold(string(r.At(column).Text), h.names[column]) {
			return false
		}
	}
	return true
}
