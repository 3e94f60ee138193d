package layout

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/source"
)

// A table is a grid with a header. It is walked twice: a survey learns how the
// numbers are written from all of them, and only then is any fed to the builder.
type table struct {
	*Header
	statement

	// wanted holds the columns that the builder takes, read those and any other in
	// use, and spare those that nothing claims.
	wanted, read, spare []int
	// conventions has an entry for each column, nil unless it holds numbers, and numeric has the others.
	conventions, numeric []*convention
	// lastItem is the line of the last row with numbers for weight and profit,
	// and narrowest the fewest fields in such a row.
	lastItem, narrowest int
	// points and commas tell that some cell of the file shows that decimal mark.
	points, commas bool
	// cells holds those of the current row, as wanted.
	cells []cell.Value
}

// Read gives the items under the header to the builder.
func (h *Header) Read() error {
	t := &table{Header: h, narrowest: grid.MaxColumns}
	for _, step := range []func() error{t.checkHeader, t.findMinus, t.chooseColumns, t.survey, t.learn, t.feed} {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

// checkHeader refuses a header that may be the first item: one in which flags name
// no cell, or only numbers. A true one, as of years, has a column for each such flag,
// no numbers above it, and none that a flag could have meant as a column's place.
func (t *table) checkHeader() error {
	isPlace := func(column int) bool {
		n, whole := grid.SmallInteger([]byte(t.names.Names[column]))
		return whole && n <= int64(len(t.names.Names))
	}
	if t.Err == nil && t.line > 0 && t.IsComplete() && (t.inUse == nil || t.isNumbered() && (t.constants > 0 && t.numbers == t.filled || t.underNumbers || slices.ContainsFunc(t.inUse, isPlace))) {
		return t.grid.Errorf(t.line, " may be the header or an item: %s; name the columns with --columns, and if it is the header add --skip %d",
			cell.List(t.names.Names), t.line)
	}
	return t.Err
}

// chooseColumns shows the header to the builder, with a column for the names if it has none.
func (t *table) chooseColumns() (err error) {
	builder, found := t.options.Builder, slices.Clone(t.column)
	t.spare = t.spareColumns()
	sample := t.sample(func(r grid.Row) bool { return t.hasQuantities(r) || t.hasDebits() && isQuantity(r.At(t.minus)) })
	if at := slices.IndexFunc(builder.Wants(), func(c catalog.Column) bool { return c.Role == catalog.Name }); at >= 0 && found[at] < 0 {
		found[at] = t.guessName(sample)
		builder.NameColumn(found[at])
	}
	key := source.Line
	if t.grid.Unnumbered {
		key = source.Position
	}
	if t.wanted, err = builder.HeaderOf(t.names, key); err != nil {
		return fmt.Errorf("%w%s", err, t.sidesAdvice())
	}
	t.options.Facts.Roles = Roles(builder.Wants(), t.names.Names, found)
	if t.minus >= 0 {
		t.options.Facts.Roles = append(t.options.Facts.Roles, Role{Key: "minus", Column: t.options.Minus})
	}
	// The builder holds the answer against the spare columns that it wants.
	unread := slices.DeleteFunc(slices.Clone(t.spare), func(column int) bool { return slices.Contains(t.wanted, column) })
	if len(unread) > 0 && t.options.Names != nil {
		return FlagError(fmt.Sprintf("--columns names %s, which nothing uses; leave a name empty to pass over its column", cell.Label(t.names.Names[unread[0]])))
	}
	t.narrow()
	return t.checkUncounted(sample)
}

// narrow has the grid read the columns in use, and gives a convention to those that hold numbers.
func (t *table) narrow() {
	t.read, t.conventions = slices.Concat(t.inUse, t.wanted), make([]*convention, len(t.names.Names))
	for i, want := range t.options.Builder.Wants() {
		if t.column[i] >= 0 && want.IsNumeric() {
			t.conventionOf(t.column[i]).serve(want)
		}
	}
	if t.hasDebits() {
		t.conventionOf(t.minus)
	}
	if t.cells = make([]cell.Value, len(t.wanted)); t.grid.Focus != nil {
		t.grid.Focus(t.read, t.names.Spellings(t.options.Builder.Wants()))
	}
}

func (t *table) conventionOf(column int) *convention {
	if t.conventions[column] == nil {
		t.conventions[column] = &convention{name: cell.Label(t.names.Names[column]), column: column}
		t.numeric = append(t.numeric, t.conventions[column])
	}
	return t.conventions[column]
}

// walk visits the rows that are read.
func (t *table) walk(visit func(grid.Row) error) error {
	for r, err := range t.grid.Rows {
		if t.hasDebits() {
			t.fillSides(&r)
		}
		if err == nil && r.Line > t.line && !t.options.Skip.Has(r.Line) && (!r.Hidden || t.options.Hidden != Skip) {
			err = visit(r)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// survey shows each item's numbers to the conventions.
func (t *table) survey() error {
	// --where and a quantity of 0 can be tested before the numbers are understood, unless --where is on numbers.
	filters, onNumbers, items := false, false, 0
	for i, want := range t.options.Builder.Wants() {
		filters = filters || want.Role == catalog.Filter || want.ZeroSkips
		onNumbers = onNumbers || want.Role == catalog.Filter && t.conventions[t.column[i]] != nil
	}
	return t.walk(func(r grid.Row) error {
		if err := t.checkSheet(r); err != nil {
			return err
		}
		selected := !filters || onNumbers || t.selects(r)
		if t.weight >= 0 {
			weighs := t.observe(r, t.weight, selected)
			if profits := t.profit == t.weight || t.observe(r, t.profit, selected); !weighs || !profits {
				return nil
			}
		} else if count, _ := r.Filled(); count == 0 {
			return nil
		}
		for _, c := range t.numeric {
			if c.column != t.weight && c.column != t.profit {
				t.observe(r, c.column, selected)
			}
		}
		if t.minus >= 0 {
			t.observeDebit(r)
		}
		t.lastItem, t.narrowest = r.Line, min(t.narrowest, len(r.Fields))
		if items++; items > source.MaxRows {
			return grid.ErrTooLong
		}
		return nil
	})
}

func (t *table) selects(r grid.Row) bool {
	for i, column := range t.wanted {
		t.cells[i] = t.label(r.At(column), column)
	}
	return t.options.Builder.Selects(t.cells)
}

// learn settles how each column writes its numbers.
func (t *table) learn() error {
	facts, err := t.options.Facts, t.checkDebits()
	for _, c := range t.numeric {
		err = cmp.Or(err, t.settle(c), t.settleLengths(c))
		facts.Units = append(facts.Units, [2]string{t.names.Names[c.column], t.unit(c)})
		facts.DecimalComma = facts.DecimalComma || c.mark == numeral.Comma
		if err == nil && c.measured.line > 0 {
			t.options.Note(fmt.Sprintf("dropped the unit %s from each cell of %s; a bound on that column must be in the same unit", cell.Quote(c.measured.text), c.name))
		}
	}
	return cmp.Or(err, t.checkFeeUnits())
}

// checkSheet refuses a cell whose value the workbook does not tell.
func (t *table) checkSheet(r grid.Row) error {
	for i := 0; i < len(t.read) && t.grid.Units != nil; i++ {
		if column := t.read[i]; r.At(column).Kind == grid.Unsaved {
			return t.grid.Errorf(r.Line, ": %s has a formula with no saved value, or with a 0 that may stand for none; "+
				"open the workbook in a spreadsheet, recalculate it (Ctrl+Shift+F9 in LibreOffice) and save it, or type the number in", cell.Label(t.names.Names[column]))
		} else if c := t.conventions[column]; r.At(column).Kind == grid.Merged && c != nil {
			return t.grid.Errorf(r.Line, ": %s is merged with another cell, so it is unclear whose number it is; unmerge them", c.name)
		}
	}
	return nil
}

// isPlainItem reports whether r has an item's numbers, and no total's label.
func (t *table) isPlainItem(r grid.Row) bool {
	return t.hasQuantities(r) && (t.options.Totals == Keep || t.saysTotal(r) == nil)
}

// isZero is for the text of a number.
func isZero(text []byte) bool { return !bytes.ContainsAny(text, "123456789") }

// checkWidth refuses a row in which a delimiter inside a cell, or a cell left out,
// may have put the later cells in the wrong columns.
func (t *table) checkWidth(r grid.Row) error {
	width := len(t.names.Names)
	if t.grid.Delimiter == 0 && t.options.Names == nil || len(r.Fields) == width || len(r.Fields) < width && !t.grid.Collapsed {
		return nil
	}
	// Delimiters at the end of every row are a habit of the program that wrote
	// them. So are others, if no cell could have been pushed into the last column.
	harmless := len(r.Fields) == t.narrowest || width-1 == t.weight || width-1 == t.profit || t.grid.Delimiter == 0
	switch {
	case !t.overflows(r) && harmless && !t.grid.Collapsed:
		return nil
	case t.options.Names != nil:
		return t.grid.Errorf(r.Line, " has %d cells and --columns names %d; name each column, or leave the line out with --skip %d", len(r.Fields), width, r.Line)
	default:
		return t.grid.Errorf(r.Line, " has %d cells and the header has %d; put quotes around any cell with %q in it, or leave the line out with --skip %d",
			len(r.Fields), width, rune(t.grid.Delimiter), r.Line)
	}
}
