package layout

import (
	"iter"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/cell"
)

// A Table is a grid with a header. It is walked twice: survey learns how the
// numbers are written from all of them, and only then does feed read any.
type Table struct {
	*Header
	// DecimalComma is set if some column has decimal commas.
	DecimalComma bool

	options Options
	// conventions has an entry for each column, nil unless it holds numbers.
	conventions []*convention
	// lastItem is the line of the last row with numbers for weight and profit,
	// and narrowest the fewest fields in such a row.
	lastItem, narrowest int
}

// Survey learns how the rows under a header write their numbers.
func Survey(h *Header, options Options) (*Table, error) {
	if h.Err != nil {
		return nil, h.Err
	}
	t := &Table{Header: h, options: options, conventions: make([]*convention, len(h.names)), narrowest: grid.MaxColumns}
	if !h.IsComplete() {
		return t, nil // the builder says what is missing
	}
	if err := h.checkLimits(options.Columns); err != nil {
		return nil, err
	}
	var columns []*convention
	for _, c := range h.InUse {
		if c.Numeric {
			t.conventions[c.Index] = &convention{name: cell.Label(c.Name)}
			columns = append(columns, t.conventions[c.Index])
		}
	}
	if err := t.survey(); err != nil {
		return nil, err
	}
	if err := settle(h.Grid, columns, options.Decimal); err != nil {
		return nil, err
	}
	for _, c := range columns {
		t.DecimalComma = t.DecimalComma || c.mark == numeral.Comma
	}
	return t, nil
}

// body returns the rows under the header that the user did not skip.
func (t *Table) body() iter.Seq2[grid.Row, error] {
	return func(yield func(grid.Row, error) bool) {
		for r, err := range t.Grid.Rows {
			if (err != nil || r.Line > t.Line && !t.options.Skip.Has(r.Line)) && !yield(r, err) {
				return
			}
		}
	}
}

func (t *Table) survey() error {
	for r, err := range t.body() {
		if err != nil {
			return err
		}
		weighs, profits := t.observe(r, t.weight), t.observe(r, t.profit)
		if weighs && profits {
			for _, c := range t.InUse {
				if c.Numeric && c.Index != t.weight && c.Index != t.profit {
					t.observe(r, c.Index)
				}
			}
			t.lastItem, t.narrowest = r.Line, min(t.narrowest, len(r.Fields))
		}
	}
	return nil
}

// observe shows a cell to its column's convention, and reports whether it is a
// number.
func (t *Table) observe(r grid.Row, column int) bool {
	f := r.At(column)
	if _, ok := grid.SmallInteger(f.Text); ok || f.IsTyped() || f.IsBlank() {
		return !f.IsBlank()
	}
	n, ok := numeral.Parse(f.Text)
	if ok {
		t.conventions[column].observe(r.Line, f.Text, n)
	}
	return ok
}

// checkWidth refuses a row in which a delimiter inside a cell may have pushed
// the later cells into the wrong columns.
func (t *Table) checkWidth(r grid.Row) error {
	if t.Grid.Delimiter == 0 || len(r.Fields) <= len(t.names) {
		return nil
	}
	extra, _ := grid.Row{Fields: r.Fields[len(t.names):]}.Filled()
	// Delimiters at the end of every row are a habit of the program that wrote
	// them. So are others, if no cell could have been pushed into the last column.
	last := len(t.names) - 1
	harmless := len(r.Fields) == t.narrowest || last == t.weight || last == t.profit
	if extra == 0 && harmless {
		return nil
	}
	return t.Grid.Errorf(r.Line, " has %d cells and the header has %d; put quotes around any cell with %q in it, or leave the line out with --skip %d",
		len(r.Fields), len(t.names), rune(t.Grid.Delimiter), r.Line)
}
