package layout

import (
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/cell"
)

// A witness is the first cell of a column to show something.
type witness struct {
	line int // 0 if there is none
	text []byte
	numeral.Numeral
}

// A convention is how one column writes its numbers.
type convention struct {
	name                            string
	point, comma, doubtful, foreign witness
	priced                          witness
	mark                            numeral.Mark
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
		*first = witness{line, text, n}
	}
	switch {
	case n.Currency == "":
	case c.priced.line == 0:
		c.priced = witness{line, text, n}
	case c.foreign.line == 0 && n.Currency != c.priced.Currency:
		c.foreign = witness{line, text, n}
	}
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
		points, commas = points || c.point.line > 0, commas || c.comma.line > 0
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
					c.name, cell.Quote(w.text), w.Text(numeral.Point), w.Text(numeral.Comma))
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
		points = points || g.Plain && w.Currency == ""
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
		return g.Errorf(w.line, ": %s %s is not a number under --decimal %v", c.name, cell.Quote(w.text), stated)
	}
	clash := func(a, b witness, cause string) error {
		if a.line > b.line {
			a, b = b, a
		}
		return g.Errorf(b.line, ": %s %s and %s on %s %s",
			c.name, cell.Quote(b.text), cell.Quote(a.text), g.Place(a.line), cause)
	}
	switch {
	case c.point.line > 0 && c.comma.line > 0:
		return clash(c.point, c.comma, "disagree on the decimal mark; write both the same way")
	case c.foreign.line > 0:
		return clash(c.priced, c.foreign, "are in different currencies; convert them to one")
	default:
		return nil
	}
}
