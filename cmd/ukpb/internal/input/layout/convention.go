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

// A habit holds the first cell to show one, and the first that breaks it.
type habit struct {
	witness
	broken witness
}

func (h *habit) observe(line int, text string, same func(a, b string) bool) {
	if h.line == 0 {
		h.witness = witness{line, text}
	} else if h.broken.line == 0 && !same(text, h.text) {
		h.broken = witness{line, text}
	}
}

// A convention is how one column writes its numbers.
type convention struct {
	name   string
	column int
	// mark is the one that marked shows, until it is settled. doubtful is a cell such as 1,200.
	mark     numeral.Mark
	marked   habit
	doubtful witness
	// priced is the currency, or what a sheet's format shows. measured is the unit
	// that is written in each cell, and bare is set if the first item has none.
	priced, measured habit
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

// observe shows a cell to its column's convention, and reports whether it is a
// number. A row that is not selected can only hint at the decimal mark.
func (t *table) observe(r grid.Row, column int, selected bool) bool {
	f, c := r.At(column), t.conventions[column]
	switch {
	case f.IsBlank():
		return false
	case c.lengths != nil && t.observeLength(r, c, selected):
		return true
	case c.bare && c.mark == numeral.Point && t.grid.Units == nil && grid.IsPlainDecimal(f.Text):
		return true // the commonest cell has nothing new to show
	}
	var n numeral.Numeral
	if _, ok := grid.SmallInteger(f.Text); !ok && !f.IsTyped() {
		// A unit counts only in a column that has one from its first item on.
		if n, ok = numeral.ParseMeasure(f.Text); !ok || n.Unit != "" && (c.bare || selected && c.measured.line == 0 && !t.isPlainItem(r)) {
			return false
		}
	}
	if t.points, t.commas = t.points || n.Shows == numeral.Point, t.commas || n.Shows == numeral.Comma; !selected {
		return true
	}
	if n.Shows != numeral.Unknown && n.Shows != c.mark {
		c.marked.observe(r.Line, string(f.Text), strings.EqualFold)
		c.mark = cmp.Or(c.mark, n.Shows)
	} else if n.Doubt != numeral.Unknown && c.doubtful.line == 0 {
		c.doubtful = witness{r.Line, string(f.Text)}
	}
	if n.Unit != "" {
		c.measured.observe(r.Line, n.Unit, numeral.SameUnit)
	} else if !c.bare && c.measured.line == 0 {
		c.bare = !isZero(f.Text) && t.isPlainItem(r)
	}
	if f.IsTyped() && t.grid.Units != nil {
		n.Currency = t.grid.Units[f.Style]
	}
	if n.Currency != "" {
		c.priced.observe(r.Line, n.Currency, strings.EqualFold)
	}
	return true
}

// settle refuses a column whose cells contradict each other or the user. It sets the
// mark: as stated, or else as the column's own cells show, or else as the rest of the file does.
func (t *table) settle(c *convention) error {
	g, stated := t.grid, t.options.Decimal
	if other := c.marked.broken; other.line > 0 {
		return g.Errorf(other.line, ": %s %s and %s on %s disagree on the decimal mark; write both the same way",
			c.name, cell.Quote(other.text), cell.Quote(c.marked.text), g.Place(c.marked.line))
	} else if c.mark = cmp.Or(c.mark, stated); stated != numeral.Unknown && c.mark != stated {
		return g.Errorf(c.marked.line, ": %s %s has another decimal mark than --decimal says", c.name, cell.Quote(c.marked.text))
	}
	for _, u := range [...]habit{c.priced, c.measured} {
		if u.broken.line > 0 {
			return g.Errorf(u.broken.line, ": %s is in %s, and on %s in %s; these are different currencies or units, so convert them to one",
				c.name, cell.Label(u.broken.text), g.Place(u.line), cell.Label(u.text))
		}
	}
	if c.mark != numeral.Unknown || c.doubtful.line == 0 {
		c.mark = cmp.Or(c.mark, numeral.Point)
		return nil
	}
	n, _ := numeral.ParseMeasure([]byte(c.doubtful.text))
	// JSON writes its own numbers with a point, and so does a file with commas between
	// cells. Semicolons hint at decimal commas, whatever the currency.
	points := t.points || n.Doubt == numeral.Point && (g.Records || g.Delimiter == ',') && n.Currency == "" ||
		n.Doubt == numeral.Comma && n.GroupsWithComma() && g.Delimiter != ';'
	if c.mark = numeral.Point; points == t.commas {
		return g.Errorf(c.doubtful.line, ": %s %s is ambiguous; pass --decimal point to read it as %s, or --decimal comma to read it as %s",
			c.name, cell.Quote(c.doubtful.text), n.Text(numeral.Point), n.Text(numeral.Comma))
	} else if t.commas {
		c.mark = numeral.Comma
	}
	return nil
}

// unit returns the one that the cells or the header of a column state, or "".
func (t *table) unit(c *convention) string {
	return cmp.Or(catalog.UnitOf("("+cmp.Or(c.measured.text, c.priced.text)+")"), c.measured.text, catalog.UnitOf(t.names.Names[c.column]))
}

// scaledMoney matches a header's thousands or millions, as in (k$) or [EUR 000].
var scaledMoney = lazy.Regexp(`(?i)[(\[] *(?:(?:[kmt]|mio\.? ?)(?:\p{Sc}|usd|eur|gbp)|(?:in|\p{Sc}|usd|eur|gbp)? ?(?:[km]|mn|'?000s?|thousands?|millions?)) *[)\]]`)

// checkFeeUnits refuses fees in another currency or multiple of it than the profits, which they are added to.
func (t *table) checkFeeUnits() error {
	// money returns a column's symbol such as $, its unit and its multiple.
	money := func(c *convention) [3]string {
		symbol := cmp.Or(c.measured.text, c.priced.text)
		if strings.ContainsFunc(symbol, func(r rune) bool { return !unicode.Is(unicode.Sc, r) }) {
			symbol = ""
		}
		return [...]string{symbol, t.unit(c), cmp.Or(scaledMoney().FindString(t.names.Names[c.column]), "ones")}
	}
	for i, want := range t.options.Builder.Wants() {
		if t.column[i] < 0 || !want.IsFee() || t.columnOf(catalog.Profit) < 0 {
			continue
		}
		fees, profits := t.conventions[t.column[i]], t.conventions[t.profit]
		for k, unit := range money(fees) {
			if other := money(profits)[k]; unit != "" && other != "" && !numeral.SameUnit(unit, other) {
				return t.grid.Errorf(t.line, ": %s is in %s, and %s in %s; convert them to one", fees.name, cell.Label(unit), profits.name, cell.Label(other))
			}
		}
	}
	return nil
}
