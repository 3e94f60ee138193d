package xlsx

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/catalog"
)

// maxRows is the height of an Excel sheet.
const maxRows = 1 << 20

// A sheet is one worksheet. It is parsed once, and only as far as rows are asked for.
type sheet struct {
	name, path string
	visible    bool
	book       *workbook
	part       *part // nil until the first row is wanted
	err        error

	rows   []row
	merges []span
	// column is that of the last cell read.
	column int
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
	s.left, s.top = parseAddress(from)
	s.right, s.bottom = parseAddress(cmp.Or(to, from))
	return s, max(s.left, s.right) < grid.MaxColumns && min(s.left, s.right, s.top-1, s.bottom-1) >= 0
}

// parseAddress reads one such as AB12.
func parseAddress(text string) (column, line int) {
	for text = strings.ToUpper(strings.ReplaceAll(text, "$", "")); text != "" && text[0]-'A' < 26 && column <= grid.MaxColumns; text = text[1:] {
		column = 26*column + int(text[0]-'A') + 1
	}
	line, _ = strconv.Atoi(text)
	return column - 1, line
}

// grid returns the sheet's rows, and one blank row for each gap. A cell is as it is
// stored, not as it is displayed: a price of 19.994 stays so.
func (s *sheet) grid() *grid.Grid {
	g := &grid.Grid{Name: s.name, Units: s.book.units, Focus: func([]int, map[int]catalog.Spelling) { s.unmerge() }}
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
				r.Set(int(c.column), grid.Field{Text: grid.Trim(text[len(text)-len(c.text):]), Kind: c.kind, Style: c.style})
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
func (s *sheet) unmerge() {
	s.has(maxRows)
	for _, m := range s.merges {
		i, found := slices.BinarySearchFunc(s.rows, m.top, func(r row, line int) int { return r.line - line })
		var first storedCell
		for ; found && i < len(s.rows) && s.rows[i].line <= m.bottom && s.err == nil; i++ {
			r := &s.rows[i]
			if at := slices.IndexFunc(r.cells, func(c storedCell) bool { return int(c.column) == m.left }); r.line == m.top && at >= 0 {
				first = r.cells[at]
			}
			copied, right := first, m.left
			if (grid.Field{Text: []byte(first.text), Kind: first.kind}).IsNumber() {
				copied.kind, right = grid.Merged, m.right
			}
			for column := m.left; column <= right && first.text != "" && len(r.cells) > 0 && s.err == nil; column++ {
				if copied.column = int16(column); r.line > m.top || column > m.left {
					r.cells, s.err = append(r.cells, copied), s.book.account.Draw(budget.Size[storedCell](2))
				}
			}
		}
	}
}

// has reads on past the i-th row, and reports whether there is one.
func (s *sheet) has(i int) bool {
	if s.part == nil {
		s.part, s.arrayUntil = s.book.open(s.path), map[int]int{}
	}
	for p := s.part; len(s.rows) <= i+1 && s.err == nil && p.next(); {
		if p.Name.Local == "c" && p.depth > 3 && s.rows != nil {
			s.err = s.readCell(&s.rows[len(s.rows)-1])
		} else if p.gauge.Piece = 0; p.Name.Local == "row" && p.depth == 3 { // a control's anchor has a row too
			s.err = s.startRow()
		} else if merge, ok := parseSpan(p.attribute("ref")); ok && p.Name.Local == "mergeCell" {
			s.merges = append(s.merges, merge)
		}
	}
	s.err = cmp.Or(damaged(s.part.err), s.err)
	return i < len(s.rows)
}

func (s *sheet) startRow() (err error) {
	p, last := s.part, row{}
	if len(s.rows) > 0 {
		last = s.rows[len(s.rows)-1]
	}
	line, _ := strconv.Atoi(p.attribute("r"))
	if line = cmp.Or(line, last.line+1); line <= last.line || line > maxRows {
		return damaged(fmt.Errorf("a sheet has more than %d rows, or has them out of order", maxRows))
	}
	if s.rows, err = budget.Grow(&s.book.account, s.rows, 1); err == nil {
		s.rows, s.column = append(s.rows, row{line, isTrue(p.attribute("hidden")) || p.attribute("ht") == "0", make([]storedCell, 0, len(last.cells))}), -1
	}
	return err
}

// A cellContent is what stands in a cell's element.
type cellContent struct {
	Value   *string   `xml:"v"`
	Inline  *richText `xml:"is"`
	Formula *struct {
		Kind string `xml:"t,attr"`
		Span string `xml:"ref,attr"`
	} `xml:"f"`
}

func (s *sheet) readCell(r *row) error {
	p, kind, content := s.part, s.part.attribute("t"), decode[cellContent](s.part)
	if s.column++; p.attribute("r") != "" {
		s.column, _ = parseAddress(p.attribute("r"))
	}
	style, _ := strconv.ParseUint(cmp.Or(p.attribute("s"), "0"), 10, 16)
	c := storedCell{column: int16(s.column), style: uint16(min(int(style), len(s.book.units)-1))}
	// Only the first cell of an array has the formula.
	if c.hasFormula = content.Formula != nil || r.line <= s.arrayUntil[s.column]; content.Formula != nil && content.Formula.Kind == "array" {
		array, ok := parseSpan(content.Formula.Span)
		for i := array.left; ok && i <= array.right; i++ {
			s.arrayUntil[i] = array.bottom
		}
	}
	if content.Inline != nil {
		content.Value, kind = new(content.Inline.String()), "str"
	}
	if content.Value != nil {
		c.text, s.ran = *content.Value, s.ran || c.hasFormula && *content.Value != "0"
	}
	// A library that writes a formula saves nothing beside it, or 0. A formula that
	// a spreadsheet has run may have given an empty text.
	placeholder := s.book.unrun && (c.text == "0" || c.text == "0.0" || c.text == "")
	switch {
	case s.column < 0 || s.column >= grid.MaxColumns:
		return damaged(errors.New("a cell has a bad address"))
	case c.hasFormula && (placeholder || content.Value == nil || c.text == "" && kind != "str"):
		c.text, c.kind = "", grid.Unsaved
	case c.text == "":
	case kind == "" || kind == "n":
		c.text, c.kind = s.book.number(strings.TrimSpace(c.text), c.style)
	case kind == "b":
		c.text = strings.ToUpper(strconv.FormatBool(c.text == "1"))
	case kind == "s":
		index, err := strconv.Atoi(strings.TrimSpace(c.text))
		if err != nil || index < 0 || index >= len(s.book.shared) {
			return damaged(errors.New("a cell has a bad text number"))
		}
		c.text = s.book.shared[index]
	}
	if c.text != "" || c.kind == grid.Unsaved {
		r.cells = append(r.cells, c)
	}
	return nil
}
