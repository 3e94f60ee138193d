package relax

import (
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/relax/dantzig"
)

// A variable is the negative of a row's activity, or a column. The rows come
// first, so that they are the identity and all the columns sum to zero.
type variable struct {
	ip.Column
	low wide.Int
	// A basic variable has a position. Any other is on the bound that the prices favour.
	position int
	value    wide.Int
}

const nonbasic = -1

type tableau struct {
	meter     *meter.Meter
	variables []variable
	inverse   ip.Inverse
	prices    ip.Prices
	rest      []ip.Entry // what the basic variables must add up to

	// The knapsack of a ratio test has an item for each of the candidates.
	candidates []int
	items      model.Items
	ranges     model.Counts
}

// Exact solves the relaxation by the dual simplex method in whole numbers. The
// point is rounded down, and fractional lists the columns where that changed it.
func Exact(m *meter.Meter, p *ip.Program) (v Vertex, fractional []int, err error) {
	t, err := newTableau(m, p)
	for pivots, leaving := 0, 0; err == nil && !t.prices.Scale.IsZero(); pivots++ {
		// Long steps on each row in turn are quick, but only Bland's rule is sure to end.
		bland := pivots > 30+10*len(p.Rows)
		if bland {
			leaving = 0
		}
		var excess wide.Int
		if leaving, excess, err = t.outOfBounds(leaving); err != nil {
			break
		} else if excess.IsZero() {
			v, fractional = t.vertex()
			break
		}
		err = t.pivot(&t.variables[leaving], excess, bland)
	}
	if err == nil {
		v.Lagrangian, err = ip.Price(m, p, t.prices)
	}
	return v, fractional, err
}

func newTableau(m *meter.Meter, p *ip.Program) (t *tableau, err error) {
	const candidateBytes = 112
	rows := len(p.Rows)
	t = &tableau{meter: m, rest: make([]ip.Entry, rows), prices: ip.Prices{Scale: wide.Of(1), Rows: make([]wide.Int, rows)}}
	if err = m.Reserve(candidateBytes * int64(rows+len(p.Columns))); err != nil {
		return nil, err
	}
	if t.inverse, err = ip.NewInverse(m, rows); err != nil {
		return nil, err
	}
	if t.variables, err = meter.Make[variable](m, int64(rows+len(p.Columns))); err != nil {
		return nil, err
	}
	for i, row := range p.Rows {
		unit := ip.Column{High: row.Low.Neg(), Entries: []ip.Entry{{Row: i, Value: wide.Of(1)}}}
		t.variables[i], t.rest[i].Row = variable{Column: unit, low: row.High.Neg(), position: i}, i
	}
	return t, ip.Each(m, p, func(j int, column *ip.Column) {
		if t.variables[rows+j] = (variable{Column: *column, position: nonbasic}); column.Profit.Sign() > 0 {
			t.move(&t.variables[rows+j], column.High)
		}
	})
}

// move gives a nonbasic variable a value, and one that becomes basic 0.
func (t *tableau) move(v *variable, value wide.Int) {
	for _, e := range v.Entries {
		t.rest[e.Row].Value = t.rest[e.Row].Value.Sub(e.Value.Mul(value.Sub(v.value)))
	}
	v.value = value
}

// outOfBounds returns the first such variable from one on, and how far it is above its
// bounds or negatively below, times the determinant. That is 0 if there is none.
func (t *tableau) outOfBounds(from int) (j int, excess wide.Int, err error) {
	for k := range t.variables {
		j = (from + k) % len(t.variables)
		if v, scale := &t.variables[j], t.prices.Scale; v.position != nonbasic {
			value := t.inverse.Coordinate(v.position, t.rest)
			if err = t.meter.Spend(ip.Work(value) * len(t.rest) / 3); err != nil {
				break
			}
			if excess = value.Sub(ip.Row{Low: v.low.Mul(scale), High: v.High.Mul(scale)}.Clamp(value)); !excess.IsZero() {
				break
			}
		}
	}
	return j, excess, err
}

// pivot puts a basic variable on the bound that it has passed. If no others can make up
// for that, the prices become Farkas's ray.
func (t *tableau) pivot(leaving *variable, excess wide.Int, bland bool) error {
	position, y := leaving.position, &t.prices
	entering, err := t.ratioTest(position, excess, bland)
	if err != nil {
		return err
	} else if entering == nil {
		for i, x := range t.inverse.Row(position) {
			y.Scale, y.Rows[i] = wide.Int{}, x.Times(-int64(excess.Sign()))
		}
		return nil
	}
	rate := t.inverse.Coordinate(position, entering.Entries)
	step := y.Reduced(&entering.Column).Times(int64(rate.Sign()))
	for i, x := range t.inverse.Row(position) {
		y.Rows[i] = y.Rows[i].Mul(rate.Abs()).Add(x.Mul(step)).Div(y.Scale)
	}
	y.Scale, leaving.position, entering.position = rate.Abs(), nonbasic, position
	t.move(entering, wide.Int{})
	t.move(leaving, ip.Row{Low: leaving.low, High: leaving.High}.PricedEnd(excess))
	return t.inverse.Exchange(t.meter, position, entering.Entries)
}

// ratioTest returns the entering variable, or nil if there is none. To remove the excess
// for the least reduced cost is a fractional knapsack. What that takes whole moves to its
// other bound, and the break item enters. Under Bland's rule the first of the cheapest does.
func (t *tableau) ratioTest(position int, excess wide.Int, bland bool) (*variable, error) {
	defer t.meter.ReleaseTo(t.meter.Held())
	if err := t.listCandidates(position, excess); err != nil || len(t.candidates) == 0 {
		return nil, err
	} else if bland {
		first := 0
		for k := range t.candidates {
			if model.CompareDensity(t.items.At(k), t.items.At(first)) > 0 {
				first = k
			}
		}
		return &t.variables[t.candidates[first]], nil
	}
	var r dantzig.Relaxation
	left := excess.Abs()
	if err := r.Solve(t.meter, model.Problem{Items: &t.items, Max: &t.ranges, Sense: model.AtLeast, Capacity: left}, wide.Int{}); err != nil {
		return nil, err
	}
	for _, row := range r.Rows {
		v, lot := &t.variables[t.candidates[row]], r.Lot(row)
		if left = left.Sub(lot.Weight.Mul(lot.Copies)); left.Sign() <= 0 {
			return v, nil
		}
		t.move(v, v.low.Add(v.High).Sub(v.value))
		if err := t.meter.Spend(ip.Work(left) * (2 + len(v.Entries))); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// listCandidates lists the variables that can remove some of the excess.
func (t *tableau) listCandidates(position int, excess wide.Int) (err error) {
	t.candidates, t.items, t.ranges = t.candidates[:0], model.Items{Small: t.items.Small[:0]}, model.Counts{Capped: t.ranges.Capped[:0]}
	for j := 0; j < len(t.variables) && err == nil; j++ {
		v := &t.variables[j]
		if v.position != nonbasic || !v.low.Less(v.High) {
			continue
		}
		rate := t.inverse.Coordinate(position, v.Entries)
		if !rate.IsZero() && (rate.Sign() == excess.Sign()) == v.value.Less(v.High) {
			t.items.Append(model.WideItem{Weight: rate.Abs(), Profit: t.prices.Reduced(&v.Column).Abs().Neg()})
			t.ranges.Append(v.High.Sub(v.low))
			t.candidates = append(t.candidates, j)
		}
		err = t.meter.Spend(ip.Work(rate) * (4 + 2*len(v.Entries)))
	}
	return err
}

func (t *tableau) vertex() (v Vertex, fractional []int) {
	columns, scale := t.variables[len(t.rest):], t.prices.Scale
	v.Point, v.rests = make([]wide.Int, len(columns)), make([]float64, len(columns))
	for j := range columns {
		if v.Point[j] = columns[j].value; columns[j].position != nonbasic {
			whole, part := t.inverse.Coordinate(columns[j].position, t.rest).DivMod(scale)
			if v.Point[j], v.Basic = whole, append(v.Basic, j); !part.IsZero() {
				fractional = append(fractional, j)
				v.rests[j] = wide.Approximate(part, scale.BitLen()) / wide.Approximate(scale, scale.BitLen())
			}
		}
	}
	return v, fractional
}
