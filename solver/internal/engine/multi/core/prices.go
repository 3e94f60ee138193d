package core

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/relax"
)

// Prices are the Lagrangian of a model at one capacity, in gains, around a centre.
type Prices struct {
	ip.Lagrangian // without its Columns
	source
	centre []model.Pick
	above  model.Counts // the centre less the minimums, for every item
	// sides holds the items that the centre leaves at their minimums, and the others,
	// each in the order of the buckets of what it costs to change them.
	sides   [2][]int32
	buckets []bucket
}

const (
	// The decomposition takes too many rounds for more limits than this, groups aside.
	mostLinks = 12
	// Floats cannot count further than this many bits.
	mostCountBits = 52
)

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
	columns, err := ip.NewSource(m, md, capacity)
	if err != nil || md.Rules != nil {
		return nil, err
	}
	p := &Prices{source: source{columns, m}, centre: centre}
	for _, step := range [...]func() (bool, error){p.propose, p.evaluate} {
		if ok, err := step(); !ok || err != nil {
			return nil, err
		}
	}
	return p, nil
}

// IsLoose reports whether a limit is a ceiling on pieces that has no price.
func (p *Prices) IsLoose(limit int) bool {
	l := &p.Model.Limits[limit]
	return !l.HasMin && !l.IsWeighted() && p.Rows[1+limit].IsZero()
}

// PieceCost returns what a piece of an item costs at least.
func (p *Prices) PieceCost(item int) wide.Int {
	return wide.Max(p.Reduced(p.Source.Column(item)).Neg(), wide.Int{})
}

// propose sets the prices, and the centre if there is none, from floats.
func (p *Prices) propose() (ok bool, err error) {
	defer p.meter.ReleaseTo(p.meter.Held())
	t, err := p.table()
	if t == nil || err != nil {
		return false, err
	}
	mix, err := t.Decompose(p.meter)
	if mix == nil || mix.Counts == nil || err != nil {
		return false, err
	}
	for i, y := range mix.Multipliers {
		if y > 0 && !p.Limits[i].HasMax || y < 0 && !p.Limits[i].HasMin {
			mix.Multipliers[i] = 0
		} else if !p.Limits[0].HasMax { // a count with no maximum must not gain by a rounding error
			mix.Multipliers[i] *= 1 - 1e-11
		}
	}
	t.Round(nil, mix.Multipliers, false, &p.Prices)
	if p.above.Capped = mix.Point; p.centre == nil {
		p.centre, err = p.picks(&p.above)
		return true, err
	}
	clear(p.above.Capped)
	for _, pick := range p.centre {
		p.above.Set(pick.Item, pick.Count.Sub(p.Model.Range(pick.Item).Min))
	}
	return true, nil
}

// table returns the relaxation with the minimums taken, or nil if it would not serve.
func (p *Prices) table() (*relax.Table, error) {
	var counting []ip.Group
	for i, l := range p.Limits {
		if len(l.Items) > 0 && !l.IsWeighted() {
			counting = append(counting, ip.Group{Row: i, Members: l.Items})
		}
	}
	groups := ip.Gather(ip.Disjoint(counting, p.Len()), len(p.Limits), p.Len())
	if len(p.Limits)-len(groups.List) > mostLinks || p.Len() == 0 {
		return nil, nil
	}
	shape, err := ip.Survey(p.meter, p.source, len(p.Limits))
	if err != nil || shape.CountBits > mostCountBits {
		return nil, err
	}
	used, err := p.minimums()
	if err != nil {
		return nil, err
	}
	rows := make([]ip.Row, len(p.Limits))
	for i, l := range p.Limits {
		rows[i] = ip.Row{Low: l.Min, High: l.Max}.After(used[i])
	}
	t, err := relax.NewTable(p.meter, p.source, shape, rows, groups)
	for i := 0; i < len(rows) && err == nil; i++ {
		if !p.Limits[i].HasMin {
			t.Low[i] = math.Inf(-1)
		}
		if !p.Limits[i].HasMax {
			t.High[i] = math.Inf(1)
		}
	}
	return t, err
}

// evaluate works out the bound exactly, and sorts the items of each side. It fails if ever
// more of some item would gain.
func (p *Prices) evaluate() (ok bool, err error) {
	if err := p.meter.Reserve(16 * int64(p.Len())); err != nil {
		return false, err
	}
	for i, y := range p.Rows {
		p.Value = p.Value.Add(y.Mul(ip.Row{Low: p.Limits[i].Min, High: p.Limits[i].Max}.PricedEnd(y)))
	}
	ok, p.buckets = true, make([]bucket, p.Len())
	atMinimum := p.Len()
	err = ip.Each(p.meter, p.source, func(j int, column *ip.Column) {
		counts, reduced := p.Model.Range(j), p.Reduced(column)
		if reduced.Sign() > 0 { // only a maximum or the capacity makes its High a true bound
			ok = ok && (counts.Limited || p.Limits[0].HasMax && column.In(0).Sign() > 0)
			p.Value = p.Value.Add(reduced.Mul(column.High))
		}
		p.Value, p.buckets[j] = p.Value.Add(reduced.Mul(counts.Min)), p.bucketOf(column.LeastCost(reduced, p.above.At(j)))
		if p.above.Capped[j] > 0 {
			p.buckets[j], atMinimum = p.buckets[j]+buckets, atMinimum-1
		}
	})
	if !ok || err != nil {
		return false, err
	}
	items, err := order(p.meter, p.buckets)
	p.sides = [2][]int32{items[:atMinimum], items[atMinimum:]}
	return true, err
}

func (p *Prices) bucketOf(cost wide.Int) bucket {
	if cost.BitLen() < p.Scale.BitLen()-ip.TieBits {
		return 0
	}
	return bucketOf(wide.Approximate(cost, p.Scale.BitLen()))
}
