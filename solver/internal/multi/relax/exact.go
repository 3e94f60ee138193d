package relax

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// Exact solves the relaxation by the dual simplex method in whole numbers. The
// point is rounded down, and fractional lists the columns where that changed it.
func Exact(m *meter.Meter, p *ip.Program) (v Vertex, fractional []int, err error) {
	t, err := newTableau(m, p)
	for pivots := 0; err == nil; pivots++ {
		// Long steps are quick, but only Bland's rule is sure to end.
		bland := pivots > 30+10*len(p.Rows)
		if err = t.evaluate(); err != nil {
			break
		}
		position, excess := t.leaving(bland)
		if position < 0 {
			v, fractional = t.vertex()
			v.Lagrangian, err = ip.Price(m, p, t.prices)
			return v, fractional, err
		}
		var entering int
		if entering, err = t.entering(position, excess, bland); err == nil && entering < 0 {
			v.Lagrangian, err = ip.Price(m, p, t.ray(position, excess))
			return v, nil, err
		} else if err == nil {
			t.variables[t.basis[position]].basic, t.variables[t.basis[position]].atHigh = false, excess.Sign() > 0
			t.variables[entering].basic, t.basis[position] = true, entering
			err = t.inverse.Exchange(m, position, t.variables[entering].Entries)
		}
	}
	return v, nil, err
}

// A variable is the negative of a row's activity, or a column. The rows come
// first, so that they are the identity and all the columns sum to zero.
type variable struct {
	ip.Column
	low, reduced  wide.Int
	basic, atHigh bool
}

func (v *variable) value() wide.Int {
	if v.atHigh {
		return v.High
	}
	return v.low
}

type tableau struct {
	meter       *meter.Meter
	variables   []variable
	basis       []int
	inverse     ip.Inverse
	prices      ip.Prices
	values      []wide.Int // of the basic variables, times the determinant
	points      []breakpoint
	comparisons int
}

func newTableau(m *meter.Meter, p *ip.Program) (t *tableau, err error) {
	rows := len(p.Rows)
	t = &tableau{meter: m, basis: make([]int, rows), values: make([]wide.Int, rows), prices: ip.Prices{Rows: make([]wide.Int, rows)}}
	if t.inverse, err = ip.NewInverse(m, rows); err != nil {
		return nil, err
	}
	if t.variables, err = meter.Make[variable](m, int64(rows+len(p.Columns))); err != nil {
		return nil, err
	}
	for i, row := range p.Rows {
		unit := ip.Column{High: row.Low.Neg(), Entries: []ip.Entry{{Row: i, Value: wide.Of(1)}}}
		t.variables[i], t.basis[i] = variable{Column: unit, low: row.High.Neg(), basic: true}, i
	}
	for j, column := range p.Columns {
		t.variables[rows+j].Column = column
	}
	t.points, err = meter.Reuse(m, t.points, len(t.variables))
	return t, err
}

// evaluate prices the basis, puts each other variable on the bound that its
// reduced profit favours, and works out the basic values.
func (t *tableau) evaluate() error {
	t.prices.Scale = t.inverse.Determinant
	clear(t.prices.Rows)
	for position, j := range t.basis {
		if profit := t.variables[j].Profit; !profit.IsZero() {
			for i, x := range t.inverse.Row(position) {
				if !x.IsZero() {
					t.prices.Rows[i] = t.prices.Rows[i].Add(x.Mul(profit))
				}
			}
		}
	}
	rest := make([]ip.Entry, len(t.basis))
	for i := range rest {
		rest[i].Row = i
	}
	for j := range t.variables {
		v := &t.variables[j]
		if v.basic {
			continue
		}
		if v.reduced = t.prices.Reduced(&v.Column); !v.reduced.IsZero() {
			v.atHigh = v.reduced.Sign() > 0
		}
		if value := v.value(); !value.IsZero() {
			for _, e := range v.Entries {
				rest[e.Row].Value = rest[e.Row].Value.Sub(e.Value.Mul(value))
			}
		}
		if err := t.meter.Spend((ip.Work(v.reduced) + ip.Work(v.High)) * len(v.Entries)); err != nil {
			return err
		}
	}
	for position := range t.values {
		t.values[position] = t.inverse.Coordinate(position, rest)
		if err := t.meter.Spend(ip.Work(t.values[position]) * len(rest) / 3); err != nil {
			return err
		}
	}
	return nil
}

// leaving returns the position of a basic variable that is out of bounds, or -1,
// and how far above them it is.
func (t *tableau) leaving(bland bool) (best int, excess wide.Int) {
	best = -1
	for position, j := range t.basis {
		over := t.values[position].Sub(t.variables[j].High.Mul(t.inverse.Determinant))
		if over.Sign() <= 0 {
			over = wide.Min(t.values[position].Sub(t.variables[j].low.Mul(t.inverse.Determinant)), wide.Int{})
		}
		if !over.IsZero() && (best < 0 || bland && j < t.basis[best] || !bland && excess.Abs().Less(over.Abs())) {
			best, excess = position, over
		}
	}
	return best, excess
}

// A breakpoint is a variable that can remove some of the excess: at this rate,
// and for this cost.
type breakpoint struct {
	cost, rate wide.Int
	logRatio   float64
	variable   int
}

// entering is the bound-flipping ratio test. It returns -1 if all the variables
// together cannot remove the excess.
func (t *tableau) entering(position int, excess wide.Int, bland bool) (int, error) {
	points := t.points[:0]
	for j := range t.variables {
		v := &t.variables[j]
		if v.basic || !v.low.Less(v.High) {
			continue
		}
		rate := t.inverse.Coordinate(position, v.Entries)
		if !rate.IsZero() && (rate.Sign() == excess.Sign()) != v.atHigh {
			points = append(points, breakpoint{v.reduced.Abs(), rate.Abs(), logarithm(v.reduced) - logarithm(rate), j})
		}
		if err := t.meter.Spend(ip.Work(rate) * (4 + len(v.Entries))); err != nil {
			return 0, err
		}
	}
	var stopped error
	heap := ip.NewHeap(points, func(a, b *breakpoint) bool {
		if apart := a.logRatio - b.logRatio; math.Abs(apart) > 1e-6 || stopped != nil {
			return apart < 0
		}
		stopped = t.meter.Glance(t.comparisons)
		t.comparisons++
		order := a.cost.Mul(b.rate).Cmp(b.cost.Mul(a.rate))
		return order < 0 || order == 0 && a.variable < b.variable
	})
	for left := excess.Abs(); heap.Len() > 0 && stopped == nil; {
		point := heap.Pop()
		v := &t.variables[point.variable]
		if left = left.Sub(point.rate.Mul(v.High.Sub(v.low))); left.Sign() <= 0 || bland {
			return point.variable, stopped
		}
		v.atHigh = !v.atHigh
		if err := t.meter.Spend(32 * ip.Work(point.rate)); err != nil {
			return 0, err
		}
	}
	return -1, stopped
}

// logarithm is good to far better than the 10⁻⁶ within which ratios are compared exactly.
func logarithm(x wide.Int) float64 {
	bits := x.BitLen()
	return math.Log2(math.Abs(Approximate(x, bits))) + float64(bits)
}

func (t *tableau) ray(position int, excess wide.Int) (y ip.Prices) {
	for _, x := range t.inverse.Row(position) {
		y.Rows = append(y.Rows, x.Times(-int64(excess.Sign())))
	}
	return y
}

func (t *tableau) vertex() (v Vertex, fractional []int) {
	rows := len(t.basis)
	v.Point = make([]wide.Int, len(t.variables)-rows)
	for j := range v.Point {
		v.Point[j] = t.variables[rows+j].value()
	}
	var parts wide.Int
	for position, j := range t.basis {
		if j -= rows; j >= 0 {
			whole, part := t.values[position].DivMod(t.inverse.Determinant)
			if v.Point[j], v.Basic = whole, append(v.Basic, j); !part.IsZero() {
				fractional, parts = append(fractional, j), parts.Add(part)
			}
		}
	}
	v.Pieces = parts.Div(t.inverse.Determinant)
	for _, count := range v.Point {
		v.Pieces = v.Pieces.Add(count)
	}
	return v, fractional
}
