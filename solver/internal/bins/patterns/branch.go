package patterns

import (
	"cmp"
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A branching is a list of decisions that between them keep an optimum. The
// first is the one that the program advises.
type branching []func(*residual)

// talliesIn adds up the tallies of a solution.
func talliesIn(r *residual, shares []share) (whole []wide.Int, fractions []float64) {
	whole, fractions = make([]wide.Int, len(r.supply)), make([]float64, len(r.supply))
	for _, s := range shares {
		if s.Kind != leftOut {
			for _, d := range r.kinds[s.Kind].draws {
				whole[d.Piece] = whole[d.Piece].Add(s.Bins.Times(d.Count))
				fractions[d.Piece] += float64(s.fraction * float64(d.Count))
			}
		}
	}
	return whole, fractions
}

// narrowing gives a tally each of some spans in turn.
func narrowing(tally int, spans ...span) (b branching) {
	for _, part := range spans {
		if !part.high.Less(part.low) {
			b = append(b, func(r *residual) { r.supply[tally] = part })
		}
	}
	return b
}

// branchOnTally rounds a tally after the fleet that is not whole, up or down.
func branchOnTally(r *residual, shares []share) branching {
	whole, fractions := talliesIn(r, shares)
	for t := len(r.kinds); t < len(r.supply); t++ {
		was, sum := r.supply[t], fractions[t]
		above := whole[t].Add(fromFloat(math.Ceil(sum), 0))
		if math.Abs(sum-math.Round(sum)) > tallyTolerance && was.low.Less(above) && !was.high.Less(above) && was.splits < maxTallySplits {
			return narrowing(t, span{above, was.high, was.splits + 1, was.rationed}, span{was.low, above.Plus(-1), was.splits + 1, true})
		}
	}
	return nil
}

// branchOnPiece settles how many copies of a piece are left out, if the program
// leaves out a fraction. It takes the piece with the most profit in doubt.
func branchOnPiece(r *residual, shares []share) branching {
	var best share
	var most float64
	for _, s := range shares {
		if doubt := min(s.fraction, 1-s.fraction) * float64(r.costOf(s.Pattern)); s.Kind == leftOut && doubt > most && s.Bins.Less(r.mostBins(s.Pattern)) {
			best, most = s, doubt
		}
	}
	if most == 0 {
		return nil
	}
	b := branchOnPattern(batchOf(best.Pattern, best.Bins.Plus(1)))
	if best.fraction < 0.5 {
		slices.Reverse(b)
	}
	return b
}

// branchOnKind settles how many bins of one kind are paid for, while more than one
// kind is unsettled. What remains then is as tight as a problem of one kind,
// since its cost moves by whole bins of the last.
func branchOnKind(r *residual, shares []share) branching {
	var open []int
	for k, cost := range r.costs {
		if cost > 0 && !r.supply[k].isFixed() {
			open = append(open, k)
		}
	}
	if len(open) == 0 || len(open) == 1 && r.profits == nil { // profits take the place of the last kind
		return nil
	}
	// Two kinds that can stand in for each other could be traded one bin at a time
	// for ever. So the kinds take turns.
	whole, fractions := talliesIn(r, shares)
	doubt := func(k int) float64 { return math.Abs(fractions[k] - math.Round(fractions[k])) }
	kind := slices.MinFunc(open, func(a, b int) int {
		return cmp.Or(r.supply[a].splits-r.supply[b].splits, cmp.Compare(doubt(b), doubt(a)))
	})
	was := r.supply[kind]
	n := wide.Min(wide.Max(whole[kind].Plus(int64(math.Round(fractions[kind]))), was.low), was.high)
	return narrowing(kind, span{n, n, 0, true}, span{was.low, n.Plus(-1), was.splits + 1, true}, span{n.Plus(1), was.high, was.splits + 1, was.rationed})
}

// branchOnPattern fills at least so many bins to a pattern, or fewer.
func branchOnPattern(b Batch) branching {
	return branching{
		func(r *residual) { r.take(b) },
		func(r *residual) { r.restrict(batchOf(b.Pattern, b.Bins.Plus(-1))) },
	}
}

// roundedUp returns a share, rounded up to whole bins. It favours a large fraction,
// which changes the program least, and a long piece, which has the fewest other
// places to go. It reports false if no share is of use.
func roundedUp(r *residual, shares []share) (best Batch, ok bool) {
	bestScore := -1.0
	for _, s := range shares {
		if len(s.Lots) == 0 || s.Kind == leftOut {
			continue
		}
		score := s.fraction * float64(r.lengths[s.Lots[0].Piece])
		if score <= bestScore {
			continue
		}
		if s.fraction > 0 {
			s.Bins = s.Bins.Plus(1)
		}
		if q := r.quotaOf(s.Pattern); q != nil {
			s.Bins = wide.Min(s.Bins, q.Bins)
		}
		if s.Bins = wide.Min(s.Bins, r.mostBins(s.Pattern)); s.Bins.Sign() > 0 {
			best, bestScore = s.Batch, score
		}
	}
	if bestScore < 0 {
		return best, false
	}
	return batchOf(r.filled(best.Pattern), best.Bins), true
}

// anyBatch returns one bin that the residual allows, without the program's
// advice. It reports false if there is none.
func anyBatch(r *residual, p *pricer) (Batch, bool, error) {
	for _, q := range r.quotas {
		if q.Bins.Sign() > 0 && r.mostBins(q.Pattern).Sign() > 0 {
			return batchOf(q.Pattern, wide.Of(1)), true, nil
		}
	}
	d := duals{pieces: slices.Repeat([]float64{1}, len(r.lengths)), bins: make([]float64, len(r.kinds))}
	p.load(r)
	found, _, err := p.price(d, p.scale(d), math.MaxInt64)
	if len(found) == 0 {
		return Batch{}, false, err
	}
	return batchOf(found[0], wide.Of(1)), true, err
}
