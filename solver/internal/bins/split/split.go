// Package split shares pieces evenly among so many parts.
//
// Graham's rule deals the pieces, heaviest first, each to the lightest part. Swaps
// then even the parts out, and with many pieces in a part that meets the bound.
// Otherwise three methods take turns at one question: is there a plan within some
// target? Two are in package sharing: a search of a few parts at a time, and a search
// of all. The third asks the master of patterns to pack the pieces into bins of that size.
package split

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"

	"github.com/ukpb/ukpb/internal/binlimit"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
	"github.com/ukpb/ukpb/solver/internal/bins/patterns"
	"github.com/ukpb/ukpb/solver/internal/bins/sharing"
)

// A Search looks for the most even plan.
type Search struct {
	// Rules has one kind of bin, whose Max is the number of parts, and whose capacity
	// in weight is 0. The total of each size is within binlimit.Size.
	Rules     *bins.Rules
	MinPieces int64
	// Range measures a plan by its heaviest part less its lightest, and not by the heaviest.
	Range bool
	Meter *meter.Meter

	best   *sharing.Layout
	copies int64
	// Weights are multiples of the unit, and add up to the total.
	unit, total int64
	// The best heaviest part may be that of a plan of the master's that breaks MinPieces.
	objective, heaviest gap
	lightest            int64 // the most that the lightest part can weigh
}

// A gap holds the best value found, and a value that none is below. Both start
// or end one unit past the total if there is no plan.
type gap struct{ best, bound int64 }

// lastWork is what evening out may take once the time is up: some tens of milliseconds.
const lastWork = 1 << 21

// A first turn has this work, and more for each copy, since every attempt reads them all.
const firstWork, copyWork = 1 << 17, 1 << 8

// Cost returns the objective of the best plan, and whether there is one.
func (s *Search) Cost() (wide.Int, bool) {
	return wide.Of(s.objective.best), s.best != nil && s.objective.best <= s.total
}

// Bound returns an objective that no plan can beat.
func (s *Search) Bound() wide.Int { return wide.Of(min(s.objective.bound, s.objective.best)) }

// Plan returns a batch for each part, if there is a plan.
func (s *Search) Plan() (plan []bins.Batch, _ error) {
	if _, found := s.Cost(); found {
		plan = s.best.Plan()
	}
	return plan, nil
}

// Check is [bins.Rules.Check] for a split, and returns its objective.
func (s *Search) Check(plan []bins.Batch, bound wide.Int) (wide.Int, error) {
	_, err := s.partsOf(binlimit.Size).Check(plan, wide.Int{})
	lightest, heaviest, fewest := s.total, int64(0), s.MinPieces
	for _, part := range plan {
		var weight, pieces int64
		for _, lot := range part.Lots {
			weight, pieces = weight+lot.Count*s.Rules.Pieces[lot.Piece].Sizes[0], pieces+lot.Count
		}
		lightest, heaviest, fewest = min(lightest, weight), max(heaviest, weight), min(fewest, pieces)
	}
	objective := s.measure(lightest, heaviest)
	if fewest < s.MinPieces || objective != s.objective.best || objective < bound.Int64() {
		err = fmt.Errorf("%w: a part has %d pieces, and the objective is %d, not %d", bins.ErrFaulty, fewest, objective, s.objective.best)
	}
	return wide.Of(objective), err
}

// partsOf returns the problem of packing the pieces into the fewest parts of some weight.
func (s *Search) partsOf(weight int64) *bins.Rules {
	kind := s.Rules.Kinds[0]
	kind.Capacities, kind.Cost = append([]int64{weight}, kind.Capacities[1:]...), 1
	return s.Rules.WithKinds([]bins.Kind{kind})
}

// Run searches until the best plan is proven, or it is proven that there is none.
// Its errors are the meter's.
func (s *Search) Run() error {
	if err := s.begin(); err != nil || s.isClosed() {
		return err
	} else if s.parts() == 2 && s.best.CanPour(0, 1) {
		return s.halve()
	}
	return portfolio.Run(s.isClosed, portfolio.Pace{First: firstWork + copyWork*s.copies, Percent: 200},
		portfolio.Method{Turn: s.bisect(&s.objective, s.mend)},
		portfolio.Method{Turn: s.bisect(&s.objective, s.solve), Optional: true},
		portfolio.Method{Turn: s.bisect(&s.heaviest, s.pack), Optional: true})
}

func (s *Search) isClosed() bool { return s.objective.bound >= s.objective.best }

// begin finds the first plan, and the bounds that need no search.
func (s *Search) begin() error {
	var lots []bins.Lot
	for i, piece := range s.Rules.Pieces {
		if count := piece.Quantity.Int64(); count > 0 {
			lots, s.copies = append(lots, bins.Lot{Piece: i, Count: count}), s.copies+count
			s.unit, s.total = wide.GCD64(s.unit, piece.Sizes[0]), s.total+count*piece.Sizes[0]
		}
	}
	s.unit = max(s.unit, 1)
	s.objective.best, s.heaviest.best = s.total+s.unit, s.total+s.unit
	first, err := sharing.New(s.Meter, s.Rules, lots, make([]int, s.parts()), s.MinPieces)
	if err != nil {
		return err
	}
	s.heaviest.bound, s.lightest = first.Bounds()
	s.tighten()
	return s.offer(first)
}

// halve solves for two parts, of which the lighter is the subset nearest to half.
func (s *Search) halve() error {
	l := s.best.Clone()
	err := l.Pour(0, 1, s.total/2)
	if err = cmp.Or(err, s.offer(l)); err == nil {
		s.objective.bound = s.objective.best
	}
	return err
}

func (s *Search) parts() int64 { return s.Rules.Kinds[0].Max.Int64() }

// tighten draws the objective's bound from those on the two extreme parts.
func (s *Search) tighten() {
	s.heaviest.bound += wide.Mod64(-s.heaviest.bound, s.unit)
	if s.parts() > 1 { // the heaviest part leaves no more than this for each of the others
		s.lightest = min(s.lightest, max(s.total-s.heaviest.bound, 0)/(s.parts()-1))
	}
	s.lightest -= s.lightest % s.unit
	s.objective.bound = max(s.objective.bound, s.measure(s.lightest, s.heaviest.bound))
}

func (s *Search) measure(lightest, heaviest int64) int64 {
	if s.Range {
		return heaviest - lightest
	}
	return heaviest
}

// offer evens a layout out, and keeps it if it is no worse. One that breaks the rules
// is kept only to be mended, while there is no other.
func (s *Search) offer(l *sharing.Layout) error {
	_, found := s.Cost()
	if _, _, lawful := l.Extremes(); !lawful {
		if !found {
			s.best = l
		}
		return nil
	}
	err := l.Even()
	even := err == nil || s.Meter.Overtime(func() error { return s.Meter.WithinWork(lastWork, l.Even) }) == nil
	if least, most, _ := l.Extremes(); (even || !found) && s.measure(least, most) <= s.objective.best {
		s.best, s.objective.best, s.heaviest.best = l, s.measure(least, most), min(s.heaviest.best, most)
	}
	return err
}

// bisect makes a turn of a method that narrows a gap at a target, or runs out of work.
// The first target is the bound, which is most often the optimum. After a success the
// next is halfway, and after a failure it is nearer to the best.
func (s *Search) bisect(g *gap, attempt func(l *sharing.Layout, target int64) error) func(int64) error {
	return func(work int64) error {
		width := func() int64 { return (g.best - g.bound) / s.unit }
		work /= int64(1 + bits.Len64(uint64(width()))/3)
		for step := width(); step > 0 && !s.isClosed(); {
			if g.best > s.total { // any plan will do
				step = 1
			}
			before, mark, l := width(), s.Meter.Held(), s.best.Clone()
			err := s.Meter.WithinWork(work, func() error { return attempt(l, g.best-step*s.unit) })
			if s.Meter.ReleaseTo(mark); errors.Is(err, meter.ErrWork) {
				err = nil
			}
			if !l.Equal(s.best) {
				err = cmp.Or(err, s.offer(l))
			}
			if err != nil {
				return err
			}
			if width() < before {
				step = min(step, (width()+1)/2)
			} else {
				step = min(step-1, (step+7)/8)
			}
		}
		return nil
	}
}

func (s *Search) mend(l *sharing.Layout, target int64) error {
	w := sharing.Anything
	if least, most, lawful := l.Extremes(); lawful && s.Range {
		// The window closes in from both sides, each in proportion to its way to go.
		above, below := most-s.heaviest.bound, s.lightest-least
		w.High = most - wide.Product(most-least-target, above).CeilDiv(wide.Of(above+below)).Int64()
		w.High -= w.High % s.unit
		w.Low = w.High - target
	} else if lawful {
		w.High = target
	}
	return l.Mend(w)
}

func (s *Search) solve(l *sharing.Layout, target int64) error {
	w := sharing.Window{Low: 0, High: target, Spread: sharing.Far}
	if s.Range {
		w = sharing.Window{Low: s.heaviest.bound - target, High: s.lightest + target, Spread: target}
	}
	found, err := l.Solve(w)
	if !found && err == nil {
		if s.objective.bound = target + s.unit; !s.Range {
			s.heaviest.bound = s.objective.bound
		}
	}
	return err
}

func (s *Search) pack(l *sharing.Layout, target int64) error {
	master := patterns.New(s.Meter, s.partsOf(target))
	master.Below(wide.Of(s.parts() + 1))
	master.Raise(wide.Of(s.parts()))
	if err := master.Run(); err != nil {
		return err
	}
	if _, found := master.Cost(); !found {
		s.heaviest.bound = target + s.unit
		s.tighten()
		return nil
	}
	plan, err := master.Plan()
	if err != nil {
		return err
	}
	l.Follow(plan)
	_, s.heaviest.best, _ = l.Extremes()
	return l.Mend(sharing.Window{Low: 0, High: target, Spread: sharing.Far}) // for MinPieces
}
