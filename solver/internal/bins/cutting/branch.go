package cutting

import (
	"cmp"
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A branching is a list of decisions that between them keep an optimum. The
// first is the one that the program advises.
type branching []func(*residual)

// branchOnStock settles how many bars of one stock are cut, while more than one
// stock is unsettled. What remains then is as tight as a problem of one stock,
// since its cost moves by whole bars of the last.
func branchOnStock(r *residual, shares []share) branching {
	bars, fractions := make([]wide.Int, len(r.stocks)), make([]float64, len(r.stocks))
	for _, s := range shares {
		bars[s.Stock], fractions[s.Stock] = bars[s.Stock].Add(s.Bars), fractions[s.Stock]+s.fraction
	}
	// The stock with most room to move is left for last.
	var open []int
	last, mostRoom := -1, wide.Of(-1)
	for k, supply := range r.supply {
		if supply.isFixed() {
			continue
		}
		nearest := math.Round(fractions[k])
		bars[k] = wide.Min(wide.Max(bars[k].Plus(int64(nearest)), supply.low), supply.high)
		open, fractions[k] = append(open, k), math.Abs(fractions[k]-nearest)
		if room := wide.Min(bars[k].Sub(supply.low), supply.high.Sub(bars[k])); mostRoom.Less(room) {
			last, mostRoom = k, room
		}
	}
	if len(open) < 2 {
		return nil
	}
	// Two stocks that can stand in for each other could be traded one bar at a time
	// for ever. So the stocks take turns.
	fractions[last] = -1
	stock := slices.MinFunc(open, func(a, b int) int {
		return cmp.Or(r.supply[a].splits-r.supply[b].splits, cmp.Compare(fractions[b], fractions[a]))
	})
	was, n := r.supply[stock], bars[stock]
	var b branching
	for _, part := range []span{{n, n, 0, true}, {was.low, n.Plus(-1), was.splits + 1, true}, {n.Plus(1), was.high, was.splits + 1, was.rationed}} {
		if !part.high.Less(part.low) {
			b = append(b, func(r *residual) { r.supply[stock] = part })
		}
	}
	return b
}

// branchOnPattern cuts at least so many bars to a pattern, or fewer.
func branchOnPattern(b Batch) branching {
	return branching{
		func(r *residual) { r.cut(b) },
		func(r *residual) { r.restrict(Batch{b.Pattern, b.Bars.Plus(-1)}) },
	}
}

// roundedUp returns a share, rounded up to whole bars. It favours a large fraction,
// which changes the program least, and a long piece, which has the fewest other
// places to go. It reports false if no share is of use.
func roundedUp(r *residual, shares []share) (best Batch, ok bool) {
	bestScore := -1.0
	for _, s := range shares {
		if len(s.Cuts) == 0 {
			continue
		}
		score := s.fraction * float64(r.lengths[s.Cuts[0].Piece])
		if score <= bestScore {
			continue
		}
		if s.fraction > 0 {
			s.Bars = s.Bars.Plus(1)
		}
		if q := r.quotaOf(s.Pattern); q != nil {
			s.Bars = wide.Min(s.Bars, q.Bars)
		}
		if s.Bars = wide.Min(s.Bars, r.mostBars(s.Pattern)); s.Bars.Sign() > 0 {
			best, bestScore = s.Batch, score
		}
	}
	if bestScore < 0 {
		return best, false
	}
	return Batch{r.filled(best.Pattern), best.Bars}, true
}

// anyBatch returns one bar that the residual allows, without the program's
// advice. It reports false if there is none, and so no plan.
func anyBatch(r *residual, p *pricer) (Batch, bool, error) {
	for _, q := range r.quotas {
		if q.Bars.Sign() > 0 && r.mostBars(q.Pattern).Sign() > 0 {
			return Batch{q.Pattern, wide.Of(1)}, true, nil
		}
	}
	d := duals{make([]float64, len(r.lengths)), make([]float64, len(r.stocks))}
	for i := range d.pieces {
		d.pieces[i] = 1
	}
	p.load(r)
	found, _, err := p.price(d, p.scale(d))
	if len(found) == 0 {
		return Batch{}, false, err
	}
	return Batch{found[0], wide.Of(1)}, true, err
}
