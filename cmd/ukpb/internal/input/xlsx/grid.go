package xlsx

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/internal/cell"
)

// Grid returns the sheet's stored values, all as text. Its focus tells what those
// in use mean, which is not what is displayed: a price of 19.994 stays so.
func (s *Sheet) Grid() *grid.Grid {
	g := s.grid(grid.Focus{Width: grid.MaxColumns})
	g.Focus = func(on grid.Focus) *grid.Grid {
		s.has(math.MaxInt) // the file lists its merged cells last
		slices.SortFunc(s.merges, func(a, b span) int { return a.top - b.top })
		return s.grid(on)
	}
	return g
}

// grid yields the rows, and one blank row for each gap.
func (s *Sheet) grid(on grid.Focus) *grid.Grid {
	g := &grid.Grid{}
	if on.Columns != nil {
		g.Units = make([]string, on.Width)
	}
	g.Rows = func(yield func(grid.Row, error) bool) {
		w := walk{Sheet: s, Focus: on, units: g.Units, merged: make([]mergedCell, len(on.Columns))}
		for i := 0; s.has(i); i++ {
			if line := s.rows[i].line; line > w.row.Line+1 && !yield(grid.Row{Line: line - 1}, nil) {
				return
			}
			if err := w.fill(s.rows[i]); !yield(w.row, err) || err != nil {
				return
			}
		}
		if s.err != nil {
			yield(grid.Row{}, s.err)
		}
	}
	return g
}

// A walk is one reading of a sheet.
type walk struct {
	*Sheet
	grid.Focus
	row   grid.Row
	text  []byte // backs the row
	units []string
	// nextMerge is the first one below the row. merged holds the latest in each column in use.
	nextMerge int
	merged    []mergedCell
}

type mergedCell struct {
	span
	value grid.Field
}

func (w *walk) fill(stored row) error {
	w.row, w.text = grid.Row{Line: stored.line, Hidden: stored.hidden, Fields: w.row.Fields[:0]}, w.text[:0]
	clear(w.units)
	for _, c := range stored.cells {
		w.text = append(w.text, c.text...)
		f := grid.Field{Text: grid.Trim(w.text[len(w.text)-len(c.text):])}
		at := slices.IndexFunc(w.Columns, func(used grid.Column) bool { return used.Index == int(c.column) })
		switch {
		case at < 0 || !w.Has(stored.line):
		case c.kind == unsavedCell:
			return w.refuse(w.Columns[at], "has a formula with no saved value; open the workbook in a spreadsheet, recalculate it and save it")
		case c.kind == numberCell:
			f = w.number(f.Text, c, w.Columns[at].Numeric)
		}
		// Cells past the header follow without blanks between, since one stray cell
		// far to the right would bring thousands.
		if !f.IsBlank() {
			w.row.Set(min(int(c.column), max(w.Width, len(w.row.Fields))), f)
		}
	}
	return w.unmerge()
}

func (w *walk) refuse(c grid.Column, fault string) error {
	address, _ := excelize.CoordinatesToCellName(c.Index+1, w.row.Line)
	return grid.LineErrorf(w.row.Line, ": %s in cell %s %s", cell.Label(c.Name), address, fault)
}

var storedNumber = regexp.MustCompile(`^-?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)

func (w *walk) number(text []byte, c storedCell, numeric bool) grid.Field {
	f := grid.Field{Text: text, Kind: grid.Exact}
	if _, whole := grid.SmallInteger(text); !whole && !grid.IsPlainDecimal(text) && !storedNumber.Match(text) {
		return grid.Field{Text: text}
	} else if strings.ContainsAny(c.text, ".eE") {
		f.Kind = grid.Binary
	}
	format := w.book.styles.of(int(c.style))
	if w.units[c.column] = format.unit; !format.date {
		return f
	}
	// Excel makes a date of a typed 1.5 or 3/4, and stores its number of days.
	shown := w.book.styles.showDate(c.text)
	if numeric {
		shown += " (a date or time)"
	}
	return grid.Field{Text: []byte(shown)}
}

// unmerge repeats a label in each row that its merged cell covers. A number there
// may be each row's, or their sum.
func (w *walk) unmerge() error {
	line := w.row.Line
	for ; w.Columns != nil && w.nextMerge < len(w.merges) && w.merges[w.nextMerge].top <= line; w.nextMerge++ {
		m := w.merges[w.nextMerge]
		for i, c := range w.Columns {
			if first := w.row.At(m.left); m.top == line && m.left <= c.Index && c.Index <= m.right {
				w.merged[i] = mergedCell{m, grid.Field{Text: slices.Clone(first.Text), Kind: first.Kind}}
			}
		}
	}
	for i, c := range w.Columns {
		switch m := w.merged[i]; {
		case line > m.bottom || !w.Has(line) || len(w.row.Fields) == 0 || !w.row.At(c.Index).IsBlank():
		case c.Numeric && grid.IsNumber(m.value):
			return w.refuse(c, "is merged with another, so it is unclear whose number it is; unmerge them")
		case !c.Numeric && c.Index == m.left && m.top > w.Header:
			w.row.Set(c.Index, m.value)
		}
	}
	return nil
}
