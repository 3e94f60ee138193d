package patterns

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// An error of 10^-9 in a price is a whole bin once 10^9 are cut. So for large
// quantities the duals are refined to as many digits as those have, and the
// patterns that come close to the best are priced again with all of them.

// noiseBits is how many of the last bits of a refined price may be wrong.
const noiseBits = 24

// refinedDuals returns the program's duals or ray in units of 2^-scale, by
// iterative refinement: each round measures exactly how far the basic columns
// are from a reduced cost of 0, and corrects that in floating point.
func (m *master) refinedDuals(d duals, isRay bool, scale int) (prices, bins, dues []wide.Int) {
	refined := func(y float64) wide.Int {
		if math.Abs(y) < dualNoise {
			y = 0
		}
		return fromFloat(y, scale)
	}
	costOf := func(cost int64) wide.Int {
		if isRay {
			cost = 0
		}
		return wide.Of(cost).Lsh(scale).Div(wide.Of(m.dearest))
	}
	bins, dues = make([]wide.Int, len(d.bins)), make([]wide.Int, len(d.tallies))
	raiseDue := func(t int, by wide.Int) {
		dues[t] = dues[t].Add(by)
		for k, weight := range m.r.tallies[t].weights {
			bins[k] = bins[k].Add(by.Times(weight))
		}
	}
	for t, due := range d.tallies {
		raiseDue(t, refined(due*m.units[t]).Div(fromFloat(m.units[t], 0)))
	}
	for k, s := range m.r.kinds {
		bins[k] = bins[k].Add(costOf(s.Cost))
		bins[k] = bins[k].Add(refined(d.bins[k] - wide.Approximate(bins[k], scale)))
	}
	for _, y := range d.pieces {
		prices = append(prices, refined(y))
	}
	for unit := scale; unit > 0; unit -= bitsPerRound {
		correction := m.program.DualsFor(func(column int) float64 {
			pattern := m.columns[column].Pattern
			reduced := worth(pattern.Lots, prices)
			if pattern.Kind == leftOut {
				reduced = reduced.Sub(costOf(m.r.costOf(pattern)))
			} else {
				reduced = reduced.Sub(bins[pattern.Kind])
			}
			if isRay && math.Abs(wide.Approximate(reduced, scale)) > 1e-7 {
				return 0 // the one basic column that a ray may price
			}
			return wide.Approximate(reduced, unit)
		})
		for i := range prices {
			prices[i] = prices[i].Sub(fromFloat(correction[i], unit))
		}
		for k := range bins {
			bins[k] = bins[k].Add(fromFloat(correction[len(prices)+k], unit))
		}
		for t := range dues {
			raiseDue(t, fromFloat(correction[m.r.tallyRow(t)]/m.units[t], unit))
		}
	}
	for _, list := range [][]wide.Int{prices, bins} {
		for i := range list {
			list[i] = wide.Max(list[i], wide.Int{})
		}
	}
	return prices, bins, dues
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

// audit returns for each kind a worth of at least bins[k] that no free pattern
// passes.
func (p *pricer) audit(prices, bins []wide.Int, shift int) (worths []wide.Int, err error) {
	for j := range p.items {
		p.items[j].price = prices[p.items[j].piece].Rsh(shift).Int64() + 1
	}
	if !p.r.plain {
		return p.auditByRules(bins, shift)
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
	p.steps, p.stop, p.err = 0, math.MaxInt64, nil
	for p.kind = range bins {
		clear(a.seen)
		if a.raise(bins[p.kind].Plus(1 << noiseBits)); !p.r.supply[p.kind].high.IsZero() {
			a.extend(0, p.r.kinds[p.kind].Length, 0, wide.Int{})
		}
		// A pattern passes through each item at most once, and may lose the noise there.
		worths = append(worths, a.top.Plus(int64(len(p.items))<<noiseBits))
	}
	return worths, p.err
}

func (a *auditor) raise(top wide.Int) { a.top, a.floor = top, top.Rsh(a.shift).Int64() }

// extend searches the patterns that go on with the items from one on. Ties are
// common, so it skips a position that it has reached before with as much worth,
// noise aside, and with lots that were already free of every quota.
func (a *auditor) extend(from int, room, rough int64, worth wide.Int) {
	isFree := len(a.lots) > 0 && a.r.isFree(a.kind, a.lots)
	if isFree && a.top.Less(worth) {
		a.raise(worth)
	}
	for j := a.firstFit(from, room); j < len(a.items) && (len(a.lots) == 0 || a.beats(j, room, a.floor-rough)); j++ {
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
			a.lots = append(a.lots, Lot{Piece: it.piece, Count: count})
			if a.isNew(position{j, room}, worth) {
				a.extend(j+1, room, rough, worth)
			}
			a.lots = a.lots[:len(a.lots)-1]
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
	if a.r.isFree(a.kind, a.lots) {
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
