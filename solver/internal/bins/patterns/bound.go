package patterns

import (
	"cmp"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A certificate is a dual solution in whole numbers: a price for each piece,
// and for each kind a worth that no free pattern's prices add up to more than.
// Any such numbers that are not negative give a true bound. If the order is worth
// 1,010 and no bin holds more than 100, it needs 11 bins, however the prices were found.
type certificate struct {
	prices, worths []wide.Int
	// dues are what a bin pays for each unit of a tally. They
	// may have either sign, and are 0 for the fleet.
	dues []wide.Int
	// A unit of price is worth about cost/price. A price of 0 makes that
	// infinite, which is Farkas's test of whether there is any plan at all.
	cost, price wide.Int
}

// never is a bound that only a problem with no plan can reach.
func (p *problem) never() wide.Int {
	total := wide.Of(1)
	for _, s := range p.kinds {
		total = total.Add(s.Max.Times(s.Cost))
	}
	for i, profit := range p.profits {
		total = total.Add(p.demands[i].Times(profit))
	}
	return total
}

// yield returns the most that a bin can hold, less its dues.
func (p *problem) yield(c *certificate, kind int) wide.Int {
	return c.worths[kind].Sub(worth(p.kinds[kind].draws, c.dues))
}

// net returns what a bin costs beyond its yield, times c.price.
func (p *problem) net(c *certificate, kind int) wide.Int {
	return c.price.Times(p.kinds[kind].Cost).Sub(p.yield(c, kind).Mul(c.cost))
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
// earn their prices, and each bin pays its net cost. It may lower the rate first.
func (r *residual) lagrangian(c *certificate) wide.Int {
	// Farley's scaling: a bin in endless supply must not pay for itself.
	for k, s := range r.kinds {
		if s.Cost > 0 && !r.supply[k].rationed && c.price.Sign() > 0 && r.net(c, k).Sign() < 0 {
			c.cost, c.price = wide.Of(s.Cost), r.yield(c, k)
		}
	}
	earned := r.earned(c.prices)
	for _, q := range r.quotas {
		if excess := worth(q.Lots, c.prices).Sub(c.worths[q.Kind]); excess.Sign() > 0 {
			earned = earned.Sub(excess.Mul(q.Bins))
		}
	}
	for t, due := range c.dues {
		earned = earned.Add(r.supply[t].least(due.Neg()))
	}
	total := earned.Mul(c.cost)
	for k := range r.kinds {
		total = total.Add(r.supply[k].least(r.net(c, k)))
	}
	for i, profit := range r.profits {
		// A piece that may be left out earns no more than that would cost.
		total = total.Add(span{high: wide.Min(r.spare[i], r.wanted[i])}.least(c.price.Times(profit).Sub(c.prices[i].Mul(c.cost))))
	}
	return total
}

// earned returns the price of all that is wanted.
func (r *residual) earned(prices []wide.Int) (sum wide.Int) {
	for i, price := range prices {
		sum = sum.Add(price.Mul(r.wanted[i]))
	}
	return sum
}

// least returns the least product of a rate and a number in the span.
func (s span) least(rate wide.Int) wide.Int {
	if rate.Sign() < 0 {
		return rate.Mul(s.high)
	}
	return rate.Mul(s.low)
}

// step returns the common divisor of the costs that are not settled yet.
func (r *residual) step() (step int64) {
	for k, s := range r.kinds {
		if !r.supply[k].isFixed() {
			step = wide.GCD64(step, s.Cost)
		}
	}
	for i := 0; i < len(r.profits) && step != 1; i++ {
		if !r.spare[i].IsZero() && !r.wanted[i].IsZero() {
			step = wide.GCD64(step, r.profits[i])
		}
	}
	return step
}

// roundUp returns the least total that the bins' costs can add up to, as far as
// their common divisor tells, when the bins still to be filled cost at least rest.
func (r *residual) roundUp(rest wide.Int) wide.Int {
	var least wide.Int
	for k, s := range r.kinds {
		least = least.Add(r.supply[k].low.Times(s.Cost))
	}
	if extra := rest.Sub(least); extra.Sign() > 0 {
		step := r.step()
		if step == 0 {
			return r.never()
		}
		least = least.Add(extra.CeilDiv(wide.Of(step)).Times(step))
	}
	return r.cost.Add(least)
}

// lengthBound prices each piece at its length, and needs no linear program. It is also
// Martello and Toth's L2: a piece shorter than some threshold is priced at 0, and one
// that leaves less room than that at the whole bin. So no pattern is worth more than its bin.
func (r *residual) lengthBound() wide.Int {
	dearest := slices.MaxFunc(r.kinds, func(a, b kind) int { return cmp.Compare(a.Cost, b.Cost) })
	threshold := r.bestThreshold()
	c := certificate{dues: make([]wide.Int, len(r.supply)), cost: wide.Of(dearest.Cost), price: wide.Of(dearest.Length)}
	for _, s := range r.kinds {
		c.worths = append(c.worths, wide.Of(s.Length))
	}
	for _, price := range r.lengths {
		if price < threshold {
			price = 0
		} else if threshold > 0 && price > dearest.Length-threshold {
			price = dearest.Length
		}
		c.prices = append(c.prices, wide.Of(price))
	}
	return r.bound(c)
}

// bestThreshold returns 0 if there are several kinds.
func (r *residual) bestThreshold() (best int64) {
	var gain, bestGain wide.Int // over pricing each piece at its length
	bin, long := r.kinds[0].Length, 0
	for short := len(r.lengths) - 1; len(r.kinds) == 1 && short >= 0 && 2*r.lengths[short] <= bin; short-- {
		for ; r.lengths[long] > bin-r.lengths[short]; long++ {
			gain = gain.Add(r.wanted[long].Times(bin - r.lengths[long]))
		}
		if bestGain.Less(gain) {
			best, bestGain = r.lengths[short], gain
		}
		gain = gain.Sub(r.wanted[short].Times(r.lengths[short]))
	}
	return best
}

func worth(lots []Lot, prices []wide.Int) (total wide.Int) {
	for _, lot := range lots {
		total = total.Add(prices[lot.Piece].Times(lot.Count))
	}
	return total
}
