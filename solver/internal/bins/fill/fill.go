// Package fill loads given bins with the pieces of most profit.
//
// If all the bins are pooled into one, the problem is a knapsack, whose optimum is a
// bound. With several pieces to a bin, those of that optimum can nearly always be shared
// out among the bins, which proves it (Pisinger, "An exact algorithm for large multiple
// knapsack problems", 1999). Where they cannot, the pool loses the room that small bins
// must waste. Then the master of patterns takes the lead, and the knapsack's next best
// solutions are tried beside it.
package fill

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
	"github.com/ukpb/ukpb/solver/internal/bins/patterns"
	"github.com/ukpb/ukpb/solver/internal/bins/sharing"
	"github.com/ukpb/ukpb/solver/internal/pipeline"
	"github.com/ukpb/ukpb/solver/internal/question/ranking"
)

// A Search looks for the best plan. Its costs are the master's: those of the bins that
// are used, and the profits of the pieces that are left out.
type Search struct {
	*patterns.Search
	*bins.Rules
	meter *meter.Meter
	pool  *pool
	// optimum is that of the pool, once so much work has found it.
	optimum     []model.Pick
	optimumWork int64
	listed      int // how many of its best solutions to try
}

const (
	// A first turn has this work, and more for each piece.
	firstWork, pieceWork = 1 << 20, 1 << 10
	// The master does this many times the work of each of the other two methods.
	masterShare = 4
	// A turn lists one of the pool's solutions for each solutionWork that it has.
	solutionWork = 1 << 14
	// It gives up after so many that it can neither share out nor rule out.
	mostOpen = 8
	// lastWork is what a first plan may take once the time is up.
	lastWork = 1 << 21
)

// New prepares a search for a problem whose pieces are optional.
func New(m *meter.Meter, r *bins.Rules) *Search {
	s := &Search{Search: patterns.New(m, r), Rules: r, meter: m, pool: newPool(r), listed: 1}
	s.Offer(nil)
	return s
}

// Run searches until the best plan is proven. Its errors are the meter's.
func (s *Search) Run() error {
	method := func(turn func(work int64) error) portfolio.Method {
		return portfolio.Method{Optional: true, Turn: func(work int64) error {
			defer s.meter.ReleaseTo(s.meter.Held())
			if err := turn(work / masterShare); err != nil && !errors.Is(err, meter.ErrWork) {
				return err
			} else if s.gap().Sign() <= 0 {
				return portfolio.Solved
			}
			return nil
		}}
	}
	pace := portfolio.Pace{First: firstWork + pieceWork*int64(s.pool.Items.Len()), Percent: 200}
	best := method(s.shareBest)
	if err := best.Turn(pace.First); errors.Is(err, portfolio.Solved) {
		return nil
	} else if errors.Is(err, meter.ErrTime) { // a greedy plan, even in part, is better than none
		_ = s.meter.Overtime(func() error { return s.meter.WithinWork(lastWork, s.Begin) })
		return err
	} else if err != nil && !errors.Is(err, portfolio.Retire) && !errors.Is(err, meter.ErrMemory) {
		return err
	}
	if err := s.Begin(); err != nil {
		return err
	}
	return portfolio.Beside(s.meter, pace, s.Search.Run, best, method(s.shareLess))
}

func (s *Search) gap() wide.Int {
	cost, _ := s.Cost()
	return cost.Sub(s.Bound())
}

// solve returns the pool's optimum, or what so much work finds, with a fraction of its
// room in every size given up.
func (s *Search) solve(less, whole wide.Int, work int64) (best model.Answer, err error) {
	shrink := func(room wide.Int) wide.Int { return room.Sub(room.Mul(less).Div(whole)) }
	smaller := s.pool.Model
	smaller.Limits = slices.Clone(smaller.Limits)
	for d := range len(s.Kinds[0].Capacities) - 1 {
		smaller.Limits[d].Max = shrink(smaller.Limits[d].Max)
	}
	err = s.meter.WithinWork(work, func() (err error) {
		best, err = pipeline.SolveOnce(s.meter, &smaller, shrink(s.pool.capacity))
		return err
	})
	return best, err
}

// shareBest tries the best solutions of the pool in order. While it can rule them all
// out, it lists more, for as much work as the master has.
func (s *Search) shareBest(work int64) error {
	for end := s.meter.Work() + masterShare*work; s.gap().Sign() > 0 && s.meter.Work() < end; {
		ranked, err := s.rank(masterShare * work)
		if err != nil {
			return err
		}
		all, err := s.shareEach(ranked, work)
		if err != nil || s.gap().Sign() <= 0 {
			return err
		}
		switch lowered, err := s.pool.dropWaste(s.meter, work); {
		case err != nil:
			return err
		case lowered:
			s.optimum, s.listed = nil, 1
		case all:
			s.listed *= 4
		default:
			if len(s.pool.Limits) == 0 && !s.pool.byWeight { // otherwise the next best are no easier to share out
				s.listed = max(s.listed, int(work/solutionWork))
			}
			return nil
		}
	}
	return nil
}

// rank lists the best solutions of the pool. Even an unfinished solve raises the bound.
func (s *Search) rank(work int64) (ranked ranking.List, err error) {
	if start := s.meter.Work(); s.optimum == nil {
		best, err := s.solve(wide.Int{}, wide.Of(1), work)
		if best.Bounded {
			s.Raise(s.pool.worst.Sub(best.Bound))
		}
		if err != nil {
			return ranked, err
		}
		s.optimum, s.optimumWork = append([]model.Pick{}, best.Picks...), s.meter.Work()-start
	}
	err = s.meter.WithinWork(work, func() (err error) {
		ranked, err = ranking.Best(s.meter, &s.pool.Model, s.pool.capacity, s.optimum, s.optimumWork, s.listed)
		return err
	})
	return ranked, err
}

// shareEach reports whether it has ruled out a whole list. The first solution that it
// cannot rule out is a bound, and the first that it can share out is a plan.
func (s *Search) shareEach(ranked ranking.List, work int64) (all bool, err error) {
	var open int64
	for i := 0; i < ranked.Len() && open < mostOpen && err == nil; i++ {
		picks := ranked.At(i)
		_, profit := s.pool.Items.Totals(picks)
		cost := s.pool.worst.Sub(profit)
		if open == 0 {
			s.Raise(cost)
		}
		if best, _ := s.Cost(); !cost.Less(best) {
			return false, nil
		} else if all = !cost.Less(s.Bound()); !all { // the master has ruled it out
			continue
		}
		var impossible bool
		if impossible, err = s.share(picks, work/(1+open*open)); !impossible {
			open++
		}
	}
	return all && open == 0 && ranked.Len() == s.listed, err
}

// shareLess looks for plans alone. The less the pool may hold, the easier its optimum
// is to share out, so this gives up room for about half of the gap, while that succeeds.
func (s *Search) shareLess(work int64) error {
	for gap := s.pool.worst.Plus(1); s.gap().Less(gap) && s.gap().Sign() > 0; {
		gap = s.gap()
		best, err := s.solve(gap, s.pool.worst.Sub(s.Bound()).Times(2), work/4)
		if best.Found && (err == nil || errors.Is(err, meter.ErrWork)) {
			_, err = s.share(best.Picks, work)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// share offers the plan of a solution of the pool, if so much work finds one. It
// reports whether it has shown that there is none.
func (s *Search) share(picks []model.Pick, work int64) (impossible bool, err error) {
	defer s.meter.ReleaseTo(s.meter.Held())
	layout, err := s.pool.deal(s.meter, picks)
	if layout == nil || err != nil {
		return false, cmp.Or(err, portfolio.Retire)
	}
	fits, shared := sharing.Window{Low: -sharing.Far, High: 0, Spread: sharing.Far}, false
	err = s.meter.WithinWork(work/4, func() (err error) {
		shared, err = layout.Solve(fits)
		return err
	})
	if errors.Is(err, meter.ErrWork) {
		err = s.meter.WithinWork(work, func() error {
			if _, _, lawful := layout.Extremes(); lawful {
				if err := layout.Even(); err != nil {
					return err
				}
			}
			return layout.Mend(fits)
		})
		shared = err == nil
	}
	if shared {
		s.Offer(slices.DeleteFunc(layout.Plan(), func(b bins.Batch) bool { return len(b.Lots) == 0 || b.Kind == len(s.Kinds) }))
	} else if errors.Is(err, meter.ErrWork) {
		return false, nil
	}
	return !shared && err == nil, err
}
