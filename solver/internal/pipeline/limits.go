package pipeline

import (
	"cmp"
	"errors"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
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

// BenchmarkJobs sets these.
const (
	// After this work the solve without limits must show a solution that keeps them, or give way.
	trialWork, trialWorkPerItem = 20000, 40
	// A model of so many items is solved by cores. The first takes so many from each side.
	// One that may prove nothing gets a limited work.
	coreItems, firstCore, coreWorkPerItem = 3000, 128, 4000
	// A greedy solution of so many items takes too long to wait until a limit is reached.
	manyItems = 1 << 16
)

func (s *limitsSolver) solve(capacity wide.Int, bounds []model.Bound) (err error) {
	s.known, s.engaged = model.Answer{}, false
	solved, plain := false, len(bounds) == 0
	if s.relaxed != nil {
		solved, err = s.withoutLimits(capacity, bounds)
	}
	if !solved && plain && s.model.Items.Len() >= manyItems {
		if stopped := s.greedy(capacity); !errors.Is(stopped, meter.ErrMemory) {
			err = cmp.Or(err, stopped)
		}
	}
	if !solved && err == nil && plain && s.model.Items.Len() >= coreItems {
		solved, err = s.byCores(capacity)
	}
	if s.engaged = !solved && err == nil; s.engaged {
		if err = s.engine.Solve(s.model, capacity, bounds); err == nil {
			s.known = model.Answer{}
		}
	}
	if plain && s.model.Items.Len() < manyItems && (errors.Is(err, meter.ErrTime) || errors.Is(err, meter.ErrMemory)) {
		_ = s.meter.Overtime(func() error { return s.greedy(capacity) }) // the limit is the error to report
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

func (s *limitsSolver) byCores(capacity wide.Int) (solved bool, err error) {
	m, md := s.meter, s.model
	defer m.ReleaseTo(m.Held())
	prices, err := core.Price(m, md, capacity)
	if prices == nil {
		return false, err
	}
	solved, err = Widen(m, md, prices, firstCore, 0, coreWorkPerItem, func(c *core.Core) (least *wide.Int, err error) {
		err = s.engine.Solve(c.Model, c.Capacity, nil)
		a := s.engine.Answer()
		a.Profit, a.Bound = a.Profit.Add(c.Profit), md.Gain(wide.Max(md.Gain(a.Bound.Add(c.Profit)), c.Beyond()))
		if a.Found {
			a.Picks, least = c.Lift(a.Picks), new(md.Gain(a.Profit))
		}
		s.known = s.merged(a)
		return least, err
	})
	if solved {
		s.known.Bound = s.known.Profit
	}
	return solved, err
}

const coreGrowth = 4

// Widen gives an attempt ever larger cores, until one is proven to hold every solution
// that beats the gain that it returns, or until it returns [portfolio.Solved]. It gives up
// where that would take most of the model. A core that may prove nothing gets so much
// work, and so much more for each of its items.
func Widen(m *meter.Meter, md *model.Model, prices *core.Prices, size int, work, workPerItem int64, attempt func(*core.Core) (*wide.Int, error)) (proven bool, err error) {
	var least *wide.Int
	for held := m.Held(); 4*size < md.Items.Len(); size *= coreGrowth {
		m.ReleaseTo(held)
		c, err := prices.Core(size, least)
		if err != nil {
			return false, err
		}
		var gain *wide.Int
		try := func() (err error) {
			gain, err = attempt(c)
			return err
		}
		sure := least != nil && c.Holds(*least, wide.Int{})
		if sure {
			err = try()
		} else {
			err = m.WithinWork(work+workPerItem*int64(c.Model.Items.Len()), try)
		}
		switch least = cmp.Or(gain, least); {
		case errors.Is(err, portfolio.Solved):
			return true, nil
		case err != nil && (sure || !errors.Is(err, meter.ErrWork)):
			return false, err
		// A solution that only ties may have fewer pieces.
		case err == nil && gain != nil && (c.Holds(*gain, wide.Int{}) || !md.Fewest && c.Holds(gain.Plus(1), wide.Int{})):
			return true, nil
		}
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
