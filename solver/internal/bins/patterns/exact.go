package patterns

import (
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
)

// An error of 10^-9 in a price is a whole bin once there are 10^9. So for large
// quantities the duals are refined to as many digits as those have, and the
// patterns that come close to the best are priced again with all of them.

// noiseBits is how many of the last bits of a refined price may be wrong.
const noiseBits = 24

// refinedDuals returns the program's duals or ray in units of 2^-scale, by
// iterative refinement: each round measures exactly how far the basic columns
// are from a reduced cost of 0, and corrects that in floating point.
func (m *master) refinedDuals(isRay bool, scale int) (prices, worths, dues []wide.Int) {
	y := make([]wide.Int, m.r.rows())
	for row, rough := range m.multipliers(isRay) {
		if math.Abs(rough) >= dualNoise {
			y[row] = fromFloat(rough/m.units[row], scale)
		}
	}
	reducedCost := func(pattern *Pattern) wide.Int {
		if isRay {
			return worth(m.r.entries(pattern), y)
		}
		return worth(m.r.entries(pattern), y).Add(wide.Of(m.r.costOf(pattern)).Lsh(scale).Div(wide.Of(m.dearest)))
	}
	for unit := scale; unit > 0; unit -= bitsPerRound {
		for row, correction := range m.program.DualsFor(func(column int) float64 {
			reduced := reducedCost(m.columns[column].Pattern)
			if isRay && math.Abs(wide.Approximate(reduced, scale)) > 1e-7 {
				return 0 // the one basic column that a ray may price
			}
			return wide.Approximate(reduced, unit)
		}) {
			y[row] = y[row].Sub(fromFloat(correction/m.units[row], unit))
		}
	}
	for i := range m.r.lengths {
		prices = append(prices, less(wide.Int{}, y[i]))
	}
	for k := range m.r.kinds {
		worths = append(worths, wide.Max(reducedCost(&Pattern{Kind: k}), wide.Int{}))
	}
	return prices, worths, y[len(prices):]
}

// audit returns for each kind a worth of at least its floor that no free pattern passes.
// The knapsack gets the prices' leading digits, rounded up, in units of 2^shift. With
// several sizes or rules it has no others, and so loses about 2^-auditBits of each worth.
func (p *pricer) audit(prices, floors []wide.Int, shift int, effort int64) (worths []wide.Int, err error) {
	for j := range p.items {
		p.items[j].price = prices[p.items[j].piece].Rsh(shift).Int64() + 1
	}
	p.list = p.list[:0]
	for kind, least := range floors {
		list, space, err := p.candidates(kind)
		if err != nil {
			return nil, err
		}
		floor := atMost(least.Rsh(shift), 1<<61)
		p.tolerance = floor>>auditBits + 1
		p.begin(floor+p.tolerance, effort)
		switch {
		case p.quotas.supply[kind].high.IsZero():
		case p.plain:
			least = p.exactWorth(list, prices, shift, least)
		default:
			p.extend(list, space, 0)
			least = wide.Of(p.floor + p.overlooked()).Lsh(shift)
		}
		if p.err != nil {
			return nil, p.err
		} else if p.effort <= 0 {
			least = wide.Of(p.most(list, space)).Lsh(shift)
		}
		worths = append(worths, least)
	}
	return worths, nil
}

// An auditor finds what the free patterns of a plain problem are worth, with every digit.
type auditor struct {
	*pricer
	list    []candidate
	densest []candidate // by those digits, from each candidate on
	prices  []wide.Int
	shift   int
	top     wide.Int // the most that a pattern is known to be worth
	seen    map[position]wide.Int
}

type position struct {
	next int
	room int64
}

func (p *pricer) exactWorth(list []candidate, prices []wide.Int, shift int, least wide.Int) wide.Int {
	defer p.meter.ReleaseTo(p.meter.Held())
	a := &auditor{pricer: p, list: list, densest: slices.Clone(list), prices: prices, shift: shift, seen: map[position]wide.Int{}}
	for j := len(list) - 2; j >= 0; j-- {
		if c, next := list[j], a.densest[j+1]; prices[c.piece].Times(next.weight).Less(prices[next.piece].Times(c.weight)) {
			a.densest[j] = next
		}
	}
	a.raise(least.Plus(1 << noiseBits))
	a.goOn(0, 0, wide.Int{})
	// A pattern passes through each candidate at most once, and may lose the noise there.
	return a.top.Plus(int64(len(a.list)) << noiseBits)
}

func (a *auditor) raise(top wide.Int) { a.top, a.floor = top, top.Rsh(a.shift).Int64() }

// goOn searches the patterns that go on with the candidates from one on. Ties are
// common, so it skips a position that it has reached before with as much worth,
// noise aside, and with lots that were already free of every quota.
func (a *auditor) goOn(from int, rough int64, worth wide.Int) {
	at := position{from, a.room[0]}
	before, known := a.seen[at]
	if rough+a.table.most(int32(from), a.room) <= a.floor || known && worth.Less(before) {
		return
	}
	if len(a.lots) > 0 && a.quotas.isFree(a.kind, bins.Tidy(a.lots)) {
		if a.top.Less(worth) {
			a.raise(worth)
		}
		if a.seen[at] = worth.Plus(1 << noiseBits); !known && a.err == nil {
			a.err = a.meter.Reserve(int64(128 + worth.BitLen()/4))
		}
	}
	for j := from; j < len(a.list) && rough+a.table.most(int32(j), a.room) > a.floor; j++ {
		c, best := &a.list[j], &a.densest[j]
		if !a.top.Sub(worth).Times(best.weight).Less(a.prices[best.piece].Times(at.room)) {
			return // by Dantzig's bound
		}
		for count := min(c.limit, at.room/c.weight); count > 0 && a.spend(16); count-- {
			a.add(int(c.piece), count)
			a.goOn(j+1, rough+count*c.price, worth.Add(a.prices[c.piece].Times(count)))
			a.undo()
		}
	}
}

// fromFloat returns about x·2^scale.
func fromFloat(x float64, scale int) wide.Int {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return wide.Int{}
	}
	fraction, exponent := math.Frexp(x)
	if exponent += scale; exponent <= 62 {
		return wide.Of(int64(math.Ldexp(fraction, exponent)))
	}
	return wide.Of(int64(math.Ldexp(fraction, 62))).Lsh(exponent - 62)
}
