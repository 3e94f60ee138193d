package meet

import (
	"cmp"
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// rankSources breaks the ties between sources of one cost. Where many cost
// nothing, a pass can deal only the first few, and the sums of those had better
// lie around the rows' ends. So each next one is that which brings the mean of the
// sums nearest to them.
func (o *origin) rankSources(rows []bool) {
	var free [2][]*source // those that hold no piece, and those that do
	for i := range o.sources {
		s := &o.sources[i]
		if s.rank = model.Scramble(int64(s.index)+1) | balancedTies; !s.least.IsZero() {
			continue
		}
		if s.isGroup && o.activities[o.groups.List[s.index].Row].IsZero() || !s.isGroup && o.vertex.Point[s.index].IsZero() {
			free[0] = append(free[0], s)
		} else {
			free[1] = append(free[1], s)
		}
	}
	if len(free[0])+len(free[1]) < firstSources {
		return
	}
	var ties []tie
	for _, sources := range free {
		slices.SortFunc(sources, func(a, b *source) int { return cmp.Compare(a.rank, b.rank) })
		for _, s := range sources[:min(len(sources), balanceChoice)] {
			ties = append(ties, tie{s, o.meanMove(s, rows)})
		}
	}
	var drift []float64
	for i, row := range o.program.Rows {
		if price := o.vertex.Rows[i]; rows[i] && (!price.IsZero() || !row.Holds(o.activities[i])) {
			drift = append(drift, wide.Approximate(o.activities[i].Sub(row.PricedEnd(price)), o.entryBits[i]))
		} else if rows[i] {
			drift = append(drift, 0)
		}
	}
	for rank := range min(len(ties), balancedTies) {
		best, least := rank, math.Inf(1)
		for k := rank; k < len(ties); k++ {
			// A long move counts for less than it drifts, because it also spreads the sums.
			var growth float64
			for i, mean := range ties[k].mean {
				growth += float64(mean * (drift[i] + drift[i] + float64(mean/4)))
			}
			if growth < least {
				best, least = k, growth
			}
		}
		ties[rank], ties[best] = ties[best], ties[rank]
		ties[rank].rank = uint64(rank)
		for i, mean := range ties[rank].mean {
			drift[i] += mean
		}
	}
}

type tie struct {
	*source
	mean []float64
}

// meanMove returns what a source's moves add to some rows, on average.
func (o *origin) meanMove(s *source, rows []bool) (mean []float64) {
	few := func(j, direction int) float64 { return float64(min(o.room(j, direction).Int64(), bundleSteps)) }
	sums := map[int]float64{}
	add := func(j int, steps float64) {
		for _, e := range o.program.Columns[j].Entries {
			sums[e.Row] += float64(steps * wide.Approximate(e.Value, o.entryBits[e.Row]))
		}
	}
	if s.isGroup {
		g := o.groups.List[s.index]
		for _, j := range g.Members {
			add(j, float64(min(o.program.Rows[g.Row].High.Int64(), bundleSteps))/float64(len(g.Members))-few(j, -1))
		}
	} else {
		add(s.index, (few(s.index, 1)-few(s.index, -1))/2)
	}
	for i, kept := range rows {
		if kept {
			mean = append(mean, sums[i])
		}
	}
	return mean
}
