package layout

import (
	"cmp"
	"strings"
	"unicode"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/lazy"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// A witness is the first cell of a column to show something.
type witness struct {
	line int // 0 if there is none
	text string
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
	// These tell whether a blank is bad, a negative weight, or a count that is not 0, 1, 2 and so on.
	required, unsigned, counts bool
}

// serve adds what a role asks of the column.
func (c *convention) serve(role catalog.Column) {
	c.required = c.required || role.Role <= catalog.Profit || role.Role == catalog.Use || role.ZeroSkips
	c.unsigned = c.unsigned || role.Role == catalog.Weight && !role.Signed
	c.counts = c.counts || role.Role == catalog.MinCount || role.Role == catalog.MaxCount
	if role.Key == "length" {
		c.lengths = new(lengths)
	}
}

// units holds the first unit of a column, and the first that differs from it.
type units struct{ first, other witness }

func (u *units) observe(line int, unit string, same func(a, b string) bool) {
	if u.first.line == 0 {
		u.first = witness{line, unit}
	} else if u.other.line == 0 && !same(unit, u.first.text) {
		u.other = witness{line, unit}
	}
}

// witnessFor returns the first cell to show a mark, or to leave it in doubt.
func (c *convention) witnessFor(mark numeral.Mark) *witness {
	switch mark {
	case numeral.Point:
		return &c.point
	case numeral.Comma:
		return &c.comma
	default:
		return &c.doubtful
	}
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
			if err := c.infer(g, points, commas); err != nil {
				return err
			}
		}
	}
	return nil
}

// infer sets the mark of a column that shows none itself, if all the other
// evidence agrees on one.
func (c *convention) infer(g *grid.Grid, points, commas bool) error {
	n, ok := numeral.Parse([]byte(c.doubtful.text))
	if !ok {
		n, _, _ = numeral.ParseMeasure([]byte(c.doubtful.text))
	}
	if n.Doubt() == numeral.Point {
		// JSON writes its own numbers with a point, and so does a file with commas between cells.
		points = points || (g.Records || g.Delimiter == ',') && n.Currency == ""
	} else {
		// Semicolons hint at decimal commas, whatever the currency.
		points = points || n.GroupsWithComma() && g.Delimiter != ';'
	}
	if c.mark = numeral.Point; points == commas {
		return g.Errorf(c.doubtful.line, ": %s %s is ambiguous; pass --decimal point to read it as %s, or --decimal comma to read it as %s",
			c.name, cell.Quote(c.doubtful.text), n.Text(numeral.Point), n.Text(numeral.Comma))
	} else if commas {
		c.mark = numeral.Comma
	}
	return nil
}

// checkAgreement refuses a column whose cells contradict each other or the user.
func (c *convention) checkAgreement(g *grid.Grid, stated numeral.Mark) error {
	if w := c.witnessFor(stated.Other()); stated != numeral.Unknown && w.line > 0 {
		return g.Errorf(w.line, ": %s %s is not a number under --decimal %v", c.name, cell.Quote(w.text), stated)
	}
	if a, b := c.point, c.comma; a.line > 0 && b.line > 0 {
		if a.line > b.line {
			a, b = b, a
		}
		return g.Errorf(b.line, ": %s %s and %s on %s disagree on the decimal mark; write both the same way", c.name, cell.Quote(b.text), cell.Quote(a.text), g.Place(a.line))
	}
	for _, u := range [...]units{c.priced, c.measured} {
		if u.other.line > 0 {
			return g.Errorf(u.other.line, ": %s is in %s, and on %s in %s; these are different currencies or units, so convert them to one",
				c.name, cell.Label(u.other.text), g.Place(u.first.line), cell.Label(u.first.text))
		}
	}
	return nil
}

// sign returns the symbol of a currency that the cells have, such as $, or "".
func (c *convention) sign() string {
	if text := cmp.Or(c.measured.first.text, c.priced.first.text); strings.TrimFunc(text, func(r rune) bool { return unicode.Is(unicode.Sc, r) }) == "" {
		return text
	}
	return ""
}

// scaledMoney matches a header's thousands or millions, as in (k$) or [EUR 000].
var scaledMoney = lazy.Regexp(`(?i)[(\[] *(?:(?:[kmt]|mio\.? ?)(?:\p{Sc}|usd|eur|gbp)|(?:in|\p{Sc}|usd|eur|gbp)? ?(?:[km]|mn|'?000s?|thousands?|millions?)) *[)\]]`)

// checkFeeUnits refuses fees in another currency or multiple of it than the profits, which they are added to.
func (t *table) checkFeeUnits() error {
	var profits *convention
	unit := func(c *convention) string { return t.options.Facts.UnitOf(t.names.Names[c.column]) }
	multiple := func(c *convention) string { return cmp.Or(scaledMoney().FindString(t.names.Names[c.column]), "ones") }
	for i, want := range t.options.Builder.Wants() {
		if t.column[i] >= 0 && want.Role == catalog.Profit {
			profits = t.conventions[t.column[i]]
		}
		if t.column[i] < 0 || !want.IsFee() || profits == nil {
			continue
		}
		fees := t.conventions[t.column[i]]
		for _, pair := range [][2]string{{fees.sign(), profits.sign()}, {unit(fees), unit(profits)}, {multiple(fees), multiple(profits)}} {
			if pair[0] != "" && pair[1] != "" && !numeral.SameUnit(pair[0], pair[1]) {
				return t.grid.Errorf(t.line, ": %s is in %s, and %s in %s; convert them to one", fees.name, cell.Label(pair[0]), profits.name, cell.Label(pair[1]))
			}
		}
	}
	return nil
}
