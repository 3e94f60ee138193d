package input

import (
	"fmt"
	"slices"

	"github.com/xuri/excelize/v2"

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
	s := &sheet{book: book, name: c.name, styles: map[int]numberStyle{}}
	for role, column := range c.header.column {
		if column >= 0 && slices.Index(c.header.column[:], column) == role {
			if err := s.typeColumn(rows, column, c.header.names[column], role < int(numberRoles)); err != nil {
				return err
			}
		}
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
			rows = append(rows, r)
		}
	}
	return rows, nil
}

func (s *sheet) isHidden(r row) bool {
	if count, _ := r.filled(); count == 0 {
		return false
	}
	visible, err := s.book.GetRowVisible(s.name, r.line)
	return err == nil && !visible
}

// typeColumn also refuses a column of numbers formatted in two currencies.
func (s *sheet) typeColumn(rows []row, column int, name string, numbers bool) error {
	currency, currencyLine := "", 0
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
			r.fields = append(r.fields, make([]field, max(0, column+1-len(r.fields)))...)
			r.fields[column] = typed
		}
		if !numbers || style.currency == "" || style.currency == currency {
			continue
		}
		if currency != "" {
			return fmt.Errorf("line %d: %s is in %s, and on line %d in %s; convert the different currencies to one",
				r.line, cell.Label(name), cell.Label(style.currency), currencyLine, cell.Label(currency))
		}
		currency, currencyLine = style.currency, r.line
	}
	return nil
}
