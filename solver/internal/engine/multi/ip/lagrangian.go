package ip

import (
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// Prices are a multiplier for each row, as fractions over one Scale. With a
// Scale of 0 they ignore profit, and are Farkas's ray.
type Prices struct {
	Scale wide.Int
	Rows  []wide.Int
}

// Reduced returns the reduced profit of a column, times Scale.
func (y *Prices) Reduced(column *Column) wide.Int {
	reduced := column.Profit.Mul(y.Scale)
	for i := range column.Entries {
		if e := &column.Entries[i]; !y.Rows[e.Row].IsZero() {
			reduced = reduced.Sub(e.Value.Mul(y.Rows[e.Row]))
		}
	}
	return reduced
}

// PricedEnd returns the bound that a price of this sign belongs to.
func (r Row) PricedEnd(price wide.Int) wide.Int {
	if price.Sign() > 0 {
		return r.High
	}
	return r.Low
}

// SlackCost returns the price of the slack at an activity.
func (r Row) SlackCost(price, activity wide.Int) wide.Int {
	return price.Mul(r.PricedEnd(price).Sub(activity))
}

// Within returns the part of a row whose slack costs at most a gap. Of a column's counts,
// at its reduced profit, that is reduced-cost fixing.
func (r Row) Within(price, gap wide.Int) Row {
	var steps wide.Int
	if cost := price.Abs(); !gap.Less(cost) {
		if !gap.Less(cost.Mul(r.High.Sub(r.Low))) {
			return r
		}
		steps = gap.Div(cost)
	}
	if price.Sign() > 0 {
		return Row{r.High.Sub(steps), r.High}
	}
	return Row{r.Low, r.Low.Add(steps)}
}

// A Lagrangian is the bound that prices give, whatever they are. For any counts,
//
//	Scale·profit = Value − Σ |reduced profit|·distance − Σ |price|·slack,
//
// where a count's distance is from the bound that its reduced profit favours,
// and a row's slack is from its priced end. In a solution no term of those sums
// is negative, and their total is its cost.
type Lagrangian struct {
	Prices
	Value   wide.Int
	Columns []wide.Int // the reduced profits
}

// Price returns the Lagrangian of p.
func Price(m *meter.Meter, p *Program, y Prices) (l Lagrangian, err error) {
	if l.Columns, err = meter.Make[wide.Int](m, int64(len(p.Columns))); err != nil {
		return l, err
	}
	l.Prices = y
	for i, row := range p.Rows {
		l.Value = l.Value.Add(y.Rows[i].Mul(row.PricedEnd(y.Rows[i])))
	}
	for j := range p.Columns {
		column := &p.Columns[j]
		if l.Columns[j] = y.Reduced(column); l.Columns[j].Sign() > 0 {
			l.Value = l.Value.Add(l.Columns[j].Mul(column.High))
		}
		if err := m.Spend(Work(l.Columns[j]) * (1 + len(column.Entries))); err != nil {
			return l, err
		}
	}
	return l, nil
}

// Gap returns the most that a solution of this much profit can cost. If it is
// negative, there is none.
func (l *Lagrangian) Gap(profit wide.Int) wide.Int { return l.Value.Sub(l.Scale.Mul(profit)) }

// Bound returns a profit that no solution exceeds if it costs so much.
func (l *Lagrangian) Bound(cost wide.Int) wide.Int { return l.Value.Sub(cost).Div(l.Scale) }

// LeastCost returns a cost that no solution is below if it gives a column any count
// but this one. That is its reduced cost if the count is at the end that the prices favour.
func (c *Column) LeastCost(reduced, count wide.Int) wide.Int {
	if reduced.Sign() < 0 && count.IsZero() || reduced.Sign() > 0 && !count.Less(c.High) {
		return reduced.Abs()
	}
	return wide.Int{}
}

// TieBits tells a tie that the rounding of the prices has broken: its cost is that
// much shorter than the Scale.
const TieBits = 20

// Core returns the counts that a solution within a gap can have.
func (l *Lagrangian) Core(p *Program, gap wide.Int) Box {
	box := p.Box()
	for j, reduced := range l.Columns {
		box[j] = box[j].Within(reduced, gap)
	}
	return box
}

// Work returns the cost, in the meter's units, of multiplying numbers as long as x.
func Work(x wide.Int) int {
	if bits := x.BitLen(); bits > 120 {
		return 40 + bits*bits>>14
	}
	return 3
}
