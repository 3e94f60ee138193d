package unlimited

import (
	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/portfolio"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A problem is one capacity, seen through losses.
type problem struct {
	meter *meter.Meter
	items *model.Items
	sense model.Sense
	model.Survey
	out *portfolio.Incumbent

	capacity   wide.Int
	period     wide.Int // the base's weight
	baseProfit wide.Int
	target     wide.Int // the residue that the steps and the slack must add up to
	price      wide.Int // the loss of a unit of slack
	ideal      wide.Int // period·profit of a solution that loses nothing

	bound wide.Int // no solution loses less
	limit wide.Int // a solution must lose less than this to be of use
	guide guide
}

// pose sets up the problem, with the base alone as its first solution.
func (s *Solver) pose(found model.Survey, capacity wide.Int, out *portfolio.Incumbent) problem {
	base := s.items.At(found.Best)
	p := problem{
		meter: s.meter, items: s.items, sense: s.sense, Survey: found, out: out,
		capacity: capacity, period: base.Weight, baseProfit: base.Profit,
		price: base.Profit.Abs(), ideal: base.Profit.Mul(capacity),
	}
	p.target = p.step(capacity)
	if s.sense == model.Exactly {
		// More than m pieces of the greatest possible loss.
		p.price = found.Richest.Mul(found.Heaviest).Mul(p.period).Times(2).Plus(1)
		// Once the bound passes the worst profit, there is no solution.
		p.limit = wide.Min(p.price, p.ideal.Sub(model.LeastProfit(s.sparsest, capacity).Mul(p.period)).Plus(1))
	}
	*out = portfolio.Incumbent{Picks: out.Picks[:0], Method: methodScan}
	p.offer(nil)
	p.raise(wide.Int{})
	return p
}

// open reports whether a better solution may still exist.
func (p *problem) open() bool { return p.bound.Less(p.limit) }

func (p *problem) loss(item model.WideItem) wide.Int {
	return p.baseProfit.Mul(item.Weight).Sub(item.Profit.Mul(p.period))
}

// step returns how far a weight moves round the ring. Overshoot takes weight
// away, so a cover counts backwards to make slack a step forwards as well.
func (p *problem) step(weight wide.Int) wide.Int {
	if p.sense == model.AtLeast {
		weight = weight.Neg()
	}
	return weight.Mod(p.period)
}

// room returns the most that the pieces of a useful solution can weigh. A
// cover that overshoots by m loses more than the base alone.
func (p *problem) room() wide.Int {
	if p.sense == model.AtLeast {
		return p.capacity.Add(p.period).Plus(-1)
	}
	return p.capacity
}

// roomy reports whether the capacity is so large that weight cannot matter. A
// method builds a solution from at most three parts of fewer than m pieces.
func (p *problem) roomy() bool {
	return p.period.Mul(p.Heaviest).Times(4).Less(p.capacity)
}

// worthwhile reports whether an item can add to a solution. Where slack is
// allowed, it does as well as a type without profit.
func (p *problem) worthwhile(item model.WideItem) bool {
	return p.sense != model.AtMost || item.Profit.Sign() > 0
}

// offer fills the picks up with the base, and keeps the result if it is
// feasible and the best so far.
func (p *problem) offer(picks []model.Pick) {
	weight, profit := p.items.Totals(picks)
	copies, slack := p.capacity.Sub(weight).DivMod(p.period)
	switch {
	case p.sense == model.AtLeast && !slack.IsZero():
		copies = wide.Max(copies.Plus(1), wide.Int{})
	case copies.Sign() < 0, p.sense == model.Exactly && !slack.IsZero():
		return
	}
	profit = profit.Add(copies.Mul(p.baseProfit))
	if p.out.Found && !p.out.Profit.Less(profit) {
		return
	}
	p.out.Found, p.out.Profit = true, profit
	p.out.Picks = append(append(p.out.Picks[:0], picks...), model.Pick{Item: p.Best, Count: copies})
	// Profits are whole, so the next better solution loses m less.
	p.limit = p.ideal.Sub(profit.Plus(1).Mul(p.period)).Plus(1)
}

// raise records that no solution loses less than bound, or than the limit.
func (p *problem) raise(bound wide.Int) {
	p.bound = wide.Max(p.bound, wide.Min(bound, p.limit))
	p.out.Bounded, p.out.Bound = true, p.ideal.Sub(p.bound).Div(p.period)
}
