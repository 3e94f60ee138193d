package core

import (
	"cmp"
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/relax"
)

// Prices are the Lagrangian of a model at one capacity, in gains, around a centre.
type Prices struct {
	ip.Lagrangian
	call
	centre []model.Pick
	// sides holds the items that the centre leaves at their minimums, and the others,
	// each in the order of the buckets of what it costs to change them.
	sides   [2][]int32
	buckets []bucket
}

// The decomposition takes too many rounds for more limits than this, groups aside.
const mostLinks = 12

// Price prices a model, around its rounded relaxation. It returns nil if that gives no
// bound, and for a model with rules.
func Price(m *meter.Meter, md *model.Model, capacity wide.Int) (*Prices, error) {
	return price(m, md, capacity, nil)
}

// Around is [Price] around a solution.
func Around(m *meter.Meter, md *model.Model, capacity wide.Int, solution []model.Pick) (*Prices, error) {
	return price(m, md, capacity, append([]model.Pick{}, solution...))
}

func price(m *meter.Meter, md *model.Model, capacity wide.Int, centre []model.Pick) (*Prices, error) {
	p := &Prices{call: call{m, md, md.Rows(capacity)}, centre: centre}
	if md.Rules != nil || md.Items.Len() > math.MaxInt32 {
		return nil, nil
	}
	for _, step := range [...]func() (bool, error){p.propose, p.evaluate, p.rank} {
		if ok, err := step(); !ok || err != nil {
			return nil, err
		}
	}
	return p, nil
}

// Bound returns a gain that no solution exceeds if it costs so much.
func (p *Prices) Bound(cost wide.Int) wide.Int { return p.Value.Sub(cost).Div(p.Scale) }

// IsLoose reports whether a limit is a ceiling on pieces that has no price.
func (p *Prices) IsLoose(limit int) bool {
	l := &p.model.Limits[limit]
	return !l.HasMin && !l.IsWeighted() && p.Rows[1+limit].IsZero()
}

// PieceCost returns what a piece of an item costs at least.
func (p *Prices) PieceCost(item int) wide.Int { return wide.Max(p.Columns[item].Neg(), wide.Int{}) }

// propose sets the prices, and the centre if there is none, from floats.
func (p *Prices) propose() (ok bool, err error) {
	defer p.meter.ReleaseTo(p.meter.Held())
	t, scaling, err := p.table()
	if t == nil || err != nil {
		return false, err
	}
	mix, err := relax.Decompose(p.meter, t, len(p.rows))
	if mix == nil || mix.Counts == nil || err != nil {
		return false, err
	}
	for i, y := range mix.Multipliers {
		if y > 0 && !p.rows[i].HasMax || y < 0 && !p.rows[i].HasMin {
			mix.Multipliers[i] = 0
		} else if !p.rows[0].HasMax { // a count with no maximum must not gain by a rounding error
			mix.Multipliers[i] *= 1 - 1e-11
		}
	}
	if scaling.Round(nil, mix.Multipliers, false, &p.Prices); p.centre != nil {
		return true, nil
	}
	taken := p.model.Min.Len()
	for _, above := range mix.Point {
		taken += int(min(above, 1))
	}
	err = meter.Afford[model.Pick](p.meter, taken)
	p.centre = make([]model.Pick, 0, taken)
	for j := 0; j < len(mix.Point) && err == nil; j++ {
		counts := p.model.Range(j)
		if count := counts.Min.Plus(int64(min(mix.Point[j], 1<<62))); count.Sign() > 0 && counts.Holds(count) {
			p.centre = append(p.centre, model.Pick{Item: j, Count: count})
		} else if !counts.Min.IsZero() {
			p.centre = append(p.centre, model.Pick{Item: j, Count: counts.Min})
		}
		err = p.meter.Glance(j)
	}
	return true, err
}

// table returns the relaxation with the minimums taken, or nil if it has too many links.
func (p *Prices) table() (t *relax.Table, scaling relax.Scaling, err error) {
	n, grouped := p.model.Items.Len(), p.groups()
	if len(p.rows)-len(grouped) > mostLinks {
		return nil, scaling, nil
	} else if err := p.meter.Reserve(8 * int64(n) * int64(2+len(p.rows)-len(grouped))); err != nil {
		return nil, scaling, err
	}
	t, scaling.Rows = &relax.Table{Profit: make([]float64, n), High: make([]float64, n)}, make([]int, len(p.rows))
	open := false
	err = p.each(0, func(_, j int, _ wide.Int) {
		counts := p.model.Range(j)
		if t.Profit[j] = wide.Approximate(p.gain(j), 0); counts.Limited {
			t.High[j] = wide.Approximate(counts.Max.Sub(counts.Min), 0)
		} else {
			open = true
		}
	})
	scaling.Profit = shrink(t.Profit)
	for i := 0; i < len(p.rows) && err == nil; i++ {
		row, used := &p.rows[i], wide.Int{}
		l := relax.Line{Row: i, Low: math.Inf(-1), High: math.Inf(1)}
		if len(row.Items) > 0 {
			l.Columns = row.Items
		}
		if !grouped[i] {
			l.Use = make([]float64, row.Len(n))
		}
		err = p.each(i, func(k, j int, use wide.Int) {
			if l.Use != nil {
				l.Use[k] = wide.Approximate(use, 0)
			}
			if p.model.Min.Len() > 0 {
				used = used.Add(use.Mul(p.model.Min.At(j)))
			}
			// An item without a maximum gets enough pieces to fill any row by itself.
			if open && !use.IsZero() && !p.model.Range(j).Limited {
				t.High[j] = max(t.High[j], wide.Approximate(wide.Max(row.Min.Abs(), row.Max.Abs()).Div(use.Abs()).Plus(1), 0))
			}
		})
		if scaling.Rows[i] = shrink(l.Use); row.HasMin {
			l.Low = wide.Approximate(row.Min.Sub(used), scaling.Rows[i])
		}
		if row.HasMax {
			l.High = wide.Approximate(row.Max.Sub(used), scaling.Rows[i])
		}
		if grouped[i] {
			t.Groups = append(t.Groups, l)
		} else {
			t.Links = append(t.Links, l)
		}
	}
	if scaling.Profit > mostBits || slices.Max(scaling.Rows) > mostBits || n == 0 || slices.Max(t.High) > 1<<52 {
		return nil, scaling, err
	}
	return t, scaling, err
}

// mostBits is well within the range of a float.
const mostBits = 512

// shrink divides numbers by the power of two that brings them within 1, and returns its exponent.
func shrink(numbers []float64) (exponent int) {
	var largest float64
	for _, x := range numbers {
		largest = max(largest, min(math.Abs(x), math.MaxFloat64))
	}
	_, exponent = math.Frexp(largest)
	for k, factor := 0, math.Ldexp(1, -exponent); k < len(numbers); k++ {
		numbers[k] *= factor
	}
	return exponent
}

// groups returns the rows that serve as [ip.Groups].
func (p *Prices) groups() map[int]bool {
	var counting []ip.Group
	for i := range p.rows {
		if len(p.rows[i].Items) > 0 && !p.rows[i].IsWeighted() {
			counting = append(counting, ip.Group{Row: i, Members: p.rows[i].Items})
		}
	}
	grouped := make(map[int]bool, len(counting))
	for _, g := range ip.Disjoint(counting, p.model.Items.Len()) {
		grouped[g.Row] = true
	}
	return grouped
}

// evaluate works out the bound and the reduced profits exactly. It fails if ever more of
// some item would gain.
func (p *Prices) evaluate() (ok bool, err error) {
	if p.Columns, err = meter.Make[wide.Int](p.meter, int64(p.model.Items.Len())); err != nil {
		return false, err
	}
	for i, y := range p.Rows {
		if row := &p.rows[i]; !y.IsZero() && err == nil {
			p.Value = p.Value.Add(y.Mul(ip.Row{Low: row.Min, High: row.Max}.PricedEnd(y)))
			err = p.each(i, func(_, j int, use wide.Int) { p.Columns[j] = p.Columns[j].Sub(y.Mul(use)) })
		}
	}
	ok = true
	err = cmp.Or(err, p.each(0, func(_, j int, weight wide.Int) {
		counts := p.model.Range(j)
		favoured := counts.Min
		switch p.Columns[j] = p.Columns[j].Add(p.gain(j).Mul(p.Scale)); {
		case p.Columns[j].Sign() <= 0:
		case counts.Limited:
			favoured = counts.Max
		case p.rows[0].HasMax && weight.Sign() > 0:
			favoured = p.rows[0].Max.Div(weight)
		default:
			ok = false
		}
		p.Value = p.Value.Add(p.Columns[j].Mul(favoured))
	}))
	return ok, err
}

// rank sorts the items of each side.
func (p *Prices) rank() (ok bool, err error) {
	n := p.model.Items.Len()
	if err := p.meter.Reserve(8 * int64(n)); err != nil {
		return false, err
	}
	sides := make([]uint8, n)
	for _, pick := range p.centre {
		if p.model.Range(pick.Item).Min.Less(pick.Count) {
			sides[pick.Item] = 1
		}
	}
	p.buckets = make([]bucket, n)
	err = p.each(0, func(_, j int, _ wide.Int) { p.buckets[j] = p.bucketOf(p.costOf(j, int(sides[j]))) })
	for side := 0; side < 2 && err == nil; side++ {
		p.sides[side], err = p.order(p.buckets, func(j int) bool { return int(sides[j]) == side })
	}
	return true, err
}

// costOf returns a cost that no solution is below if it changes the centre's count of an
// item. That is its reduced cost if the centre has it at the end that the prices favour.
func (p *Prices) costOf(j, side int) wide.Int {
	reduced := p.Columns[j]
	if side == 0 && reduced.Sign() < 0 {
		return reduced.Neg()
	}
	if counts := p.model.Range(j); side == 1 && reduced.Sign() > 0 && counts.Limited && (counts.Max.Sub(counts.Min) == wide.Of(1) || model.CountOf(p.centre, j).Cmp(counts.Max) == 0) {
		return reduced
	}
	return wide.Int{}
}

func (p *Prices) bucketOf(cost wide.Int) bucket {
	if cost.BitLen() < p.Scale.BitLen()-ip.TieBits {
		return 0
	}
	return bucketOf(wide.Approximate(cost, p.Scale.BitLen()))
}
