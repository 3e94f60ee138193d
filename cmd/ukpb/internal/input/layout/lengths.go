package layout

import (
	"cmp"
	"math/big"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/lazy"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
)

// lengths is how a column of lengths is written. Only there is 3' 30" in feet and
// inches: in another column it may be a time.
type lengths struct {
	// first holds the first cell in each notation.
	first    [numeral.Feet + 1]witness
	notation numeral.Notation
	// inFeet is set if a number without a mark is in feet, and must become inches.
	inFeet bool
}

// observeLength reports whether a cell is in feet, inches or fractions.
func (t *table) observeLength(r grid.Row, c *convention, selected bool) bool {
	f := r.At(c.column)
	_, notation := numeral.ParseInches(f.Text)
	if l := c.lengths; selected && l.first[notation].line == 0 && !isZero(f.Text) && t.isPlainItem(r) {
		l.first[notation], l.notation = witness{r.Line, string(f.Text)}, max(l.notation, notation)
	}
	return notation != numeral.Bare
}

// lengthUnit matches the end of a header such as "Length (ft)" or length_mm.
var lengthUnit = lazy.Regexp(`(?i)(?:^|[^\pL]|length)(in|inch|inches|ft|feet|foot|["″'′]|[mc]?m|yd)[\s.)\]]*$`)

// settleLengths makes sure that the column and the flags are in one unit.
func (t *table) settleLengths(c *convention) error {
	l, flags := c.lengths, t.options.Notation
	if l == nil || l.notation == numeral.Bare && flags == numeral.Bare {
		return nil
	}
	named := ""
	if match := lengthUnit().FindStringSubmatch(t.names.Names[c.column]); match != nil {
		named = match[1]
	}
	switch unit, bare := strings.ToLower(cmp.Or(c.measured.text, c.priced.text, named)), l.first[numeral.Bare]; unit {
	case "ft", "feet", "foot", "'", "′":
		l.inFeet, l.notation = true, numeral.Feet
	case "in", "inch", "inches", `"`, "″":
	case "":
		if bare.line > 0 && (l.notation == numeral.Feet || flags == numeral.Feet && l.notation == numeral.Bare) {
			return t.grid.Errorf(bare.line, `: %s %s has no unit, and other lengths are in feet; write each length with ' or ", or end the header in (in) or (ft)`, c.name, cell.Quote(bare.text))
		}
	default:
		return t.grid.Errorf(max(t.line, 1), ": %s is in %s, and other lengths are in feet, inches or fractions of an inch; give them all in one unit", c.name, cell.Label(unit))
	}
	t.options.Facts.Notation = max(l.notation, numeral.Fraction)
	return nil
}

// convertLength is [feeder.convert] for a column of lengths.
func (f *feeder) convertLength(c *convention, from grid.Field) bool {
	value, suits := &f.values[c.column], true
	inches, notation := numeral.ParseInches(from.Text)
	if *value = cell.OfString(inches); notation == numeral.Bare {
		suits = f.convertNumber(c, from)
	}
	if n, err := decimal.Read(value); err == nil && c.lengths.inFeet && notation < numeral.Inches {
		*value = n.Times(big.NewInt(12)).Cell()
	}
	return suits
}
