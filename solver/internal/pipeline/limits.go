package pipeline

import (
	"errors"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/verify"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/core"
	"github.com/ukpb/ukpb/solver/internal/pipeline/presolve"
)

// A limitsSolver is the pipeline of a model with limits. It first solves without
// them: if that answer keeps them all it is optimal, and came from a faster engine.
// A large model then goes to the engine a core at a time.
type limitsSolver struct {
	meter *meter.Meter
	model *model.Model
	// relaxed is nil if the model is unbounded without its limits.
	relaxed *Solver
	engine  multi.Engine
	// known is what this call has established outside the engine, and engaged tells
	// whether it has handed the whole model to that.
	known   model.Answer
	engaged bool
}

func newLimitsSolver(m *meter.Meter, md *model.Model) (*limitsSolver, error) {
	s := &limitsSolver{meter: m, model: md, engine: multi.Engine{Meter: m, Knapsack: SolveOnce}}
	without := *md
	without.Limits = nil
	relaxed, err := New(m, &without)
	if !errors.Is(err, presolve.ErrMalformed) {
		s.relaxed = relaxed
		return s, err
	}
	for i := range md.Items.Len() {
		if md.Items.At(i).Weight.Sign() < 0 {
			return nil, err
		}
	}
	return s, nil
}

// SolveOnce is [New] and [Solver.Solve], and keeps no memory.
func SolveOnce(m *meter.Meter, md *model.Model, capacity wide.Int) (model.Answer, error) {
	defer m.ReleaseTo(m.Held())
	s, err := New(m, md)
	if err != nil {
		return model.Answer{}, err
	}
	return s.Solve(capacity)
}

// BenchmarkJobs sets these.
const (
	// After this work the solve without limits must show a solution that keeps them, or give way.
	trialWork, trialWorkPerItem = 20000, 40
	// A model of so many items is solved by cores. The first takes so many from each side,
	// and each other so many times the last. One that can prove nothing gets a limited work.
	coreItems, firstCore, coreGrowth = 3000, 128, 4
	coreWorkPerItem                  = 4000
	// A greedy solution of so many items takes too long to wait until a limit is reached.
	manyItems = 1 << 16
)

func (s *limitsSolver) solve(capacity wide.Int, bounds []model.Bound) (a model.Answer, err error) {
	s.known, s.engaged = model.Answer{}, false
	many := s.model.Items.Len() >= manyItems
	if many && len(bounds) == 0 {
		err = s.greedy(capacity)
	}
	if err == nil || errors.Is(err, meter.ErrMemory) {
		err = s.search(capacity, bounds)
	}
	if !many && len(bounds) == 0 && (errors.Is(err, meter.ErrTime) || errors.Is(err, meter.ErrMemory)) {
		_ = s.meter.Overtime(func() error { return s.greedy(capacity) }) // the limit is the error to report
	}
	if a = s.progress(); !a.Found {
		return a, err
	}
	var fault error
	if a.Weight, fault = verify.Solution(s.model, capacity, bounds, a.Picks, a.Profit); fault != nil {
		return model.Answer{}, fault
	}
	return a, err
}

// search leaves the answer in known, or in the engine.
func (s *limitsSolver) search(capacity wide.Int, bounds []model.Bound) (err error) {
	solved := false
	if s.relaxed != nil {
		solved, err = s.withoutLimits(capacity, bounds)
	}
	if !solved && err == nil && len(bounds) == 0 && s.model.Items.Len() >= coreItems {
		solved, err = s.byCores(capacity)
	}
	if solved || err != nil {
		return err
	}
	s.engaged = true
	if err = s.engine.Solve(s.model, capacity, bounds); err == nil {
		s.known = model.Answer{}
	}
	return err
}

var errUnpromising = errors.New("the best solution so far breaks a limit")

func (s *limitsSolver) withoutLimits(capacity wide.Int, bounds []model.Bound) (solved bool, err error) {
	var a model.Answer
	keeps := func(picks []model.Pick) bool { return model.Broken(s.model.Limits, picks) < 0 }
	pace := portfolio.Pace{First: trialWork + trialWorkPerItem*int64(s.model.Items.Len()), Percent: 400}
	err = portfolio.Beside(s.meter, pace, func() (err error) {
		a, err = s.relaxed.Solve(capacity, bounds...)
		return err
	}, portfolio.Method{Turn: func(int64) error {
		if !s.relaxed.best.Found || !keeps(s.relaxed.call.Postsolve(s.relaxed.best.Solution())) {
			return errUnpromising
		}
		return nil
	}})
	kept := !a.Found || keeps(a.Picks)
	if a.Found = a.Found && kept; err == nil && kept {
		s.known = a
		return true, nil
	}
	if s.known = s.merged(a); errors.Is(err, errUnpromising) || errors.Is(err, meter.ErrMemory) {
		err = nil
	}
	return false, err
}

func (s *limitsSolver) greedy(capacity wide.Int) error {
	picks, found, err := core.Greedy(s.meter, s.model, capacity)
	_, profit := s.model.Items.Totals(picks)
	s.known = s.merged(model.Answer{Found: found, Picks: picks, Profit: profit, Method: "greedy"})
	return err
}

// byCores solves ever larger cores, until one holds every better solution. It gives up
// where that would be most of the model.
func (s *limitsSolver) byCores(capacity wide.Int) (solved bool, err error) {
	m, md := s.meter, s.model
	defer m.ReleaseTo(m.Held())
	prices, err := core.Price(m, md, capacity)
	if prices == nil {
		return false, err
	}
	var least *wide.Int // the gain of the best solution of a core
	for size, held := firstCore, m.Held(); 4*size < md.Items.Len(); size *= coreGrowth {
		c, err := prices.Core(size, least)
		if err != nil {
			return false, err
		}
		sure, solve := least != nil && c.Holds(*least, wide.Int{}), func() error { return s.engine.Solve(c.Model, c.Capacity, nil) }
		if sure {
			err = solve()
		} else {
			err = m.WithinWork(coreWorkPerItem*int64(c.Model.Items.Len()), solve)
		}
		a := s.engine.Answer()
		a.Profit, a.Bound = a.Profit.Add(c.Profit), md.Gain(wide.Max(md.Gain(a.Bound.Add(c.Profit)), c.Beyond()))
		if a.Found {
			a.Picks, least = c.Lift(a.Picks), new(md.Gain(a.Profit))
		}
		// A solution that only ties may have fewer pieces.
		if err == nil && a.Found && (c.Holds(*least, wide.Int{}) || !md.Fewest && c.Holds(least.Plus(1), wide.Int{})) {
			s.known = a
			s.known.Bound = a.Profit
			return true, nil
		} else if s.known = s.merged(a); err != nil && (sure || !errors.Is(err, meter.ErrWork)) {
			return false, err
		}
		m.ReleaseTo(held)
	}
	return false, nil
}

// merged returns the better solution and the tighter bound, of an answer and what is known.
func (s *limitsSolver) merged(a model.Answer) model.Answer {
	known, gain := s.known, s.model.Gain
	if known.Found && (!a.Found || gain(a.Profit).Less(gain(known.Profit))) {
		a.Found, a.Picks, a.Profit, a.Method = true, known.Picks, known.Profit, known.Method
	}
	if known.Bounded && (!a.Bounded || gain(known.Bound).Less(gain(a.Bound))) {
		a.Bounded, a.Bound = true, known.Bound
	}
	return a
}

func (s *limitsSolver) progress() model.Answer {
	if s.engaged {
		return s.merged(s.engine.Answer())
	}
	return s.known
}
