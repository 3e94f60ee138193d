package xlsx

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"unicode/utf8"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/xlsx/formula"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/xlsx/xmlscan"
)

// A storedCell is a cell as the file has it.
type storedCell struct {
	formula.Address
	kind  cellKind
	style int
	// value is the text or the digits.
	value []byte

	hasFormula bool
	// formula is empty in all but one of the cells that share it as a group.
	formula []byte
	group   int // or -1
}

type cellKind uint8

const (
	numberCell cellKind = iota
	textCell
	truthCell
	faultCell
)

// lacksValue reports whether c has a formula that was never run. Programs that
// write one store nothing beside it, or 0.
func (c *storedCell) lacksValue(unrun bool) bool {
	return c.hasFormula && (len(grid.Trim(c.value)) == 0 || unrun && string(c.value) == "0")
}

// A storedRow holds its cells in the order of the file. It is valid until the next.
type storedRow struct {
	index  int
	hidden bool
	cells  []storedCell
	// bytes backs the cells' values and formulas.
	bytes []byte
}

var errBadCell = errors.New("a cell has a bad address or text number")

// read takes the next row from its element.
func (r *storedRow) read(s *xmlscan.Scanner, w *Workbook) error {
	r.index, r.hidden, r.cells, r.bytes = r.index+1, false, r.cells[:0], r.bytes[:0]
	for name, value := range s.Attributes {
		if line, _ := grid.SmallInteger(value); string(name) == "r" && line > 0 {
			r.index = int(min(line-1, formula.MaxRows))
		} else if string(name) == "hidden" {
			r.hidden = isTrue(string(value))
		}
	}
	if r.index >= formula.MaxRows {
		return damaged(fmt.Errorf("a sheet has more than %d rows", formula.MaxRows))
	}
	for depth, column := s.Depth(), -1; s.Next(depth); {
		if !s.Is("c") {
			continue
		}
		r.cells = append(r.cells, storedCell{Address: formula.Address{Row: r.index, Column: column + 1}, group: -1})
		c := &r.cells[len(r.cells)-1]
		switch ok := r.readCell(s, w, c); {
		case !ok:
			return damaged(errBadCell)
		case c.Column >= grid.MaxColumns || len(r.cells) > grid.MaxColumns:
			return grid.LineErrorf(r.index+1, ": %w", grid.ErrTooWide)
		case len(r.bytes) > stream.MaxPiece:
			return grid.LineErrorf(r.index+1, ": %w", stream.ErrLongPiece)
		}
		column = c.Column
	}
	return damaged(s.Err)
}

func (r *storedRow) readCell(s *xmlscan.Scanner, w *Workbook, c *storedCell) bool {
	shared := false
	for name, value := range s.Attributes {
		switch string(name) {
		case "r":
			at, ok := formula.ParseAddress(value)
			if c.Column = at.Column; !ok {
				return false
			}
		case "s":
			style, _ := grid.SmallInteger(value)
			c.style = int(style)
		case "t":
			c.kind, shared = kindOf(value), string(value) == "s"
		}
	}
	for depth := s.Depth(); s.Next(depth) && len(r.bytes) <= stream.MaxPiece; {
		switch start := len(r.bytes); string(s.Name) {
		case "v":
			r.bytes = s.AppendText(r.bytes)
			c.value = r.bytes[start:]
		case "is":
			r.bytes = appendRichText(r.bytes, s)
			c.value, shared = r.bytes[start:], false
		case "f":
			if group, err := strconv.Atoi(cmp.Or(s.Attribute("si"), "-1")); err == nil {
				c.group = group
			}
			r.bytes = s.AppendText(r.bytes)
			c.formula, c.hasFormula = r.bytes[start:], len(r.bytes) > start || c.group >= 0
		}
	}
	if shared && len(c.value) > 0 {
		index, ok := grid.SmallInteger(grid.Trim(c.value))
		if !ok || index >= int64(len(w.shared)) {
			return false
		}
		c.value = w.pool.At(w.shared[index])
	}
	return true
}

func kindOf(attribute []byte) cellKind {
	switch string(attribute) {
	case "", "n":
		return numberCell
	case "b":
		return truthCell
	case "e":
		return faultCell
	default:
		return textCell
	}
}

// appendRichText appends the runs of a text, without the guide to its pronunciation.
func appendRichText(to []byte, s *xmlscan.Scanner) []byte {
	start := len(to)
	for depth := s.Depth(); s.Next(depth); {
		if s.Is("t") {
			to = s.AppendText(to)
		} else if s.Is("rPh") {
			s.AppendText(nil)
		}
	}
	if bytes.Contains(to[start:], []byte("_x")) {
		to = append(to[:start], escapedRune.ReplaceAllFunc(to[start:], unescapeRune)...)
	}
	return to
}

// escapedRune matches a character that XML cannot hold, such as _x000D_.
var escapedRune = regexp.MustCompile(`_x[[:xdigit:]]{4}_`)

func unescapeRune(escaped []byte) []byte {
	r, _ := strconv.ParseUint(string(escaped[2:6]), 16, 16)
	return utf8.AppendRune(nil, rune(r))
}
