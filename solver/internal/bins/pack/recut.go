package pack

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
)

// A recutter cuts the pieces of a few batches from the same bars again, in no more
// than so many patterns. It chooses the patterns in descending order of their bars.
type recutter struct {
	*choice
	wanted []bins.Lot // in a random order
	bars   []bins.Lot // of each kind
	slack  int64      // the bars' length, less the pieces'
	random *rand.Rand
	steps  int
	lots   []bins.Lot // a stack of the patterns under way
	found  []bins.Batch
}

const (
	// A set of n batches has 2^n times recutSteps, and is tried that much less often.
	mostRecut, recutSteps = 12, 1 << 7
	// The search gives up after so much work in vain, times the cube of the patterns.
	patienceWork = 1 << 16
)

// reducePatterns recuts random sets of batches in one pattern fewer, as Foerster and
// Wäscher's KOMBI does (2000), or in as many, which leads on to other sets. It ends
// when it has long gained nothing.
func (c *choice) reducePatterns() error {
	var distinct, longest wide.Int
	for _, k := range c.Kinds {
		longest = wide.Max(longest, wide.Of(k.Capacities[0]))
	}
	for i, piece := range c.Pieces {
		distinct = distinct.Plus(int64(piece.Quantity.Sign()) * c.length(i))
	}
	x, n := recutter{choice: c, random: rand.New(rand.NewPCG(1, 2))}, int64(min(len(c.plan), 1<<10))
	patience := min(n*n*n*patienceWork, preferWork)
	for end := c.meter.Work() + patience; c.meter.Work() < end && distinct.CeilDiv(longest).Less(wide.Of(int64(len(c.plan)))); {
		n := min(2+bits.TrailingZeros64(x.random.Uint64())+x.random.IntN(3), mostRecut, len(c.plan))
		for i := range n {
			j := i + x.random.IntN(len(c.plan)-i)
			c.plan[i], c.plan[j] = c.plan[j], c.plan[i]
		}
		if x.steps = recutSteps << n; x.pose(c.plan[:n]) && x.recut(n-min(x.random.IntN(n), 1), math.MaxInt64) {
			if len(x.found) < n {
				end = c.meter.Work() + patience
			}
			c.plan = slices.Replace(c.plan, 0, n, x.found...)
		}
		if err := cmp.Or(c.meter.Spend(2*(recutSteps<<n-x.steps)+200*n), meter.Afford[bins.Lot](c.meter, len(x.wanted))); err != nil {
			return err
		}
	}
	return nil
}

// pose reports false if the numbers are too large for machine words.
func (x *recutter) pose(batches []bins.Batch) bool {
	x.wanted, x.bars, x.slack, x.found = x.wanted[:0], x.bars[:0], 0, x.found[:0]
	for _, b := range batches {
		if b.Bins.Times(x.Kinds[b.Kind].Capacities[0]).BitLen() > 59 {
			return false
		}
		x.bars, x.slack = append(x.bars, bins.Lot{Piece: b.Kind, Count: b.Bins.Int64()}), x.slack+b.Bins.Int64()*x.room(b.Pattern)
		for _, lot := range b.Lots {
			x.wanted, x.steps = append(x.wanted, bins.Lot{Piece: lot.Piece, Count: lot.Count * b.Bins.Int64()}), x.steps-1
		}
	}
	x.wanted, x.bars = bins.Tidy(x.wanted), bins.Tidy(x.bars)
	x.random.Shuffle(len(x.wanted), func(i, j int) { x.wanted[i], x.wanted[j] = x.wanted[j], x.wanted[i] })
	return true
}

// recut cuts what is wanted in so many patterns, each of at most so many bars.
func (x *recutter) recut(patterns int, most int64) bool {
	var left, longest int64
	for _, kind := range x.bars {
		if left += kind.Count; kind.Count > 0 {
			longest = max(longest, x.Kinds[kind.Piece].Capacities[0])
		}
	}
	if !slices.ContainsFunc(x.wanted, func(lot bins.Lot) bool { return lot.Count > 0 }) {
		return true
	}
	for bars := min(most, left); bars*int64(patterns) >= left && bars > 0 && x.steps > 0; bars-- {
		// Each of so many bars can have at most the supply, and one bar of each pattern
		// must have at least the need between them.
		var supply, need int64
		for _, lot := range x.wanted {
			supply, need = supply+lot.Count/bars*x.length(lot.Piece), need+(lot.Count+bars-1)/bars*x.length(lot.Piece)
		}
		if x.steps -= len(x.wanted) / 2; need > int64(patterns)*longest {
			return false
		}
		for k := range x.bars {
			if kind := &x.bars[k]; kind.Count >= bars {
				kind.Count -= bars
				done := x.extend(&draft{kind.Piece, len(x.lots), patterns, bars}, 0, x.Kinds[kind.Piece].Capacities[0], supply, cmp.Or(x.MaxPieces, math.MaxInt64))
				if kind.Count += bars; done {
					return true
				}
			}
		}
	}
	return false
}

// A draft is a pattern under way. Its lots are on the stack, from start on.
type draft struct {
	kind, start, patterns int
	bars                  int64
}

// extend tries each count of the wanted pieces from one on, which can supply so much length.
func (x *recutter) extend(d *draft, from int, room, supply, knives int64) (done bool) {
	for ; from < len(x.wanted) && x.steps > 0 && max(room-supply, 0)*d.bars <= x.slack && !done; from++ {
		lot := &x.wanted[from]
		length, each := x.length(lot.Piece), lot.Count/d.bars
		supply, x.steps = supply-each*length, x.steps-1
		for count := min(each, room/length, knives); count > 0 && x.steps > 0 && !done; count-- {
			x.lots, lot.Count, x.steps = append(x.lots, bins.Lot{Piece: lot.Piece, Count: count}), lot.Count-count*d.bars, x.steps-1
			done = x.extend(d, from+1, room-count*length, supply, knives-count)
			x.lots, lot.Count = x.lots[:len(x.lots)-1], lot.Count+count*d.bars
		}
	}
	if done || len(x.lots) == d.start || room*d.bars > x.slack {
		return done
	}
	x.slack -= room * d.bars
	if done = x.recut(d.patterns-1, d.bars); done {
		lots := slices.SortedFunc(slices.Values(x.lots[d.start:]), func(a, b bins.Lot) int {
			return cmp.Or(cmp.Compare(x.length(b.Piece), x.length(a.Piece)), a.Piece-b.Piece)
		})
		x.found = append(x.found, bins.Batch{Pattern: &bins.Pattern{Kind: d.kind, Lots: lots}, Bins: wide.Of(d.bars)})
	}
	x.slack += room * d.bars
	return done
}
