package cutting

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// An error of 10^-9 in a price is a whole bar once 10^9 are cut. So for large
// quantities the duals are refined to as many digits as those have, and the
// patterns that come close to the best are priced again with all of them.

// noiseBits is how many of the last bits of a refined price may be wrong.
const noiseBits = 24

// refinedDuals returns the program's duals or ray in units of 2^-scale, by
// iterative refinement: each round measures exactly how far the basic columns
// are from a reduced cost of 0, and corrects that in floating point.
func (m *master) refinedDuals(d duals, isRay bool, scale int) (prices, bars []wide.Int) {
	costs := make([]wide.Int, len(d.bars))
	for k, s := range m.r.stocks {
		if !isRay {
			costs[k] = wide.Of(s.Cost).Lsh(scale).Div(wide.Of(m.dearest))
		}
		bar := costs[k]
		if math.Abs(d.bars[k]-wide.Approximate(bar, scale)) > dualNoise {
			bar = fromFloat(d.bars[k], scale)
		}
		bars = append(bars, bar)
	}
	for _, y := range d.pieces {
		if y < dualNoise {
			y = 0
		}
		prices = append(prices, fromFloat(y, scale))
	}
	for unit := scale; unit > 0; unit -= bitsPerRound {
		correction := m.program.DualsFor(func(column int) float64 {
			pattern := m.columns[column].Pattern
			reduced := worth(pattern.Cuts, prices).Sub(bars[pattern.Stock])
			if isRay && math.Abs(wide.Approximate(reduced, scale)) > 1e-7 {
				return 0 // the one basic column that a ray may price
			}
			return wide.Approximate(reduced, unit)
		})
		for i := range prices {
			prices[i] = prices[i].Sub(fromFloat(correction[i], unit))
		}
		for k := range bars {
			bars[k] = bars[k].Add(fromFloat(correction[len(prices)+k], unit))
		}
	}
	for _, list := range [][]wide.Int{prices, bars} {
		for i := range list {
			list[i] = wide.Max(list[i], wide.Int{})
		}
	}
	return prices, bars
}

// An auditor finds what the free patterns are worth at prices of any size. The
// pricer's table holds their leading digits, rounded up.
type auditor struct {
	*pricer
	prices []wide.Int
	shift  int      // the table's unit, as a power of two
	top    wide.Int // the most that a pattern is known to be worth
	seen   map[position]wide.Int
	// densest is the item of the best price per length, from each one on.
	densest []item
}

type position struct {
	item int
	room int64
}

// audit returns for each stock a worth of at least bars[k] that no free pattern
// passes.
func (p *pricer) audit(prices, bars []wide.Int, shift int) (worths []wide.Int, err error) {
	for j := range p.items {
		p.items[j].price = prices[p.items[j].piece].Rsh(shift).Int64() + 1
	}
	if err := p.fill(p.meter); err != nil {
		return nil, err
	}
	defer p.meter.ReleaseTo(p.meter.Held())
	a := auditor{pricer: p, prices: prices, shift: shift, seen: map[position]wide.Int{}}
	a.densest = append(a.densest, p.items...)
	for j := len(p.items) - 2; j >= 0; j-- {
		if it, next := p.items[j], a.densest[j+1]; prices[it.piece].Times(next.length).Less(prices[next.piece].Times(it.length)) {
			a.densest[j] = next
		}
	}
	p.steps, p.stop = 0, math.MaxInt64
	for p.stock = range bars {
		clear(a.seen)
		if a.raise(bars[p.stock].Plus(1 << noiseBits)); !p.r.supply[p.stock].high.IsZero() {
			a.extend(0, p.r.stocks[p.stock].Length, 0, wide.Int{})
		}
		// A pattern passes through each item at most once, and may lose the noise there.
		worths = append(worths, a.top.Plus(int64(len(p.items))<<noiseBits))
	}
	return worths, p.err
}

func (a *auditor) raise(top wide.Int) { a.top, a.floor = top, top.Rsh(a.shift).Int64() }

// extend searches the patterns that go on with the items from one on. Ties are
// common, so it skips a position that it has reached before with as much worth,
// noise aside, and with cuts that were already free of every quota.
func (a *auditor) extend(from int, room, rough int64, worth wide.Int) {
	isFree := len(a.cuts) > 0 && a.r.isFree(a.stock, a.cuts)
	if isFree && a.top.Less(worth) {
		a.raise(worth)
	}
	for j := a.firstFit(from, room); j < len(a.items) && (len(a.cuts) == 0 || a.beats(j, room, a.floor-rough)); j++ {
		it := &a.items[j]
		if !a.mayGain(j, room, worth) {
			return
		}
		for count := min(it.limit, room/it.length); count > 0 && a.step(); count-- {
			room, rough := room-count*it.length, rough+count*it.price
			if !a.beats(j+1, room, a.floor-rough) {
				continue
			}
			worth := worth.Add(a.prices[it.piece].Times(count))
			a.cuts = append(a.cuts, Cut{it.piece, count})
			if a.isNew(position{j, room}, worth) {
				a.extend(j+1, room, rough, worth)
			}
			a.cuts = a.cuts[:len(a.cuts)-1]
		}
	}
}

func (a *auditor) isNew(at position, worth wide.Int) bool {
	before, ok := a.seen[at]
	if ok && worth.Less(before) {
		return false
	}
	if !ok && a.err == nil {
		a.err = a.meter.Reserve(int64(128 + worth.BitLen()/4))
	}
	if a.r.isFree(a.stock, a.cuts) {
		a.seen[at] = worth.Plus(1 << noiseBits)
	}
	return true
}

// mayGain is Dantzig's bound with every digit.
func (a *auditor) mayGain(from int, room int64, worth wide.Int) bool {
	best := a.densest[from]
	return a.top.Sub(worth).Times(best.length).Less(a.prices[best.piece].Times(room))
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
