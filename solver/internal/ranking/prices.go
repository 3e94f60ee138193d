package ranking

import (
	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

const noBase = -1

// prices is a model with the solution of its linear relaxation. For any counts x,
//
//	rate.Weight·score(x − origin) = ceiling − Σ |reduced cost|·|x − origin| − |rate.Profit|·slack.
type prices struct {
	model    *model.Model
	capacity wide.Int

	// fold, unless 0, makes fewer pieces score more: see score.
	fold wide.Int
	// rate is the score of a weight at the margin, and base the item that sets it.
	rate model.WideItem
	base int
	// origin is the relaxation's solution, with the base at its minimum.
	origin []model.Pick
	full   []bool   // the items that origin takes to their maximum
	rest   wide.Int // the capacity less the weight of origin

	heaviest, richest wide.Int // the largest weight and size of a score
}

// price solves the linear relaxation, for a list of k solutions.
func price(m *meter.Meter, md *model.Model, capacity wide.Int, k int) (p *prices, err error) {
	n := md.Items.Len()
	p = &prices{model: md, capacity: capacity, rest: capacity, base: noBase, rate: model.WideItem{Weight: wide.Of(1)}}
	if p.full, err = meter.Make[bool](m, int64(n)); err != nil {
		return nil, err
	}
	for i := range n {
		item := md.Items.At(i)
		p.heaviest, p.richest = wide.Max(p.heaviest, item.Weight), wide.Max(p.richest, item.Profit.Abs())
		if md.Min.Len() > 0 {
			p.rest = p.rest.Sub(item.Weight.Mul(md.Min.At(i)))
		}
		if err := m.Tick(i); err != nil {
			return nil, err
		}
	}
	if md.Fewest {
		p.fold = p.heaviest.Times(2).Plus(1).Times(2 * int64(k+1))
		p.richest = p.richest.Mul(p.fold).Plus(1)
	}
	if err := p.findBase(m); err != nil {
		return nil, err
	}
	return p, p.setOrigin(m)
}

// item returns an item with its score for a profit: the profit, or a cost negated.
//
// To prefer the fewest pieces, a score is fold·profit − 1. That keeps the order
// of the k best. Two solutions differ by exchanges of at most 2·w_max + 1 pieces,
// any set of which keeps a solution feasible. So if a solution of more profit
// scores less, it is over k exchanges away, and k on the way there score more.
func (p *prices) item(i int) model.WideItem {
	item := p.model.Items.At(i)
	if item.Profit = p.model.Gain(item.Profit); p.model.Fewest {
		item.Profit = item.Profit.Mul(p.fold).Plus(-1)
	}
	return item
}

func (p *prices) score(picks []model.Pick) (sum wide.Int) {
	for _, pick := range picks {
		sum = sum.Add(p.item(pick.Item).Profit.Mul(pick.Count))
	}
	return sum
}

// reduced returns how much an item scores above the rate, times rate.Weight.
func (p *prices) reduced(item model.WideItem) wide.Int {
	return item.Profit.Mul(p.rate.Weight).Sub(p.rate.Profit.Mul(item.Weight))
}

func (p *prices) ceiling() wide.Int { return p.rate.Profit.Mul(p.rest) }

// findBase fills the capacity with the densest items, by quickselect. The base
// is the one that reaches it.
func (p *prices) findBase(m *meter.Meter) error {
	defer m.ReleaseTo(m.Held())
	md := p.model
	open, err := meter.Make[int](m, int64(md.Max.Len()))
	if err != nil {
		return err
	}
	open = open[:0]
	var endless model.WideItem // the lightest of the densest without a maximum
	for i := range md.Items.Len() {
		if item := p.item(i); item.Weight.IsZero() {
			continue
		} else if md.Max.Len() > 0 && md.Max.Capped[i] != model.Unlimited {
			open = append(open, i)
		} else if order := model.CompareDensity(item, endless); p.base == noBase || order > 0 || order == 0 && item.Weight.Less(endless.Weight) {
			p.base, endless = i, item
		}
		if err := m.Tick(i); err != nil {
			return err
		}
	}
	rest := p.rest
	for round := int64(0); len(open) > 0; round++ {
		pivot := open[model.Scramble(round)%uint64(len(open))]
		if round == 0 && p.base != noBase {
			pivot = p.base
		}
		denser, weight, err := p.split(m, open, pivot)
		switch stock := md.Range(pivot); {
		case err != nil:
			return err
		case denser > 0 && !weight.Less(rest) || !stock.Limited || !weight.Add(p.spare(pivot)).Less(rest):
			p.base, open = pivot, open[:denser]
			if weight.Less(rest) {
				p.fill(open)
				open = nil
			}
		default:
			p.fill(open[:denser+1])
			rest, open = rest.Sub(weight).Sub(p.spare(pivot)), open[denser+1:]
		}
	}
	return nil
}

// split moves the items that come before the pivot to the front, with the pivot
// after them, and returns their number and their spare weight.
func (p *prices) split(m *meter.Meter, open []int, pivot int) (denser int, weight wide.Int, err error) {
	mark, endless := p.item(pivot), !p.model.Range(pivot).Limited
	for at, i := range open {
		if order := model.CompareDensity(p.item(i), mark); order > 0 || order == 0 && i < pivot && !endless {
			open[at], open[denser] = open[denser], i
			denser, weight = denser+1, weight.Add(p.spare(i))
		}
		if err := m.Tick(at); err != nil {
			return 0, weight, err
		}
	}
	for at := denser; at < len(open); at++ {
		if open[at] == pivot {
			open[at], open[denser] = open[denser], pivot
		}
	}
	return denser, weight, nil
}

// spare returns the weight between an item's minimum and its maximum.
func (p *prices) spare(i int) wide.Int {
	counts := p.model.Range(i)
	return p.model.Items.At(i).Weight.Mul(counts.Max.Sub(counts.Min))
}

func (p *prices) fill(items []int) {
	for _, i := range items {
		p.full[i] = true
	}
}

// setOrigin sets the rate, and puts each item at the end of its range that the
// rate favours.
func (p *prices) setOrigin(m *meter.Meter) (err error) {
	md := p.model
	if p.base != noBase {
		// An inequality whose rate would have the wrong sign does not bind.
		item := p.item(p.base)
		if sign := item.Profit.Sign(); md.Sense == model.AtMost && sign < 0 || md.Sense == model.AtLeast && sign > 0 {
			p.base = noBase
		} else {
			p.rate = item
		}
	}
	for i := range max(md.Min.Len(), md.Max.Len()) {
		item, counts := p.item(i), md.Range(i)
		if p.base == noBase || item.Weight.IsZero() {
			p.full[i] = item.Profit.Sign() > 0
		}
		count := counts.Min
		if p.full[i] {
			count, p.rest = counts.Max, p.rest.Sub(p.spare(i))
		}
		if !count.IsZero() {
			if p.origin, err = meter.Grow(m, p.origin, 1); err != nil {
				return err
			}
			p.origin = append(p.origin, model.Pick{Item: i, Count: count})
		}
		if err := m.Tick(i); err != nil {
			return err
		}
	}
	return nil
}
