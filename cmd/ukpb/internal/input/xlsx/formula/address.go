package formula

import (
	"strconv"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
)

// MaxRows is the height of a sheet.
const MaxRows = 1 << 20

// An Address is the place of a cell, counted from 0.
type Address struct{ Row, Column int }

// String returns a name such as B7.
func (a Address) String() string {
	letters := ""
	for n := a.Column + 1; n > 0; n = (n - 1) / 26 {
		letters = string(rune('A'+(n-1)%26)) + letters
	}
	return letters + strconv.Itoa(a.Row+1)
}

// ParseAddress reads a name such as B7.
func ParseAddress(name []byte) (Address, bool) {
	c, rest := readCorner(name)
	return c.Address, len(rest) == 0 && c.isCell()
}

// A corner is one end of a range: B7, $B$7, or a whole column or row, whose
// other half is -1.
type corner struct {
	Address
	fixedRow, fixedColumn bool
}

func readCorner[T string | []byte](text T) (c corner, rest T) {
	at := 0
	dollar := func() bool {
		if at < len(text) && text[at] == '$' {
			at++
			return true
		}
		return false
	}
	c.fixedColumn = dollar()
	for ; at < len(text) && text[at]|0x20-'a' < 26 && c.Column <= grid.MaxColumns; at++ {
		c.Column = 26*c.Column + int(text[at]|0x20-'a') + 1
	}
	c.fixedRow = dollar() || c.Column == 0 && c.fixedColumn
	for ; at < len(text) && text[at]-'0' <= 9 && c.Row <= MaxRows; at++ {
		c.Row = 10*c.Row + int(text[at]-'0')
	}
	c.Row, c.Column = c.Row-1, c.Column-1
	if c.Row >= MaxRows || c.Column >= grid.MaxColumns {
		c.Row, c.Column = -1, -1
	}
	return c, text[at:]
}

func (c corner) isCell() bool { return c.Row >= 0 && c.Column >= 0 }

// moved returns c as it reads in a copy of its formula that lies some way off.
// Whole is the address to take for a half that c lacks.
func (c corner) moved(by, whole Address) (Address, bool) {
	move := func(at, by int, fixed bool, whole int) int {
		switch {
		case at < 0:
			return whole
		case fixed:
			return at
		default:
			return at + by
		}
	}
	a := Address{move(c.Row, by.Row, c.fixedRow, whole.Row), move(c.Column, by.Column, c.fixedColumn, whole.Column)}
	return a, uint(a.Row) < MaxRows && uint(a.Column) < grid.MaxColumns
}

// An area is a range of cells, with both corners.
type area struct {
	sheet       *Sheet
	first, last Address
}

func (a area) size() (rows, columns int) {
	return a.last.Row - a.first.Row + 1, a.last.Column - a.first.Column + 1
}

// filled cuts off the rows and columns past the sheet's last, as B:B has.
func (a area) filled() area {
	a.last.Row = max(a.first.Row, min(a.last.Row, a.sheet.rows-1))
	a.last.Column = max(a.first.Column, min(a.last.Column, len(a.sheet.columns)-1))
	return a
}

// part returns the cells of a from a row and a column on, up to a size.
func (a area) part(row, column, rows, columns int) area {
	first := Address{a.first.Row + row, a.first.Column + column}
	return area{a.sheet, first, Address{first.Row + rows - 1, first.Column + columns - 1}}
}
