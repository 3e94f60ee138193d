package ranking

import (
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/relax/dantzig"
)

const noBase = -1

// prices is a model with a Lagrangian relaxation. For any solution x,
//
//	rate.Weight·score(x − origin) = ceiling − Σ |reduced cost|·|x − origin| − |rate.Profit|·slack.
type prices struct {
	model    *model.Model
	capacity wide.Int

	// scored holds each item with its score for a profit: the profit, or a cost negated.
	scored *model.Items

	// rate is the score of a weight at the margin, and base the item that sets it.
	rate model.WideItem
	base int
	// origin has each item at the end of its range that the rate favours.
	origin []model.Pick
	full   []bool   // the items at their maximum there
	rest   wide.Int // the capacity less the weight of origin

	heaviest, richest wide.Int // the largest weight and size of a score
}

// price returns the prices for a list of k solutions.
func price(m *meter.Meter, md *model.Model, capacity wide.Int, optimum []model.Pick, k int) (*prices, error) {
	p := &prices{model: md, capacity: capacity, rest: capacity, base: noBase, rate: model.WideItem{Weight: wide.Of(1)}}
	for i := range md.Min.Len() {
		p.rest = p.rest.Sub(md.Items.At(i).Weight.Mul(md.Min.At(i)))
	}
	if err := p.setScores(m, k); err != nil {
		return nil, err
	}
	if err := p.findBase(m); err != nil {
		return nil, err
	}
	return p, p.setOrigin(m, optimum)
}

// setScores makes the score fold·profit − 1 to prefer the fewest pieces. That keeps
// the order of the k best. Two solutions differ by exchanges of at most 2·w_max + 1
// pieces, any set of which keeps a solution feasible. So if a solution of more
// profit scores less, it is over k exchanges away, and k on the way there score more.
func (p *prices) setScores(m *meter.Meter, k int) error {
	md := p.model
	var heaviest, lowest, highest int64
	for _, item := range md.Items.Small {
		heaviest, lowest, highest = max(heaviest, item.Weight), min(lowest, item.Profit), max(highest, item.Profit)
	}
	p.heaviest, p.richest = wide.Of(heaviest), wide.Max(wide.Of(highest), wide.Of(lowest).Neg())
	for _, item := range md.Items.Wide {
		p.heaviest, p.richest = wide.Max(p.heaviest, item.Weight), wide.Max(p.richest, item.Profit.Abs())
	}
	var fold wide.Int
	if md.Fewest {
		fold = p.heaviest.Times(2).Plus(1).Times(2 * int64(k+1))
		p.richest = p.richest.Mul(fold).Plus(1)
	}
	scored, err := md, m.Spend(md.Items.Len())
	if err == nil && (md.Fewest || md.Minimize) {
		scored, err = md.Changed(m, func(item model.WideItem) model.WideItem {
			if item.Profit = md.Gain(item.Profit); md.Fewest {
				item.Profit = item.Profit.Mul(fold).Plus(-1)
			}
			return item
		})
	}
	p.scored = &scored.Items
	return err
}

func (p *prices) score(picks []model.Pick) wide.Int {
	_, score := p.scored.Totals(picks)
	return score
}

// reduced returns how much an item scores above the rate, times rate.Weight.
func (p *prices) reduced(i int) wide.Int {
	if p.scored.Wide == nil {
		item := p.scored.Small[i]
		return wide.Product(item.Profit, p.rate.Weight.Int64()).Sub(wide.Product(p.rate.Profit.Int64(), item.Weight))
	}
	item := &p.scored.Wide[i]
	return item.Profit.Mul(p.rate.Weight).Sub(p.rate.Profit.Mul(item.Weight))
}

func (p *prices) ceiling() wide.Int { return p.rate.Profit.Mul(p.rest) }

// findBase sets the rate to that of the item at which the densest reach the
// capacity. No item without a maximum may score above it.
func (p *prices) findBase(m *meter.Meter) (err error) {
	md, stocked := p.model, 0
	problem := model.Problem{Items: p.scored, Max: &model.Counts{}, Sense: md.Sense, Capacity: wide.Max(p.rest, wide.Int{})}
	if problem.Max.Capped, err = meter.Make[int64](m, int64(md.Max.Len())); err != nil {
		return err
	}
	for i, most := range md.Max.Capped {
		if most != model.Unlimited && !md.Items.At(i).Weight.IsZero() {
			problem.Max.Set(i, p.spare(i))
			stocked++
		}
	}
	if r := (dantzig.Relaxation{}); stocked > 0 {
		if err = r.Solve(m, problem, wide.Int{}); err == nil && r.Start < r.End {
			p.setBase(int(r.Break.Row))
		}
	}
	for i := 0; i < md.Items.Len() && stocked < md.Items.Len() && err == nil; i++ {
		if md.Max.Len() > 0 && md.Max.Capped[i] != model.Unlimited {
			continue
		}
		if order := p.reduced(i).Sign(); order >= 0 || p.base == noBase {
			weight := md.Items.At(i).Weight
			if !weight.IsZero() && (order > 0 || p.base == noBase || md.Range(p.base).Limited || weight.Less(p.rate.Weight)) {
				p.setBase(i)
			}
		}
		err = m.Tick(i)
	}
	// An inequality whose rate would have the wrong sign does not bind.
	if sign := p.rate.Profit.Sign(); md.Sense == model.AtMost && sign < 0 || md.Sense == model.AtLeast && sign > 0 {
		p.setBase(noBase)
	}
	return err
}

func (p *prices) setBase(item int) {
	if p.base, p.rate = item, (model.WideItem{Weight: wide.Of(1)}); item != noBase {
		p.rate = p.scored.At(item)
	}
}

// spare returns the copies between the minimum of an item and its maximum.
func (p *prices) spare(i int) wide.Int {
	if p.model.Min.Len() == 0 {
		return p.model.Max.At(i)
	}
	return p.model.Max.At(i).Sub(p.model.Min.At(i))
}

// setOrigin takes whole the items that score above the rate. Those that score just
// as much, but for the base, are taken whole while they fit, the optimum's first.
func (p *prices) setOrigin(m *meter.Meter, optimum []model.Pick) (err error) {
	md := p.model
	if p.full, err = meter.Make[bool](m, int64(md.Items.Len())); err != nil {
		return err
	}
	var even, others []int
	taken := 0
	for i := range md.Max.Len() {
		if md.Max.Capped[i] == model.Unlimited {
			continue
		}
		if order := p.reduced(i).Sign(); order > 0 {
			p.full[i], taken, p.rest = true, taken+1, p.rest.Sub(md.Items.At(i).Weight.Mul(p.spare(i)))
		} else if order == 0 && p.base != noBase && i != p.base && md.Range(p.base).Limited {
			for len(optimum) > 0 && optimum[0].Item < i {
				optimum = optimum[1:]
			}
			if len(optimum) > 0 && optimum[0].Item == i {
				even = append(even, i)
			} else {
				others = append(others, i)
			}
		}
		if err := m.Tick(i); err != nil {
			return err
		}
	}
	for _, i := range append(even, others...) {
		if weight := md.Items.At(i).Weight.Mul(p.spare(i)); !p.rest.Less(weight) {
			p.full[i], taken, p.rest = true, taken+1, p.rest.Sub(weight)
		}
	}
	if p.origin, err = meter.Make[model.Pick](m, int64(max(taken, md.Min.Len()))); err != nil {
		return err
	}
	p.origin = p.origin[:0]
	for i := range max(md.Min.Len(), md.Max.Len()) {
		if p.full[i] && md.Max.Capped[i] != 0 {
			p.origin = append(p.origin, model.Pick{Item: i, Count: md.Max.At(i)})
		} else if md.Min.Len() > 0 && md.Min.Capped[i] != 0 {
			p.origin = append(p.origin, model.Pick{Item: i, Count: md.Min.At(i)})
		}
	}
	return nil
}
