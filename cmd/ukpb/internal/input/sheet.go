package input

import (
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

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

// loadSheet replaces the header's grid by one in memory, in which the cells of
// the columns in use have their types.
func loadSheet(book *excelize.File, c candidate, options Options) error {
	rows, err := collectRows(c.header, options.Skip)
	if err != nil {
		return err
	}
	// The stream ends quietly at broken XML, which parsing the whole sheet reports.
	if _, err := book.GetRowVisible(c.name, 1); err != nil {
		return fmt.Errorf("the workbook is damaged: %w", err)
	}
	calculation, err := book.GetCalcProps()
	if err != nil {
		return fmt.Errorf("the workbook is damaged: %w", err)
	}
	s := &sheet{book: book, name: c.name, styles: map[int]numberStyle{}}
	s.unrun = calculation.FullCalcOnLoad != nil && *calculation.FullCalcOnLoad
	for role, column := range c.header.column {
		if column >= 0 && slices.Index(c.header.column[:], column) == role {
			if err := s.typeColumn(rows, column, c.header.names[column], role < int(numberRoles)); err != nil {
				return err
			}
		}
	}
	if s.computed != "" {
		options.Note(fmt.Sprintf("computed formulas that have no saved value, such as in cell %s; to use a spreadsheet's values, open the workbook in one and save it", s.computed))
	}
	if at := slices.IndexFunc(rows, s.isHidden); at >= 0 {
		options.Note(fmt.Sprintf("hidden rows are read too, such as line %d; --skip leaves rows out", rows[at].line))
	}
	c.header.grid = &grid{rows: func(yield func(row, error) bool) {
		for _, r := range rows {
			if !yield(r, nil) {
				return
			}
		}
	}}
	return nil
}

func collectRows(h *header, skip Lines) ([]row, error) {
	var rows []row
	cells := 0
	for r, err := range h.grid.rows {
		if err != nil {
			return nil, fmt.Errorf("the workbook is damaged: %w", err)
		}
		if cells += len(r.fields); cells > maxSheetCells {
			return nil, fmt.Errorf("the sheet has more than the limit of %d cells; save it as CSV", maxSheetCells)
		}
		if r.line > h.line && !skip.has(r.line) {
			rows = append(rows, r.packedFrom(slices.Max(h.column[:])+1))
		}
	}
	return rows, nil
}

// packedFrom drops the blanks past the columns in use, since one stray cell far
// to the right brings thousands.
func (r row) packedFrom(column int) row {
	if column < len(r.fields) {
		rest := slices.DeleteFunc(r.fields[column:], field.isBlank)
		r.fields = slices.Concat(r.fields[:column], rest)
	}
	return r
}

func (s *sheet) isHidden(r row) bool {
	if count, _ := r.filled(); count == 0 {
		return false
	}
	visible, err := s.book.GetRowVisible(s.name, r.line)
	return err == nil && !visible
}

// typeColumn also refuses a column of numbers in two currencies or units.
func (s *sheet) typeColumn(rows []row, column int, name string, numbers bool) error {
	unit, unitLine := "", 0
	for i := range rows {
		r := &rows[i]
		if len(r.fields) == 0 {
			continue
		}
		address, err := excelize.CoordinatesToCellName(column+1, r.line)
		if err != nil {
			return err
		}
		typed, style, err := s.read(address, r.at(column), numbers)
		if err != nil {
			return fmt.Errorf("line %d: %s in cell %s %w", r.line, cell.Label(name), address, err)
		}
		if !typed.isBlank() {
			r.set(column, typed)
		}
		if !numbers {
			continue
		}
		if !typed.isTyped() {
			n, _ := numeral.Parse(typed.text)
			style.unit = n.Currency
		}
		if style.unit == "" || strings.EqualFold(style.unit, unit) {
			continue
		}
		if unit != "" {
			return fmt.Errorf("line %d: %s is in %s, and on line %d in %s; convert them to one currency or unit",
				r.line, cell.Label(name), cell.Label(style.unit), unitLine, cell.Label(unit))
		}
		unit, unitLine = style.unit, r.line
	}
	return nil
}
