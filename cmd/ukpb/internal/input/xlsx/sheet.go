package xlsx

import (
	"errors"
	"strconv"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/xlsx/formula"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/xlsx/xmlscan"
)

// A Sheet is one worksheet.
type Sheet struct {
	Name    string
	Visible bool

	book *Workbook
	part string
}

// Grid returns the sheet's stored values, all as text. Its focus gives them their
// types, and tells the user through note of what it chose for them.
func (s *Sheet) Grid(note func(string)) *grid.Grid {
	g := &grid.Grid{Rows: func(yield func(grid.Row, error) bool) { s.walk(yield, nil) }}
	g.Focus = func(on grid.Focus) *grid.Grid { return newTyper(s, on, note).grid() }
	return g
}

var errStopped = errors.New("no more rows are wanted")

// rows visits the rows in the file, and then the ranges of merged cells.
func (s *Sheet) rows(visit func(*storedRow) error, merged func(span string) error) error {
	row := storedRow{index: -1}
	return s.book.scan(s.part, func(x *xmlscan.Scanner) error {
		switch {
		case x.Is("mergeCell") && merged != nil:
			return merged(x.Attribute("ref"))
		case !x.Is("row") || x.Depth() != 3: // a control's anchor has a row too
			return nil
		}
		if err := row.read(x, s.book); err != nil {
			return err
		}
		return visit(&row)
	})
}

// walk yields the rows, and one blank row for each gap. The typer may be nil.
func (s *Sheet) walk(yield func(grid.Row, error) bool, t *typer) {
	var r grid.Row
	var merged func(string) error
	if t != nil {
		merged = t.addMerge
	}
	err := s.rows(func(stored *storedRow) error {
		if stored.index > r.Line && !yield(grid.Row{Line: stored.index}, nil) {
			return errStopped
		}
		r.Line, r.Fields = stored.index+1, r.Fields[:0]
		if t == nil {
			spread(stored, &r, grid.MaxColumns)
		} else if err := t.fill(stored, &r); err != nil {
			return err
		}
		if !yield(r, nil) {
			return errStopped
		}
		return nil
	}, merged)
	if err == nil && t != nil {
		t.finish()
	} else if err != nil && !errors.Is(err, errStopped) {
		yield(grid.Row{}, err)
	}
}

// spread puts cells in their columns. Those past a width follow without blanks
// between, since one stray cell far to the right would bring thousands.
func spread(stored *storedRow, r *grid.Row, width int) {
	for i := range stored.cells {
		c := &stored.cells[i]
		if text := grid.Trim(c.value); len(text) > 0 {
			r.Set(min(c.Column, max(width, len(r.Fields))), grid.Field{Text: text})
		}
	}
}

// load gives all the cells to the engine of formulas.
func (s *Sheet) load(into *formula.Sheet) error {
	return s.rows(func(r *storedRow) error {
		for i := range r.cells {
			if err := loadCell(&r.cells[i], s.book.unrun, into); err != nil {
				return err
			}
		}
		return nil
	}, nil)
}

func loadCell(c *storedCell, unrun bool, into *formula.Sheet) error {
	if c.group >= 0 && len(c.formula) > 0 {
		if err := into.Share(c.group, c.Address, c.formula); err != nil {
			return err
		}
	}
	switch lacks := c.lacksValue(unrun); {
	case lacks && len(c.formula) == 0:
		return into.SetShared(c.Address, c.group)
	case lacks:
		return into.SetFormula(c.Address, c.formula)
	case len(c.value) == 0:
		return nil
	case c.kind == faultCell:
		return into.Set(c.Address, formula.Value{Kind: formula.Fault, Text: string(c.value)})
	case c.kind == textCell:
		return into.Set(c.Address, formula.Value{Kind: formula.Text, Text: string(c.value)})
	}
	x, err := strconv.ParseFloat(string(grid.Trim(c.value)), 64)
	v := formula.Value{Kind: formula.Number, Number: x}
	if err != nil {
		v = formula.Value{Kind: formula.Unknown}
	} else if c.kind == truthCell {
		v.Kind = formula.Truth
	}
	return into.Set(c.Address, v)
}
