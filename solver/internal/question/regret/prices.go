package regret

import (
	"cmp"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// prices value a unit of weight at price/scale. For any solution,
//
//	scale·gain = bound − Σ |reduced|·|count − base| − price·(capacity − weight),
//
// where a gain is a profit or a negated cost. No term is negative, since the price
// has the sign of the slack. Their sum is the solution's loss.
type prices struct {
	meter    *meter.Meter
	model    *model.Model
	capacity wide.Int

	price, scale, bound wide.Int
	items               []priced
	// The totals of the base counts.
	weight, gain wide.Int
}

type priced struct {
	reduced wide.Int // scale·gain − price·weight
	// base is the maximum if reduced is positive, and the minimum if it is negative.
	base wide.Int
}

// A ranked is an item with the key that it is sorted by.
type ranked[Key cmp.Ordered] struct {
	key  Key
	item int
}

// rank sorts the items that have a key.
func rank[Key cmp.Ordered](p *prices, key func(item int) (Key, bool)) ([]ranked[Key], error) {
	order, err := meter.Reuse[ranked[Key]](p.meter, nil, len(p.items))
	for i := 0; i < len(p.items) && err == nil; i++ {
		if k, ok := key(i); ok {
			order = append(order, ranked[Key]{k, i})
		}
		err = p.meter.Spend(model.WideWork)
	}
	if err != nil {
		return nil, err
	}
	return order, meter.Sort(p.meter, order, func(a, b ranked[Key]) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return cmp.Compare(model.Scramble(int64(a.item)), model.Scramble(int64(b.item))) // mixes the two sides
	})
}

func newPrices(m *meter.Meter, md *model.Model, capacity wide.Int) (p *prices, err error) {
	p = &prices{meter: m, model: md, capacity: capacity, scale: wide.Of(1)}
	if p.items, err = meter.Make[priced](m, int64(md.Items.Len())); err != nil {
		return nil, err
	}
	if err := p.fill(); err != nil {
		return nil, err
	}
	for i := range p.items {
		item, at := p.item(i), &p.items[i]
		if at.reduced = item.Profit.Mul(p.scale).Sub(item.Weight.Mul(p.price)); at.reduced.Sign() > 0 {
			_, at.base = p.counts(i)
		} else if at.reduced.Sign() < 0 {
			at.base = md.Range(i).Min
		}
		p.weight, p.gain = p.weight.Add(item.Weight.Mul(at.base)), p.gain.Add(item.Profit.Mul(at.base))
		if err := m.Spend(model.WideWork); err != nil {
			return nil, err
		}
	}
	p.bound = p.gain.Mul(p.scale).Add(p.price.Mul(capacity.Sub(p.weight)))
	return p, nil
}

// fill fills the capacity with the densest items, and takes the price from the
// first that does not fit. Floats serve, since any price gives a true bound.
func (p *prices) fill() error {
	defer p.meter.ReleaseTo(p.meter.Held())
	room := p.capacity
	order, err := rank(p, func(i int) (float64, bool) {
		item := p.item(i)
		p.items[i].base = p.model.Range(i).Min
		room = room.Sub(item.Weight.Mul(p.items[i].base))
		return -wide.Approximate(item.Profit, 0) / wide.Approximate(item.Weight, 0), !item.Weight.IsZero()
	})
	for k := 0; k < len(order) && err == nil; k++ {
		item := p.item(order[k].item)
		least, most := p.counts(order[k].item)
		copies := wide.Min(most.Sub(least), wide.Max(room.Div(item.Weight), wide.Int{}))
		if p.items[order[k].item].base = least.Add(copies); copies.Less(most.Sub(least)) {
			if sense := p.model.Sense; sense == model.Exactly || (item.Profit.Sign() > 0) == (sense == model.AtMost) {
				p.price, p.scale = item.Profit, item.Weight
			}
			break
		}
		room, err = room.Sub(item.Weight.Mul(copies)), p.meter.Spend(model.WideWork)
	}
	return err
}

// item returns an item with its gain for a profit.
func (p *prices) item(i int) model.WideItem {
	item := p.model.Items.At(i)
	item.Profit = p.model.Gain(item.Profit)
	return item
}

// counts returns the range of an item. No optimum needs more copies than reach the
// capacity by themselves.
func (p *prices) counts(i int) (least, most wide.Int) {
	r := p.model.Range(i)
	if !r.Limited {
		r.Max = r.Min.Add(p.capacity.Div(wide.Max(p.model.Items.At(i).Weight, wide.Of(1)))).Plus(1)
	}
	return r.Min, r.Max
}

// impossible reports whether it is plain that no solution has a piece of an item.
func (p *prices) impossible(i int) bool {
	_, most := p.counts(i)
	return most.IsZero() || p.model.Sense != model.AtLeast && p.capacity.Less(p.model.Items.At(i).Weight)
}
