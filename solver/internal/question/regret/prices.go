package regret

import (
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/relax/dantzig"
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

// fill takes the price from Dantzig's break item, and sets the base counts to the break solution.
func (p *prices) fill() error {
	defer p.meter.ReleaseTo(p.meter.Held())
	gains, err := p.model.Changed(p.meter, func(item model.WideItem) model.WideItem {
		return model.WideItem{Weight: item.Weight, Profit: p.model.Gain(item.Profit)}
	})
	problem := model.Problem{Items: &gains.Items, Max: &model.Counts{}, Sense: p.model.Sense, Capacity: p.capacity}
	for i := 0; i < len(p.items) && err == nil; i++ {
		least, most := p.counts(i)
		weight := p.model.Items.At(i).Weight
		problem.Max.Append(most.Sub(least).Times(int64(weight.Sign())))
		p.items[i].base, problem.Capacity, err = least, wide.Max(problem.Capacity.Sub(weight.Mul(least)), wide.Int{}), p.meter.Spend(model.WideWork)
	}
	var r dantzig.Relaxation
	if err == nil {
		err = r.Solve(p.meter, problem, wide.Int{})
	}
	if err != nil {
		return err
	}
	for place, i := range r.Rows[:r.End] {
		copies := problem.Max.At(int(i))
		if place >= r.Start {
			copies = wide.Min(copies, r.Taken)
			r.Taken = r.Taken.Sub(copies)
		}
		p.items[i].base = p.items[i].base.Add(copies)
	}
	if sense := p.model.Sense; sense == model.Exactly || (r.Break.Profit.Sign() > 0) == (sense == model.AtMost) {
		p.price, p.scale = r.Break.Profit, r.Break.Weight
	}
	return nil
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
