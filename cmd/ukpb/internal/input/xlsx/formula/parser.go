package formula

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
)

// Excel's limits on a formula.
const maxLength, maxNesting = 8192 * 4, 128

// maxIncluded is how many names one formula may expand, which ends a cycle of them.
const maxIncluded = 256

// A parser computes a formula as it reads it. Both branches of an IF are
// computed, which is harmless because a failure is a value like any other.
type parser struct {
	*Engine
	here place
	// offset is how far here is from the cell that the formula was written for.
	offset            Address
	rest              string
	nesting, included int
	// stuck is set at anything that is not understood.
	stuck bool
}

func (p *parser) formula(text string) operand {
	p.rest = strings.TrimPrefix(strings.TrimSpace(text), "=")
	p.stuck = len(text) > maxLength
	result := p.expression(0)
	if p.stuck || strings.TrimSpace(p.rest) != "" {
		return operand{Value: unknown}
	}
	return result
}

// accept steps over a token, if it comes next.
func (p *parser) accept(token string) (found bool) {
	for p.rest != "" && p.rest[0] <= ' ' {
		p.rest = p.rest[1:]
	}
	if p.rest != "" && p.rest[0] == token[0] {
		p.rest, found = strings.CutPrefix(p.rest, token)
	}
	return found
}

func (p *parser) giveUp() operand {
	p.stuck, p.rest = true, ""
	return operand{Value: unknown}
}

// expression reads operators that bind more tightly than the given rank.
func (p *parser) expression(rank int) operand {
	if p.nesting++; p.nesting > maxNesting || p.stuck {
		return p.giveUp()
	}
	left := p.term()
	for i := 0; i < len(operators); i++ {
		if o := &operators[i]; o.rank > rank && p.accept(o.sign) {
			left, i = p.apply(o.sign, o.compute, left, p.expression(o.rank)), -1
		}
	}
	p.nesting--
	return left
}

// term reads a value with its signs. In a spreadsheet, -2^2 is 4.
func (p *parser) term() operand {
	minuses := 0
	for {
		if p.accept("-") {
			minuses++
		} else if !p.accept("+") {
			break
		}
	}
	o := p.primary()
	for range minuses {
		o = p.apply("-", subtract, operand{}, o)
	}
	for p.accept("%") {
		o = p.apply("/", divide, o, operand{Value: number(100)})
	}
	return o
}

func (p *parser) primary() operand {
	switch {
	case p.accept("("):
		if inner := p.expression(0); p.accept(")") {
			return inner
		}
		return p.giveUp()
	case p.accept(`"`):
		return operand{Value: text(p.quoted(`"`))}
	case p.accept("{"):
		return p.constants()
	case p.accept("'"):
		if sheet := p.quoted("'"); p.accept("!") {
			return p.qualified(sheet)
		}
		return p.giveUp()
	}
	for _, fault := range faults {
		if p.accept(fault.Text) {
			return operand{Value: fault}
		}
	}
	if o, ok := p.reference(p.here.sheet); ok {
		return o
	}
	word := p.word()
	if p.accept(":") {
		word += ":" + p.word()
	}
	switch upper := strings.ToUpper(word); {
	case p.accept("!"):
		return p.qualified(word)
	case p.accept("("):
		return p.call(strings.TrimPrefix(upper, "_XLFN."), p.arguments())
	case upper == "TRUE", upper == "FALSE":
		return operand{Value: truth(upper == "TRUE")}
	}
	if v := text(word).asNumber(); v.Kind == Number {
		return operand{Value: v}
	}
	return p.defined(word, p.here.sheet)
}

func isWordRune(r rune) bool {
	return r == '_' || r == '.' || r == '\\' || unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark)
}

// word reads a name or a number.
func (p *parser) word() string {
	start := p.rest
	p.rest = strings.TrimLeftFunc(start, isWordRune)
	word := start[:len(start)-len(p.rest)]
	if mantissa, ok := strings.CutSuffix(strings.ToUpper(word), "E"); ok && text(mantissa).asNumber().Kind == Number && p.rest != "" {
		p.rest = strings.TrimLeftFunc(p.rest[1:], isWordRune) // the sign and digits of 1E-3
	}
	return start[:len(start)-len(p.rest)]
}

// quoted reads up to a closing quote. A doubled one stands for itself.
func (p *parser) quoted(quote string) (inside string) {
	for {
		part, rest, closed := strings.Cut(p.rest, quote)
		p.stuck = p.stuck || !closed
		var doubled bool
		if p.rest, doubled = strings.CutPrefix(rest, quote); !doubled {
			return inside + part
		}
		inside += part + quote
	}
}

func (p *parser) arguments() (args []operand) {
	for more := !p.accept(")"); more; {
		arg := leftOut
		if next := strings.TrimSpace(p.rest); next != "" && next[0] != ',' && next[0] != ')' {
			arg = p.expression(0)
		}
		if args, more = append(args, arg), p.accept(","); !more && !p.accept(")") {
			p.giveUp()
		}
	}
	return args
}

// constants reads an array such as {1,2;3,4}.
func (p *parser) constants() operand {
	rows, start := [][]Value{nil}, p.rest
	for {
		row := &rows[len(rows)-1]
		*row = append(*row, p.single(p.term()))
		switch {
		case p.accept(","):
		case len(*row) != len(rows[0]):
			return p.giveUp()
		case p.accept(";"):
			rows = append(rows, nil)
		case p.accept("}"):
			at := func(row, column int) Value { return rows[row][column] }
			return operand{array: &array{len(rows), len(*row), at, strconv.Quote(start[:len(start)-len(p.rest)])}}
		default:
			return p.giveUp()
		}
	}
}

// qualified reads what follows the name of a sheet.
func (p *parser) qualified(name string) operand {
	if first, last, isSpan := strings.Cut(name, ":"); isSpan {
		return p.stacked(p.book.Span(first, last))
	}
	sheet := p.sheet(name)
	if sheet == nil {
		return p.giveUp()
	}
	if o, ok := p.reference(sheet); ok {
		return o
	}
	return p.defined(p.word(), sheet)
}

// stacked reads one range on several sheets, as in SUM(May:July!B2).
func (p *parser) stacked(names []string) operand {
	var layers []operand
	start := p.rest
	for _, name := range names {
		p.rest = start
		if layers = append(layers, p.qualified(strings.ReplaceAll(name, ":", ""))); p.stuck {
			break
		}
	}
	if p.stuck || len(layers) == 0 {
		return p.giveUp()
	}
	e := p.Engine
	rows, columns := layers[0].size()
	at := func(row, column int) Value { return e.at(layers[row/rows], row%rows, column) }
	return operand{array: &array{rows * len(layers), columns, at, e.describe(":", layers)}}
}

// reference reads B7, B2:C7, B:C or 2:7, if one comes next.
func (p *parser) reference(sheet *Sheet) (operand, bool) {
	from, rest := readCorner(p.rest)
	to, ranged := from, strings.HasPrefix(rest, ":")
	if ranged {
		to, rest = readCorner(rest[1:])
	}
	alike := (from.Row < 0) == (to.Row < 0) && (from.Column < 0) == (to.Column < 0) && max(from.Row, from.Column) >= 0
	goesOn := strings.IndexFunc(rest, func(r rune) bool { return !isWordRune(r) && r != '(' && r != '!' }) != 0 && rest != ""
	if !alike || !ranged && !from.isCell() || goesOn {
		return operand{}, false
	}
	p.rest = rest
	a, ok := from.moved(p.offset, Address{})
	b, okToo := to.moved(p.offset, Address{MaxRows - 1, grid.MaxColumns - 1})
	if !ok || !okToo {
		return operand{Value: badReference}, true
	}
	first, last := Address{min(a.Row, b.Row), min(a.Column, b.Column)}, Address{max(a.Row, b.Row), max(a.Column, b.Column)}
	return operand{area: area{sheet, first, last}}, true
}

// defined computes what a name stands for. Its references are written for A1.
func (p *parser) defined(name string, sheet *Sheet) operand {
	return p.include(p.book.Definition(name, sheet.name), p.here.Address)
}

// include computes another formula as a part of this one.
func (p *parser) include(formula string, offset Address) operand {
	if p.included++; formula == "" || p.included > maxIncluded {
		return p.giveUp()
	}
	inner := parser{Engine: p.Engine, here: p.here, offset: offset, nesting: p.nesting, included: p.included}
	result := inner.formula(formula)
	p.included = inner.included
	return result
}
