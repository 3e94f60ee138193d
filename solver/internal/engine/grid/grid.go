// Package grid solves problems whose weights are a whole unit in disguise: each
// is g·k + e, for a common step g, a whole number k of steps, and a small e.
//
// Minutes written as hours are such weights. To 15 digits, 10 minutes are
// 0.166666666666667, so g is a sixtieth and e is the rounding. So are prices that
// end in 99, where e is −0.01. They defeat the engines, whose bounds take the
// capacity to be within reach when only its last whole step is, and whose tables
// tell apart sums that differ in e alone.
//
// Call the total steps of a solution its level. The linear relaxation gives the
// few levels at which a solution can weigh just the capacity. Every solution below
// them is lighter, and every one above is heavier. So the problem splits in two:
//
//   - Beyond those levels, e plays no part. That is a knapsack in whole steps.
//   - Each level in doubt is a problem with two limits in small numbers: the
//     steps must add up to the level, and the e's to no more than is left.
//
// Six jobs of 10 minutes are at level 60, the only one in doubt for a capacity of
// one hour. They do not fit, since their e's add up to more than 0. Any jobs of 59
// minutes do.
//
// Every solution has a level, and each part is solved exactly in the true
// numbers, so the answer is exact whatever the k's are. Only the speed depends on
// finding good ones (finder.go). This is branching on a thin direction, as in
// Aardal and Lenstra, "Hard equality constrained integer knapsacks", 2004, and
// Krishnamoorthy and Pataki, "Column basis reduction and decomposable knapsack
// problems", 2009.
package grid

import (
	"errors"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// Name is what the method is called in an answer.
const Name = "grid"

// A Solver serves any number of problems on one list of items, and keeps their grid.
type Solver struct {
	Meter *meter.Meter
	// Solve answers the parts.
	Solve func(m *meter.Meter, md *model.Model, capacity wide.Int) (model.Answer, error)
	// Fold is what presolve multiplied the profits by to prefer the fewest pieces,
	// or 0. The parts get the profits without it, and fold their own smaller numbers.
	Fold wide.Int

	finder  *finder
	problem model.Problem
	engine  *portfolio.Incumbent
	search  *search
	methods [1]portfolio.Method // kept, since a join calls often
}

// Alongside runs an engine on a problem. If that lasts, it looks for a grid between
// the engine's steps, and whichever ends first leaves its answer in best.
func (s *Solver) Alongside(p model.Problem, best *portfolio.Incumbent, engine func() error) error {
	if s.problem, s.engine, s.search = p, best, nil; s.methods[0].Turn == nil {
		s.methods[0].Turn = s.turn
	}
	pace := portfolio.Pace{First: firstTurn + firstTurnPerItem*int64(p.Items.Len()), Percent: 300}
	err := portfolio.Beside(s.Meter, pace, engine, s.methods[:]...)
	if s.search == nil || err == nil && !s.search.solved {
		return err
	}
	if errors.Is(err, meter.ErrMemory) && s.search.doubtful <= mostLevels && s.finder.convincing() {
		err = s.finish()
	}
	found := &s.search.best
	if s.search.solved {
		best.Open(found.Profit.Plus(-1), found.Profit, Name)
		err = nil
	}
	if found.Found {
		offer(best, found.Profit, found.Picks)
	}
	return err
}

// finish goes on alone, when the engine has run out of memory.
func (s *Solver) finish() error {
	return portfolio.Run(func() bool { return s.search.solved }, portfolio.Pace{First: firstTurnAlone, Percent: 300},
		portfolio.Method{Turn: func(work int64) error {
			if err := s.search.run(work); !errors.Is(err, meter.ErrWork) {
				return err
			}
			return nil
		}})
}

func (s *Solver) turn(work int64) error {
	switch err := s.advance(work); {
	case errors.Is(err, meter.ErrWork) || errors.Is(err, meter.ErrMemory):
		return nil
	case err != nil:
		return err
	case s.search != nil && s.search.solved:
		return portfolio.Solved
	case s.finder.done():
		return portfolio.Retire
	}
	return nil
}

// advance looks for a closer grid, and solves on the closest so far.
func (s *Solver) advance(work int64) (err error) {
	if s.finder == nil {
		if s.finder, err = newFinder(s.Meter, s.problem.Items); err != nil {
			return err
		}
	}
	closer, err := s.finder.advance(work / finderParts)
	if closer {
		s.search = nil
	}
	if err != nil || s.finder.steps == nil {
		return err
	}
	if s.search == nil && (s.finder.convincing() || work/doubtfulParts > sortWork*int64(len(s.finder.steps))) {
		s.search, err = newSearch(s, s.finder.steps)
	}
	switch {
	case err != nil || s.search == nil || s.search.doubtful > mostLevels:
		return err
	case s.finder.convincing() && s.search.doubtful > relaxedLevels:
		return s.search.run(work)
	case s.finder.convincing():
		return s.search.run(work * convincingTurns)
	default:
		return s.search.run(work / doubtfulParts)
	}
}

// offer is [portfolio.Incumbent.Offer] for an incumbent that may not be open.
func offer(best *portfolio.Incumbent, profit wide.Int, picks []model.Pick) {
	if !best.Found {
		best.Profit = profit.Plus(-1)
	}
	best.Offer(profit, picks)
}
