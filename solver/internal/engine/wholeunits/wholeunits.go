// Package wholeunits solves problems whose weights are whole units in disguise. They
// lie near a grid: each is g·k + e, for a common step g, a whole number k of steps, and
// a small e.
//
// Prices that end in 99 are such weights, where g is 1 and e is −0.01. So are pounds
// made from kilos and prices net of tax, where e is the rounding. They defeat the
// engines, whose bounds take the capacity to be within reach when only its last whole
// step is, and whose tables tell apart sums that differ in e alone.
//
// Call the total steps of a solution its level. The linear relaxation gives the
// few levels at which a solution can weigh just the capacity. Every solution below
// them is lighter, and every one above is heavier. So the problem splits in two:
//
//   - Beyond those levels, e plays no part. That is a knapsack in whole steps.
//   - Each level in doubt is a problem with two limits in small numbers: the
//     steps must add up to the level, and the e's to no more than is left.
//
// With prices from 4.99 up and a budget of 99.90, only level 100 is in doubt, and it
// needs ten pieces or more. Any pieces at level 99 fit, and none at level 101.
//
// Every solution has a level, and each part is solved exactly in the true
// numbers, so the answer is exact whatever the k's are. Only the speed depends on
// finding good ones (finder.go). This is branching on a thin direction, as in
// Aardal and Lenstra, "Hard equality constrained integer knapsacks", 2004, and
// Krishnamoorthy and Pataki, "Column basis reduction and decomposable knapsack
// problems", 2009.
package wholeunits

import (
	"errors"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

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

// Beside runs an engine on a problem. If that lasts, it looks for a grid between
// the engine's steps, and whichever ends first leaves its answer in best.
func (s *Solver) Beside(p model.Problem, best *portfolio.Incumbent, engine func() error) error {
	if s.problem, s.engine, s.search = p, best, nil; s.methods[0].Turn == nil {
		s.methods[0].Turn = s.turn
	}
	pace := portfolio.Pace{First: firstTurn + firstTurnPerItem*int64(p.Items.Len()), Percent: turnGrowth}
	err := portfolio.Beside(s.Meter, pace, engine, s.methods[:]...)
	if s.search == nil || err == nil && !s.search.solved {
		return err
	}
	if errors.Is(err, meter.ErrMemory) && s.search.doubtful <= mostLevels {
		err = s.finish()
	}
	found := &s.search.best
	if s.search.solved {
		best.Open(found.Profit.Plus(-1), found.Profit, "whole units")
		err = nil
	}
	if found.Found {
		offer(best, found.Profit, found.Picks)
	}
	return err
}

// finish goes on alone, when the engine has run out of memory.
func (s *Solver) finish() error {
	return portfolio.Run(nil, portfolio.Pace{First: firstTurnAlone, Percent: turnGrowth}, portfolio.Method{Turn: s.search.turn})
}

func (s *Solver) turn(work int64) error {
	if err := s.advance(work); !errors.Is(err, meter.ErrMemory) {
		return err
	}
	return nil // the engine may hold less at the next turn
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
	if err == nil && s.search == nil && s.finder.convincing() {
		s.search, err = newSearch(s, s.finder.steps)
	}
	switch useless := s.search == nil || s.search.doubtful > mostLevels; {
	case err == nil && useless && s.finder.done():
		return portfolio.Retire
	case err != nil || useless:
		return err
	case s.search.doubtful <= fewLevels:
		work *= turnShare
	}
	return s.search.turn(work)
}

// offer is [portfolio.Incumbent.Offer] for an incumbent that may not be open.
func offer(best *portfolio.Incumbent, profit wide.Int, picks []model.Pick) {
	if !best.Found {
		best.Profit = profit.Plus(-1)
	}
	best.Offer(profit, picks)
}
