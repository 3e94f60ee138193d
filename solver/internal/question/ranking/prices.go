package ranking

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

const noBase = -1

// prices is a model with a Lagrangian relaxation. For any solution x,
//
//	rate.Weight·score(x − origin) ≤ ceiling − Σ |reduced cost|·|x − origin| − |rate.Profit|·slack,
//
// and the two sides are equal unless there is a toll.
type prices struct {
	model    *model.Model
	capacity wide.Int

	// scored holds each item with its score for a profit: the profit, or a cost
	// negated. tolled is the same, less any toll.
	scored, tolled *model.Items
	fold           wide.Int // see setScores
	// A toll is a charge on each piece, which is refunded for the most pieces that
	// fit. It tells items apart whose profits are about their weights plus a constant.
	toll, mostPieces wide.Int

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
	if md.Fewest {
		p.fold = p.heaviest.Times(2).Plus(1).Times(2 * int64(k+1))
		p.richest = p.richest.Mul(p.fold).Plus(1)
	}
	scored, err := md, m.Spend(md.Items.Len())
	if err == nil && (md.Fewest || md.Minimize) {
		scored, err = md.Changed(m, func(item model.WideItem) model.WideItem {
			if item.Profit = md.Gain(item.Profit); md.Fewest {
				item.Profit = item.Profit.Mul(p.fold).Plus(-1)
			}
			return item
		})
	}
	p.scored, p.tolled = &scored.Items, &scored.Items
	return err
}

func (p *prices) score(picks []model.Pick) wide.Int {
	_, score := p.scored.Totals(picks)
	return score
}

// reduced returns how much an item scores above the rate, times rate.Weight.
func (p *prices) reduced(i int) wide.Int {
	if p.tolled.Wide == nil {
		item := p.tolled.Small[i]
		return wide.Product(item.Profit, p.rate.Weight.Int64()).Sub(wide.Product(p.rate.Profit.Int64(), item.Weight))
	}
	item := &p.tolled.Wide[i]
	return item.Profit.Mul(p.rate.Weight).Sub(p.rate.Profit.Mul(item.Weight))
}

func (p *prices) ceiling() wide.Int {
	refund := p.toll.Mul(p.mostPieces.Sub(model.Pieces(p.origin)))
	return p.rate.Profit.Mul(p.rest).Add(refund.Mul(p.rate.Weight))
}

// findBase sets the rate to that of the item at which the densest reach the
// capacity. No item without a maximum may score above it.
func (p *prices) findBase(m *meter.Meter) (err error) {
	md, r := p.model, relaxation{meter: m, room: wide.Approximate(p.rest, 0)}
	if r.lots, err = meter.Make[lot](m, int64(md.Max.Len())); err != nil {
		return err
	}
	r.lots = r.lots[:0]
	for i := range md.Max.Len() {
		if item := p.scored.At(i); md.Max.Capped[i] != model.Unlimited && !item.Weight.IsZero() {
			r.lots = append(r.lots, lot{item: i, weight: wide.Approximate(item.Weight, 0), score: wide.Approximate(item.Profit, 0), copies: wide.Approximate(p.spare(i), 0)})
		}
	}
	base, pieces, err := r.fill(plainScore)
	if err == nil && base != noBase && len(r.lots) == md.Items.Len() && md.Sense != model.AtLeast {
		base, err = p.chargeToll(&r, base, pieces)
	}
	if err != nil {
		return err
	}
	p.setBase(base)
	for i := 0; i < md.Items.Len() && len(r.lots) < md.Items.Len() && err == nil; i++ {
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
		p.rate = p.tolled.At(item)
	}
}

// chargeToll sets a toll if the relaxation has more pieces than can fit, and
// returns the base.
func (p *prices) chargeToll(r *relaxation, base int, pieces float64) (int, error) {
	md := p.model
	last, most, err := r.fill(func(*lot) float64 { return 1 })
	if err != nil || last == noBase || pieces <= math.Floor(most) {
		return base, err
	}
	// To take the lighter items whole and spend the rest at this weight bounds the
	// pieces, whichever weight it is.
	weight, rest := md.Items.At(last).Weight, p.rest
	for i := range md.Items.Len() {
		p.mostPieces = p.mostPieces.Add(md.Range(i).Min)
		if lighter := md.Items.At(i).Weight; lighter.Less(weight) {
			p.mostPieces, rest = p.mostPieces.Add(p.spare(i)), rest.Sub(lighter.Mul(p.spare(i)))
		}
	}
	p.mostPieces = p.mostPieces.Add(rest.Div(weight))
	toll, base, err := r.toll(math.Floor(most))
	if p.toll = wide.Of(toll); err != nil || toll == 0 {
		return base, err
	}
	tolled, err := (&model.Model{Items: *p.scored}).Changed(r.meter, func(item model.WideItem) model.WideItem {
		return model.WideItem{Weight: item.Weight, Profit: item.Profit.Sub(p.toll)}
	})
	p.tolled, p.richest = &tolled.Items, p.richest.Add(p.toll)
	return base, err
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
