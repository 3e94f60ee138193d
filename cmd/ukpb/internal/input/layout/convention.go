package layout

import (
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/cell"
)

// A witness is the first cell of a column to show something.
type witness struct {
	line            int // 0 if there is none
	quoted          string
	numeral.Numeral // of a doubtful cell, which is short
}

// A convention is how one column writes its numbers.
type convention struct {
	name                   string
	column                 int
	point, comma, doubtful witness
	hintsPoint, hintsComma bool
	mark                   numeral.Mark
	// priced is the currency, or what a sheet's format shows. measured is the unit
	// that is written in each cell, and bare is set if the first item has none.
	priced, measured units
	bare             bool
	// lengths is nil unless the column holds those.
	lengths *lengths
}

// units holds the first unit of a column, and the first that differs from it.
type units struct {
	unit, other     string
	line, otherLine int
}

func (u *units) observe(line int, unit string, same func(a, b string) bool) {
	switch {
	case u.line == 0:
		u.unit, u.line = unit, line
	case u.otherLine == 0 && !same(unit, u.unit):
		u.other, u.otherLine = unit, line
	}
}

// observe notes what one cell shows.
func (c *convention) observe(line int, text []byte, n numeral.Numeral) {
	var first *witness
	switch {
	case n.Shows() == numeral.Point:
		first = &c.point
	case n.Shows() == numeral.Comma:
		first = &c.comma
	case n.Doubt() != numeral.Unknown:
		first = &c.doubtful
	}
	if first != nil && first.line == 0 {
		// The row's bytes do not last, so keep what an error needs of them.
		if *first = (witness{line: line, quoted: cell.Quote(text)}); first == &c.doubtful {
			first.Numeral = n.Clone()
		}
	}
}

// hint notes the mark of a cell that is not read.
func (c *convention) hint(n numeral.Numeral) {
	c.hintsPoint, c.hintsComma = c.hintsPoint || n.Shows() == numeral.Point, c.hintsComma || n.Shows() == numeral.Comma
}

func (c *convention) witnessFor(mark numeral.Mark) witness {
	if mark == numeral.Comma {
		return c.comma
	}
	return c.point
}

// settle sets the mark of each column: as stated, or else as its own cells
// show, or else as the rest of the file shows.
func settle(g *grid.Grid, columns []*convention, stated numeral.Mark) error {
	points, commas := false, false
	for _, c := range columns {
		if err := c.checkAgreement(g, stated); err != nil {
			return err
		}
		points, commas = points || c.point.line > 0 || c.hintsPoint, commas || c.comma.line > 0 || c.hintsComma
	}
	for _, c := range columns {
		switch {
		case stated != numeral.Unknown:
			c.mark = stated
		case c.comma.line > 0:
			c.mark = numeral.Comma
		case c.point.line > 0, c.doubtful.line == 0:
			c.mark = numeral.Point
		default:
			if c.mark = c.infer(g, points, commas); c.mark == numeral.Unknown {
				w := c.doubtful
				return g.Errorf(w.line, ": %s %s is ambiguous; pass --decimal point to read it as %s, or --decimal comma to read it as %s",
					c.name, w.quoted, w.Text(numeral.Point), w.Text(numeral.Comma))
			}
		}
	}
	return nil
}

// infer returns the mark of a column that shows none itself, if all the other
// evidence agrees on one.
func (c *convention) infer(g *grid.Grid, points, commas bool) numeral.Mark {
	switch w := c.doubtful; w.Doubt() {
	case numeral.Point:
		// JSON writes its own numbers with a point, and so does a file with commas between cells.
		points = points || (g.Records || g.Delimiter == ',') && w.Currency == ""
	case numeral.Comma:
		// Semicolons hint at decimal commas, whatever the currency.
		points = points || w.GroupsWithComma() && g.Delimiter != ';'
	}
	switch {
	case points == commas:
		return numeral.Unknown
	case points:
		return numeral.Point
	default:
		return numeral.Comma
	}
}

// checkAgreement refuses a column whose cells contradict each other or the user.
func (c *convention) checkAgreement(g *grid.Grid, stated numeral.Mark) error {
	if w := c.witnessFor(stated.Other()); stated != numeral.Unknown && w.line > 0 {
		return g.Errorf(w.line, ": %s %s is not a number under --decimal %v", c.name, w.quoted, stated)
	}
	if a, b := c.point, c.comma; a.line > 0 && b.line > 0 {
		if a.line > b.line {
			a, b = b, a
		}
		return g.Errorf(b.line, ": %s %s and %s on %s disagree on the decimal mark; write both the same way", c.name, b.quoted, a.quoted, g.Place(a.line))
	}
	for _, u := range [...]units{c.priced, c.measured} {
		if u.otherLine > 0 {
			return g.Errorf(u.otherLine, ": %s is in %s, and on %s in %s; these are different currencies or units, so convert them to one",
				c.name, cell.Label(u.other), g.Place(u.line), cell.Label(u.unit))
		}
	}
	return nil
}
