package formula

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// A tally sums up some values.
type tally struct {
	// The sum is sum + lost, where lost is what rounding took from it.
	sum, lost       float64
	least, most     float64
	numbers, filled int
	failure         Value // the first
	unknown         bool
}

func (t tally) total() float64 { return t.sum + t.lost }

// aggregates are the functions that a tally answers.
var aggregates = map[string]func(tally) Value{
	"SUM":    func(t tally) Value { return cmp.Or(t.failure, number(t.total())) },
	"MIN":    func(t tally) Value { return cmp.Or(t.failure, number(t.least)) },
	"MAX":    func(t tally) Value { return cmp.Or(t.failure, number(t.most)) },
	"COUNT":  func(t tally) Value { return number(float64(t.numbers)) },
	"COUNTA": func(t tally) Value { return number(float64(t.filled)) },
	"AVERAGE": func(t tally) Value {
		return cmp.Or(t.failure, divide([]Value{number(t.total()), number(float64(t.numbers))}))
	},
}

func (t *tally) add(v Value) {
	switch v.Kind {
	case Blank:
	case Number:
		t.merge(tally{sum: v.Number, least: v.Number, most: v.Number, numbers: 1, filled: 1})
	case Fault, Unknown:
		t.merge(tally{filled: 1, failure: v, unknown: v.Kind == Unknown})
	default:
		t.filled++
	}
}

// merge adds by Neumaier's method, so the order of the terms hardly matters.
func (t *tally) merge(other tally) {
	large, small := t.sum, other.sum
	if math.Abs(large) < math.Abs(small) {
		large, small = small, large
	}
	t.sum = large + small
	t.lost += other.lost + (large - t.sum + small)
	if t.numbers == 0 {
		t.least, t.most = other.least, other.most
	} else if other.numbers > 0 {
		t.least, t.most = min(t.least, other.least), max(t.most, other.most)
	}
	t.numbers, t.filled = t.numbers+other.numbers, t.filled+other.filled
	t.failure, t.unknown = cmp.Or(t.failure, other.failure), t.unknown || other.unknown
}

// aggregate computes one of the aggregates.
func aggregate(e *Engine, name string, args []operand) Value {
	compute := func() Value { return tallyAll(e, args).result(name) }
	if slices.ContainsFunc(args, func(o operand) bool { return o.array != nil }) {
		return e.remember(name, args, compute)
	}
	return compute()
}

func tallyAll(e *Engine, args []operand) (t tally) {
	for _, o := range args {
		switch {
		case o.area.sheet != nil:
			t.merge(tallyRange(e, o.area.filled()))
		case o.array != nil:
			t.merge(tallyEach(e, o))
		default:
			t.add(o.asNumber()) // a range's texts are passed over, but not those given outright
		}
	}
	return t
}

func (t tally) result(aggregate string) Value {
	if t.unknown {
		return unknown
	}
	return aggregates[aggregate](t)
}

// tallyRange spares even the tree's work where a column sums one fixed range.
func tallyRange(e *Engine, a area) tally {
	const mostRecent = 64
	t, known := e.recent[a]
	if known {
		return t
	}
	if len(e.recent) == mostRecent {
		clear(e.recent)
	}
	if t = tallyArea(e, a); e.isSound() {
		e.recent[a] = t
	}
	return t
}

// leafRows is the fewest rows whose tally is kept.
const leafRows = 64

// tallyArea cuts the rows as a segment tree does, into blocks whose lengths are
// powers of two, and keeps each block's tally. So any range of n rows, be it
// fixed, growing or shrinking down a column, costs O(log n).
func tallyArea(e *Engine, a area) tally {
	rows, columns := a.size()
	if rows < leafRows {
		return tallyEach(e, operand{area: a})
	}
	t, known := e.tallies[a]
	if known {
		return t
	}
	// The highest bit in which the first and the last row differ starts a block.
	bit := 1 << (bits.Len(uint(a.first.Row^a.last.Row)) - 1)
	upper := a.last.Row&^(bit-1) - a.first.Row
	t = tallyArea(e, a.part(0, 0, upper, columns))
	t.merge(tallyArea(e, a.part(upper, 0, rows-upper, columns)))
	if rows == 2*bit && e.keep(2*entrySize) {
		e.tallies[a] = t
	}
	return t
}

func tallyEach(e *Engine, o operand) (t tally) {
	rows, columns := o.size()
	// A few rows of one column are within what each formula may visit.
	if (rows >= leafRows || columns > 1) && !e.afford(rows, columns) {
		t.add(unknown)
		return t
	}
	for row := range rows {
		for column := range columns {
			t.add(e.at(o, row, column))
		}
	}
	return t
}

func sumProduct(e *Engine, args []operand) Value {
	if slices.ContainsFunc(args, func(o operand) bool { return !sameSize(o, args[0]) }) {
		return unknown
	}
	product := e.apply("SUMPRODUCT", strict(func(factors []Value) Value {
		x := 1.0
		for _, v := range factors {
			if x *= v.Number; v.Kind != Number {
				return number(0)
			}
		}
		return number(x)
	}), args...)
	return aggregate(e, "SUM", []operand{product})
}
