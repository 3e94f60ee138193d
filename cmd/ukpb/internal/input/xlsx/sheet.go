package xlsx

import (
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/cell"
)

// maxSheetCells limits the cells of a sheet, counting the blank ones to the
// left of each filled one.
const maxSheetCells = 50_000_000

// A sheet tells what the stored values of a worksheet mean.
type sheet struct {
	book   *excelize.File
	name   string
	styles map[int]numberStyle
	// unrun is set if the workbook's writer left its formulas for a spreadsheet
	// to run, and computed is the first cell whose formula we ran.
	unrun    bool
	computed string
}

// Typed returns the rows under a header, in which the cells of the columns in use
// have their types.
func Typed(book *excelize.File, name string, header int, columns []grid.Column, skip grid.Lines, note func(string)) (*grid.Grid, error) {
	rows, err := collectRows(Grid(book, name), header, columns, skip)
	if err != nil {
		return nil, err
	}
	// The stream ends quietly at broken XML, which parsing the whole sheet reports.
	if _, err := book.GetRowVisible(name, 1); err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	calculation, err := book.GetCalcProps()
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	s := &sheet{book: book, name: name, styles: map[int]numberStyle{}}
	s.unrun = calculation.FullCalcOnLoad != nil && *calculation.FullCalcOnLoad
	for _, c := range columns {
		if err := s.typeColumn(rows, c.Index, c.Name, c.Numeric); err != nil {
			return nil, err
		}
	}
	if s.computed != "" {
		note(fmt.Sprintf("computed formulas that have no saved value, such as in cell %s; to use a spreadsheet's values, open the workbook in one and save it", s.computed))
	}
	if at := slices.IndexFunc(rows, s.isHidden); at >= 0 {
		note(fmt.Sprintf("hidden rows are read too, such as line %d; --skip leaves rows out", rows[at].Line))
	}
	return &grid.Grid{Rows: func(yield func(grid.Row, error) bool) {
		for _, r := range rows {
			if !yield(r, nil) {
				return
			}
		}
	}}, nil
}

func collectRows(g *grid.Grid, header int, columns []grid.Column, skip grid.Lines) ([]grid.Row, error) {
	var rows []grid.Row
	cells, last := 0, slices.MaxFunc(columns, func(a, b grid.Column) int { return a.Index - b.Index })
	for r, err := range g.Rows {
		if err != nil {
			return nil, fmt.Errorf("the workbook is damaged: %w", err)
		}
		if cells += len(r.Fields); cells > maxSheetCells {
			return nil, fmt.Errorf("the sheet has more than the limit of %d cells; save it as CSV", maxSheetCells)
		}
		if r.Line > header && !skip.Has(r.Line) {
			rows = append(rows, packedFrom(r, last.Index+1))
		}
	}
	return rows, nil
}

// packedFrom drops the blanks past the columns in use, since one stray cell far
// to the right brings thousands.
func packedFrom(r grid.Row, column int) grid.Row {
	if column < len(r.Fields) {
		rest := slices.DeleteFunc(r.Fields[column:], grid.Field.IsBlank)
		r.Fields = slices.Concat(r.Fields[:column], rest)
	}
	return r
}

func (s *sheet) isHidden(r grid.Row) bool {
	if count, _ := r.Filled(); count == 0 {
		return false
	}
	visible, err := s.book.GetRowVisible(s.name, r.Line)
	return err == nil && !visible
}

// typeColumn also refuses a column of numbers in two currencies or units.
func (s *sheet) typeColumn(rows []grid.Row, column int, name string, numbers bool) error {
	unit, unitLine := "", 0
	for i := range rows {
		r := &rows[i]
		if len(r.Fields) == 0 {
			continue
		}
		address, err := excelize.CoordinatesToCellName(column+1, r.Line)
		if err != nil {
			return err
		}
		typed, style, err := s.read(address, r.At(column), numbers)
		if err != nil {
			return grid.LineErrorf(r.Line, ": %s in cell %s %w", cell.Label(name), address, err)
		}
		if !typed.IsBlank() {
			r.Set(column, typed)
		}
		if !numbers {
			continue
		}
		if !typed.IsTyped() {
			n, _ := numeral.Parse(typed.Text)
			style.unit = n.Currency
		}
		if style.unit == "" || strings.EqualFold(style.unit, unit) {
			continue
		}
		if unit != "" {
			return grid.LineErrorf(r.Line, ": %s is in %s, and on line %d in %s; convert them to one currency or unit",
				cell.Label(name), cell.Label(style.unit), unitLine, cell.Label(unit))
		}
		unit, unitLine = style.unit, r.Line
	}
	return nil
}
