package layout

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/source"
)

// A Table is a grid with a header. It is walked twice: [Survey] learns how the
// numbers are written from all of them, and only then does Feed read any.
type Table struct {
	*Header
	// DecimalComma is set if some column has decimal commas.
	DecimalComma bool

	options Options
	focus   grid.Focus
	// wanted holds the columns that the builder takes, unless it has a fault to find.
	wanted []int
	fault  error
	// conventions has an entry for each column, nil unless it holds numbers.
	conventions []*convention
	// decisive tells the same of the columns of groups and filters.
	decisive []bool
	// lastItem is the line of the last row with numbers for weight and profit,
	// and narrowest the fewest fields in such a row.
	lastItem, narrowest int
}

// Survey learns how the rows under a header write their numbers.
func Survey(h *Header, options Options) (*Table, error) {
	if h.Err != nil {
		return nil, h.Err
	}
	t := &Table{Header: h, options: options, narrowest: grid.MaxColumns}
	key := source.Line
	if h.grid.Unnumbered {
		key = source.Position
	}
	if t.wanted, t.fault = options.Builder.HeaderOf(h.names, key); t.fault != nil {
		return t, nil
	}
	t.conventions, t.decisive = make([]*convention, len(h.names.Names)), make([]bool, len(h.names.Names))
	var columns []*convention
	for _, c := range h.inUse {
		if t.decisive[c.Index] = c.Decisive; c.Numeric {
			t.conventions[c.Index] = &convention{name: cell.Label(c.Name), column: c.Index}
			columns = append(columns, t.conventions[c.Index])
		}
	}
	t.focus = grid.Focus{Columns: h.inUse, Header: h.line, Width: len(h.names.Names), Skip: options.Skip}
	if h.grid.Keys {
		t.focus.Spellings = h.names.Spellings(options.Builder.Wants())
	}
	if h.grid.Focus != nil {
		h.grid = h.grid.Focus(t.focus)
	}
	if err := t.survey(columns); err != nil {
		return nil, err
	}
	if err := settle(h.grid, columns, options.Decimal); err != nil {
		return nil, err
	}
	t.report(columns)
	return t, nil
}

// report tells the user what was settled.
func (t *Table) report(columns []*convention) {
	if t.line > 0 && (t.found == 0 || t.isNumbered()) {
		t.options.Note(fmt.Sprintf("took %s for the header: %s; if it is an item, name the columns with --columns",
			t.grid.Place(t.line), grid.ListNames(t.names.Names)))
	}
	for i, name := range t.options.Names {
		if name != "" && !slices.Contains(t.column, i) {
			t.options.Note(fmt.Sprintf("--columns names %s, which nothing uses; leave a name empty to pass over its column", cell.Label(name)))
		}
	}
	for _, c := range columns {
		if t.DecimalComma = t.DecimalComma || c.mark == numeral.Comma; c.measured.line > 0 {
			t.options.Note(fmt.Sprintf("dropped the unit %s from each cell of %s; a bound on that column must be in the same unit", cell.Quote(c.measured.unit), c.name))
		}
	}
}

func (t *Table) survey(columns []*convention) error {
	selects, items := t.selector(), 0
	for r, err := range t.grid.Rows {
		if err != nil {
			return err
		}
		if !t.focus.Has(r.Line) {
			continue
		}
		selected := selects == nil || selects(r)
		if t.weight >= 0 {
			weighs, profits := t.observe(r, t.weight, selected), t.observe(r, t.profit, selected)
			if !weighs || !profits {
				continue
			}
		} else if count, _ := r.Filled(); count == 0 {
			continue
		}
		for _, c := range columns {
			if c.column != t.weight && c.column != t.profit {
				t.observe(r, c.column, selected)
			}
		}
		t.lastItem, t.narrowest = r.Line, min(t.narrowest, len(r.Fields))
		if items++; items > source.MaxRows {
			return grid.ErrTooLong
		}
	}
	return nil
}

// selector returns the test of --where, or nil if there is none that can be made
// before the numbers are understood.
func (t *Table) selector() func(grid.Row) bool {
	filters := 0
	for i, want := range t.options.Builder.Wants() {
		if want.Role != catalog.Filter {
			continue
		}
		if filters++; t.conventions[t.column[i]] != nil {
			return nil
		}
	}
	if filters == 0 {
		return nil
	}
	cells := make([]cell.Value, len(t.wanted))
	return func(r grid.Row) bool {
		for i, column := range t.wanted {
			cells[i] = t.label(r.At(column), column)
		}
		return t.options.Builder.Selects(cells)
	}
}

// observe shows a cell to its column's convention, and reports whether it is a
// number. A row that is not selected can only hint at the decimal mark.
func (t *Table) observe(r grid.Row, column int, selected bool) bool {
	f, c := r.At(column), t.conventions[column]
	if f.IsBlank() {
		return false
	}
	// The commonest cell has nothing new to show.
	if c.bare && c.point.line > 0 && t.grid.Units == nil && grid.IsPlainDecimal(f.Text) {
		return true
	}
	var n numeral.Numeral
	unit := ""
	if _, whole := grid.SmallInteger(f.Text); !whole && !f.IsTyped() {
		var ok bool
		if n, ok = numeral.Parse(f.Text); !ok {
			// A unit counts only in a column that has one from its first item on.
			if n, unit, ok = numeral.ParseMeasure(f.Text); !ok || c.bare || selected && c.measured.line == 0 && !t.isPlainItem(r) {
				return false
			}
		}
		if !selected {
			c.hint(n)
			return true
		}
		c.observe(r.Line, f.Text, n)
	}
	if !selected {
		return true
	}
	if unit != "" {
		c.measured.observe(r.Line, unit, numeral.SameUnit)
	} else if !c.bare && c.measured.line == 0 {
		c.bare = !isZero(f.Text) && t.isPlainItem(r)
	}
	if n.Currency != "" {
		c.priced.observe(r.Line, n.Currency, strings.EqualFold)
	} else if column < len(t.grid.Units) && t.grid.Units[column] != "" {
		c.priced.observe(r.Line, t.grid.Units[column], strings.EqualFold)
	}
	return true
}

// isPlainItem reports whether r has an item's numbers, and no total's label.
func (t *Table) isPlainItem(r grid.Row) bool {
	return t.hasQuantities(r) && (t.options.Totals == KeepTotals || totalLabel(t.Header, r, isTotalWord) == nil)
}

// isZero is for the text of a number.
func isZero(text []byte) bool { return !bytes.ContainsAny(text, "123456789") }

// checkWidth refuses a row in which a delimiter inside a cell, or a cell left out,
// may have put the later cells in the wrong columns.
func (t *Table) checkWidth(r grid.Row) error {
	width := len(t.names.Names)
	if t.grid.Delimiter == 0 && t.options.Names == nil || len(r.Fields) == width || len(r.Fields) < width && !t.grid.Collapsed {
		return nil
	}
	extra, _ := grid.Row{Fields: r.Fields[min(width, len(r.Fields)):]}.Filled()
	// Delimiters at the end of every row are a habit of the program that wrote
	// them. So are others, if no cell could have been pushed into the last column.
	harmless := len(r.Fields) == t.narrowest || width-1 == t.weight || width-1 == t.profit || t.grid.Delimiter == 0
	switch {
	case extra == 0 && harmless && !t.grid.Collapsed:
		return nil
	case t.options.Names != nil:
		return t.grid.Errorf(r.Line, " has %d cells and --columns names %d; name each column, or leave the line out with --skip %d", len(r.Fields), width, r.Line)
	default:
		return t.grid.Errorf(r.Line, " has %d cells and the header has %d; put quotes around any cell with %q in it, or leave the line out with --skip %d",
			len(r.Fields), width, rune(t.grid.Delimiter), r.Line)
	}
}
