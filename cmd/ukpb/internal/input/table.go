package input

import (
	"fmt"
	"iter"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/cell"
)

// A table is a grid with a header. It is walked twice: survey learns how the
// numbers are written from all of them, and only then does feed read any.
type table struct {
	*header
	options Options
	// conventions has an entry for each column, nil unless it holds numbers.
	conventions []*convention
	// lastItem is the line of the last row with numbers for weight and profit,
	// and narrowest the fewest fields in such a row.
	lastItem, narrowest int
}

func openTable(h *header, options Options) (*File, error) {
	if h.err != nil {
		return nil, h.err
	}
	t := &table{header: h, options: options, conventions: make([]*convention, len(h.names)), narrowest: maxColumns}
	file := &File{Feed: t.feed}
	if !h.isComplete() {
		return file, nil // the builder says what is missing
	}
	if err := h.checkLimits(options.wishes()); err != nil {
		return nil, err
	}
	var columns []*convention
	for _, column := range h.column[:numberRoles] {
		if column >= 0 && t.conventions[column] == nil {
			t.conventions[column] = &convention{name: cell.Label(h.names[column])}
			columns = append(columns, t.conventions[column])
		}
	}
	if err := t.survey(); err != nil {
		return nil, err
	}
	if err := settle(h.grid, columns, options.Decimal); err != nil {
		return nil, err
	}
	for _, c := range columns {
		file.DecimalComma = file.DecimalComma || c.mark == numeral.Comma
	}
	return file, nil
}

// body returns the rows under the header that the user did not skip.
func (t *table) body() iter.Seq2[row, error] {
	return func(yield func(row, error) bool) {
		for r, err := range t.grid.rows {
			if (err != nil || r.line > t.line && !t.options.Skip.has(r.line)) && !yield(r, err) {
				return
			}
		}
	}
}

func (t *table) survey() error {
	for r, err := range t.body() {
		if err != nil {
			return err
		}
		weighs, profits := t.observe(r, weight), t.observe(r, profit)
		if weighs && profits {
			t.observe(r, minCount)
			t.observe(r, maxCount)
			t.lastItem, t.narrowest = r.line, min(t.narrowest, len(r.fields))
		}
	}
	return nil
}

// observe shows a cell to its column's convention, and reports whether it is a
// number.
func (t *table) observe(r row, role role) bool {
	f := r.at(t.column[role])
	if _, ok := smallInteger(f.text); ok || f.isTyped() || f.isBlank() {
		return !f.isBlank()
	}
	n, ok := numeral.Parse(f.text)
	if ok {
		t.conventions[t.column[role]].observe(r.line, f.text, n)
	}
	return ok
}

// checkWidth refuses a row in which a delimiter inside a cell may have pushed
// the later cells into the wrong columns.
func (t *table) checkWidth(r row) error {
	if t.grid.delimiter == 0 || len(r.fields) <= len(t.names) {
		return nil
	}
	extra, _ := row{fields: r.fields[len(t.names):]}.filled()
	// Delimiters at the end of every row are a habit of the program that wrote
	// them. So are others, if no cell could have been pushed into the last column.
	last := len(t.names) - 1
	harmless := len(r.fields) == t.narrowest || last == t.column[weight] || last == t.column[profit]
	if extra == 0 && harmless {
		return nil
	}
	return fmt.Errorf("line %d has %d cells and the header has %d; put quotes around any cell with %q in it, or leave the line out with --skip %[1]d",
		r.line, len(r.fields), len(t.names), rune(t.grid.delimiter))
}
