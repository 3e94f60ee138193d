package relax

import (
	"errors"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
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
		position := t.leaving(bland)
		if position < 0 {
			v, fractional = t.vertex()
			v.Lagrangian, err = ip.Price(m, p, t.prices)
			return v, fractional, err
		}
		if bland || len(t.groups) == 0 {
			err = t.pivot(position, t.all, bland)
		} else if moved, failure := t.pivotGroups(); moved || failure != nil {
			err = failure
		} else {
			err = t.pivot(position, t.all, false)
		}
	}
	if errors.Is(err, errRay) {
		v.Lagrangian, err = ip.Price(m, p, t.prices)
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
	// all lists the variables, and groups, by its row, those of each group.
	all    []int
	groups map[int][]int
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
	t.all, t.groups = make([]int, len(t.variables)), map[int][]int{}
	for j := range t.all {
		t.all[j] = j
	}
	for _, g := range ip.FindGroups(p) {
		t.groups[g.Row] = []int{g.Row}
		for _, j := range g.Members {
			t.groups[g.Row] = append(t.groups[g.Row], rows+j)
		}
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

func (t *tableau) vertex() (v Vertex, fractional []int) {
	rows := len(t.basis)
	v.Point = make([]wide.Int, len(t.variables)-rows)
	for j := range v.Point {
		v.Point[j] = t.variables[rows+j].value()
	}
	bits := t.inverse.Determinant.BitLen()
	for position, j := range t.basis {
		if j -= rows; j >= 0 {
			whole, part := t.values[position].DivMod(t.inverse.Determinant)
			if v.Point[j], v.Basic = whole, append(v.Basic, j); !part.IsZero() {
				fractional = append(fractional, j)
				v.rests = append(v.rests, rest{j, wide.Approximate(part, bits) / wide.Approximate(t.inverse.Determinant, bits)})
			}
		}
	}
	return v, fractional
}
