package cutting

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A certificate is a dual solution in whole numbers: a price for each length,
// and for each stock a worth that no free pattern's prices add up to more than.
// Any such numbers that are not negative give a true bound.
type certificate struct {
	prices, worths []wide.Int
	// A unit of price is worth about cost/price. A price of 0 makes that
	// infinite, which is Farkas's test of whether there is any plan at all.
	cost, price wide.Int
}

// never is a bound that only a problem with no plan can reach.
func (p *problem) never() wide.Int {
	total := wide.Of(1)
	for _, s := range p.stocks {
		total = total.Add(s.Max.Times(s.Cost))
	}
	return total
}

// net returns what a bar costs beyond the most that it can hold, times c.price.
func (c *certificate) net(stock int, cost int64) wide.Int {
	return c.price.Times(cost).Sub(c.worths[stock].Mul(c.cost))
}

// bound returns a cost that no completion of the residual can beat.
func (r *residual) bound(c certificate) wide.Int {
	switch total := r.lagrangian(&c); {
	case c.price.Sign() > 0:
		return r.roundUp(total.CeilDiv(c.price))
	case total.Sign() > 0:
		return r.never()
	}
	return r.roundUp(wide.Int{})
}

// lagrangian returns a bound on the cost still to come, times c.price: the pieces
// earn their prices, and each bar pays its net cost. It may lower the rate first.
func (r *residual) lagrangian(c *certificate) wide.Int {
	// Farley's scaling: a bar in endless supply must not pay for itself.
	for k, s := range r.stocks {
		if s.Cost > 0 && !r.supply[k].rationed && c.price.Sign() > 0 && c.net(k, s.Cost).Sign() < 0 {
			c.cost, c.price = wide.Of(s.Cost), c.worths[k]
		}
	}
	var earned wide.Int
	for i, price := range c.prices {
		earned = earned.Add(price.Mul(r.wanted[i]))
	}
	for _, q := range r.quotas {
		if excess := worth(q.Cuts, c.prices).Sub(c.worths[q.Stock]); excess.Sign() > 0 {
			earned = earned.Sub(excess.Mul(q.Bars))
		}
	}
	total := earned.Mul(c.cost)
	for k, s := range r.stocks {
		net, bars := c.net(k, s.Cost), r.supply[k].low
		if net.Sign() < 0 {
			bars = r.supply[k].high
		}
		total = total.Add(net.Mul(bars))
	}
	return total
}

// roundUp returns the least total that the bars' costs can add up to, as far as
// their common divisor tells, when the bars still to be cut cost at least rest.
func (r *residual) roundUp(rest wide.Int) wide.Int {
	var least wide.Int
	var step int64
	for k, s := range r.stocks {
		least = least.Add(r.supply[k].low.Times(s.Cost))
		if !r.supply[k].isFixed() {
			step = wide.GCD64(step, s.Cost)
		}
	}
	if extra := rest.Sub(least); extra.Sign() > 0 {
		if step == 0 {
			return r.never()
		}
		least = least.Add(extra.CeilDiv(wide.Of(step)).Times(step))
	}
	return r.cost.Add(least)
}

// lengthBound prices each piece at its length, and needs no linear program. The
// rate is that of the dearest stock needed when the cheapest is used first.
func (r *residual) lengthBound() wide.Int {
	var c certificate
	var missing wide.Int
	for i, length := range r.lengths {
		c.prices, missing = append(c.prices, wide.Of(length)), missing.Add(r.wanted[i].Times(length))
	}
	for _, s := range r.stocks {
		c.worths = append(c.worths, wide.Of(s.Length))
	}
	c.cost = wide.Of(1)
	usable := slices.DeleteFunc(slices.Clone(r.stocks), func(s Stock) bool { return s.Max.IsZero() })
	slices.SortFunc(usable, func(a, b Stock) int { return wide.Product(a.Cost, b.Length).Cmp(wide.Product(b.Cost, a.Length)) })
	for _, s := range usable {
		if missing = missing.Sub(s.Max.Times(s.Length)); missing.Sign() <= 0 {
			c.cost, c.price = wide.Of(s.Cost), wide.Of(s.Length)
			break
		}
	}
	return r.bound(c)
}

// largePiecesBound is Martello and Toth's L2. For some threshold, a piece shorter
// than that is priced at 0, and one that leaves less room than that at the whole
// bar. Any other has its length, so no pattern is worth more than the bar.
func (r *residual) largePiecesBound() wide.Int {
	if len(r.stocks) > 1 {
		return wide.Int{}
	}
	bar := r.stocks[0].Length
	var gain, bestGain wide.Int // over pricing each piece at its length
	var best int64
	long := 0
	for short := len(r.lengths) - 1; short >= 0 && 2*r.lengths[short] <= bar; short-- {
		for ; r.lengths[long] > bar-r.lengths[short]; long++ {
			gain = gain.Add(r.wanted[long].Times(bar - r.lengths[long]))
		}
		if bestGain.Less(gain) {
			best, bestGain = r.lengths[short], gain
		}
		gain = gain.Sub(r.wanted[short].Times(r.lengths[short]))
	}
	c := certificate{worths: []wide.Int{wide.Of(bar)}, cost: wide.Of(r.stocks[0].Cost), price: wide.Of(bar)}
	for _, price := range r.lengths {
		if price < best {
			price = 0
		} else if price > bar-best {
			price = bar
		}
		c.prices = append(c.prices, wide.Of(price))
	}
	return r.bound(c)
}

func worth(cuts []Cut, prices []wide.Int) (total wide.Int) {
	for _, cut := range cuts {
		total = total.Add(prices[cut.Piece].Times(cut.Count))
	}
	return total
}
