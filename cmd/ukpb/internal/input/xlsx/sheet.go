package xlsx

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/catalog"
)

// A Sheet is one worksheet. It is parsed once, and only as far as rows are asked for.
type Sheet struct {
	Name    string
	Visible bool

	book *Workbook
	path string
	part *part // nil until the first row is wanted
	err  error

	rows   []row
	merges []span
	// arrayUntil holds, for each column, the last line of its latest array formula.
	arrayUntil map[int]int
	// ran is set once a formula has a value other than 0. LibreOffice saves a library's
	// zeros again without running them, so until then a 0 may be a placeholder.
	ran bool
}

type row struct {
	line   int
	hidden bool
	cells  []storedCell
}

// A storedCell is one that is not empty, as the file has it.
type storedCell struct {
	text       string
	style      uint16
	column     int16
	kind       grid.Kind
	hasFormula bool
}

// A span is a range of cells. Columns count from 0, and lines from 1.
type span struct{ left, top, right, bottom int }

func parseSpan(text string) (s span, ok bool) {
	from, to, _ := strings.Cut(text, ":")
	left, top, err := excelize.CellNameToCoordinates(from)
	right, bottom, errToo := excelize.CellNameToCoordinates(cmp.Or(to, from))
	return span{left - 1, top, right - 1, bottom}, cmp.Or(err, errToo) == nil
}

// Grid returns the sheet's rows, and one blank row for each gap. A cell is as it is
// stored, not as it is displayed: a price of 19.994 stays so.
func (s *Sheet) Grid() *grid.Grid {
	g := &grid.Grid{Units: []string{}, Focus: func([]grid.Column, map[int]catalog.Spelling) { s.unmerge() }}
	g.Rows = func(yield func(grid.Row, error) bool) {
		var r grid.Row
		var text []byte
		for i := 0; s.has(i); i++ {
			if line := s.rows[i].line; line > r.Line+1 && !yield(grid.Row{Line: line - 1}, nil) {
				return
			}
			r, text = grid.Row{Line: s.rows[i].line, Hidden: s.rows[i].hidden, Fields: r.Fields[:0]}, text[:0]
			for _, c := range s.rows[i].cells {
				if text = append(text, c.text...); c.hasFormula && !s.ran {
					c.kind = grid.Unsaved
				}
				r.Set(int(c.column), grid.Field{Text: grid.Trim(text[len(text)-len(c.text):]), Kind: c.kind})
				g.Units = append(g.Units, make([]string, max(0, len(r.Fields)-len(g.Units)))...)
				g.Units[c.column] = s.book.styles.of(c.style).unit
			}
			if !yield(r, nil) {
				return
			}
		}
		if s.err != nil {
			yield(grid.Row{}, s.err)
		}
	}
	return g
}

// unmerge reads the whole sheet, which lists its merged cells last, and repeats each
// in the filled rows that it covers. A number there may be each row's, or their sum.
func (s *Sheet) unmerge() {
	s.has(math.MaxInt)
	for _, m := range s.merges {
		i, found := slices.BinarySearchFunc(s.rows, m.top, func(r row, line int) int { return r.line - line })
		var first storedCell
		for ; found && i < len(s.rows) && s.rows[i].line <= m.bottom && s.err == nil; i++ {
			r := &s.rows[i]
			if at := slices.IndexFunc(r.cells, func(c storedCell) bool { return int(c.column) == m.left }); r.line == m.top && at >= 0 {
				first = r.cells[at]
			}
			copied, right := first, m.left
			if grid.IsNumber(grid.Field{Text: []byte(first.text), Kind: first.kind}) {
				copied.kind, right = grid.Merged, m.right
			}
			for column := m.left; column <= right && first.text != "" && len(r.cells) > 0; column++ {
				if copied.column = int16(column); r.line > m.top || column > m.left {
					r.cells, s.err = append(r.cells, copied), s.book.account.Draw(budget.Size[storedCell](2))
				}
			}
		}
	}
}

// has reads on to the i-th row, and reports whether there is one.
func (s *Sheet) has(i int) bool {
	if s.part == nil {
		s.part, s.arrayUntil = s.book.open(s.path), map[int]int{}
	}
	for p := s.part; len(s.rows) <= i && s.err == nil && p.next(0, nil); p.gauge.Piece = 0 {
		if p.Name.Local == "row" && p.depth == 3 { // a control's anchor has a row too
			s.err = s.readRow()
		} else if merge, ok := parseSpan(p.attribute("ref")); ok && p.Name.Local == "mergeCell" {
			s.merges = append(s.merges, merge)
		}
	}
	s.err = cmp.Or(s.err, damaged(s.part.err))
	return i < len(s.rows)
}

func (s *Sheet) readRow() (err error) {
	p, last := s.part, row{}
	if len(s.rows) > 0 {
		last = s.rows[len(s.rows)-1]
	}
	line, _ := strconv.Atoi(p.attribute("r"))
	r := row{line: cmp.Or(line, last.line+1), hidden: isTrue(p.attribute("hidden")) || p.attribute("ht") == "0", cells: make([]storedCell, 0, len(last.cells))}
	if r.line <= last.line || r.line > excelize.TotalRows {
		return damaged(fmt.Errorf("a sheet has more than %d rows, or has them out of order", excelize.TotalRows))
	}
	for depth, column := p.depth, 0; p.next(depth, nil); {
		if p.Name.Local != "c" {
			continue
		}
		if column++; p.attribute("r") != "" {
			column, err = excelize.ColumnNameToNumber(strings.TrimRight(p.attribute("r"), "0123456789"))
		}
		c, ok := s.readCell(column-1, r.line)
		if err != nil || !ok || column < 1 || column > grid.MaxColumns {
			return cmp.Or(damaged(p.err), damaged(errors.New("a cell has a bad address or text number")))
		}
		if c.text != "" || c.kind == grid.Unsaved {
			r.cells = append(r.cells, c)
		}
	}
	if cap(r.cells) > 2*len(r.cells) {
		r.cells = slices.Clone(r.cells)
	}
	if s.rows, err = budget.Grow(&s.book.account, s.rows, 1); err == nil && p.err == nil {
		s.rows = append(s.rows, r)
	}
	return err
}

func (s *Sheet) readCell(column, line int) (c storedCell, ok bool) {
	p, kind := s.part, s.part.attribute("t")
	style, _ := strconv.ParseUint(cmp.Or(p.attribute("s"), "0"), 10, 16)
	c = storedCell{column: int16(column), style: uint16(style)}
	// Only the first cell of an array has the formula.
	hasFormula, hasValue := line <= s.arrayUntil[column], false
	for depth := p.depth; p.next(depth, nil); {
		switch p.Name.Local {
		case "v":
			c.text, hasValue = p.text(), true
		case "is":
			c.text, hasValue, kind = p.richText(), true, "str"
		case "f":
			if hasFormula = true; p.attribute("t") == "array" {
				array, _ := parseSpan(p.attribute("ref"))
				for i := array.left; i <= array.right; i++ {
					s.arrayUntil[i] = array.bottom
				}
			}
		}
	}
	// A library that writes a formula saves nothing beside it, or 0. A formula that
	// a spreadsheet has run may have given an empty text.
	placeholder := s.book.unrun && (c.text == "0" || c.text == "0.0" || c.text == "")
	c.hasFormula, s.ran = hasFormula, s.ran || hasFormula && hasValue && c.text != "0"
	switch {
	case hasFormula && (placeholder || !hasValue || c.text == "" && kind != "str"):
		c.text, c.kind = "", grid.Unsaved
	case c.text == "":
	case kind == "" || kind == "n":
		c.text, c.kind = s.book.styles.number(strings.TrimSpace(c.text), c.style)
	case kind == "b":
		c.text = strings.ToUpper(strconv.FormatBool(c.text == "1"))
	case kind == "s":
		index, err := strconv.Atoi(strings.TrimSpace(c.text))
		if err != nil || index < 0 || index >= len(s.book.shared) {
			return c, false
		}
		c.text = s.book.shared[index]
	}
	return c, true
}
