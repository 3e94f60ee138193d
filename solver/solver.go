package solver

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A Solver answers any number of capacities for one list of items, and keeps
// the tables that earlier calls built. Where several solutions are optimal,
// those calls may affect which is returned. It is not safe for concurrent use.
type Solver struct {
	options Options
	sense   model.Sense
	meter   *meter.Meter

	items model.Items
	big   []BigItem // until the first call has read them into items

	forms    [2]*form // as the options ask, and without Fewest
	progress func() Progress
	merged   []model.Pick // room for merge
}

// New returns a Solver for the items, which must not change while it is in
// use. It checks the options; the first call that needs the items checks those.
func New[T Item | BigItem](items []T, options Options) (*Solver, error) {
	if err := options.check(len(items)); err != nil {
		return nil, err
	}
	s := &Solver{options: options, sense: options.sense()}
	switch items := any(items).(type) {
	case []Item:
		s.items.Small = share(items)
	case []BigItem:
		s.big = items
	}
	if options.MemoryLimit == 0 {
		options.MemoryLimit = DefaultMemoryLimit
	}
	s.meter = meter.New(options.TimeLimit, options.MemoryLimit)
	if options.Watch != nil {
		s.meter.Watch = func() error { return options.Watch(s.progress()) }
	}
	return s, nil
}

// Solve returns a proven optimum for one capacity, or for one demand when the
// goal is [Cover]. It is short for [New] and [Solver.Solve].
func Solve[T Item | BigItem](ctx context.Context, items []T, capacity *big.Int, options Options) (Solution, error) {
	s, err := New(items, options)
	if err != nil {
		return Solution{}, err
	}
	return s.Solve(ctx, capacity)
}

// Solve returns a proven optimum for the capacity. Besides the errors of this
// package, it returns the context's error if that ends first.
func (s *Solver) Solve(ctx context.Context, capacity *big.Int) (Solution, error) {
	f, err := s.prepare(ctx, capacity, s.options.Fewest)
	if err != nil {
		return Solution{}, err
	}
	return s.optimum(f, wide.FromBig(capacity))
}

// prepare starts a call, and returns the form of the problem.
func (s *Solver) prepare(ctx context.Context, capacity *big.Int, fewest bool) (*form, error) {
	if capacity == nil || capacity.Sign() < 0 {
		return nil, fmt.Errorf("%w: the capacity is %v", ErrInvalid, capacity)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s.meter.Start(ctx)
	s.progress = func() Progress { return Progress{} }
	f, err := s.form(fewest)
	return f, asLimit(err, nil, nil)
}

// optimum solves the form, and turns its outcome into a checked solution.
func (s *Solver) optimum(f *form, capacity wide.Int) (Solution, error) {
	if s.sense != model.AtLeast && capacity.Less(f.fixedWeight) {
		return Solution{}, s.blameMinimums(f, capacity)
	}
	if s.options.Watch != nil {
		s.progress = func() Progress { return s.report(f, capacity) }
	}
	stopped := f.solve(capacity, noItem)
	if stopped != nil && !isLimit(stopped) {
		return Solution{}, stopped
	}
	if !f.outcome.Found {
		if stopped != nil {
			return Solution{}, asLimit(stopped, nil, s.report(f, capacity).Bound)
		}
		return Solution{}, ErrInfeasible
	}
	solution, err := s.checked(f, capacity)
	if err == nil && stopped != nil {
		best := solution
		return Solution{}, asLimit(stopped, &best, s.report(f, capacity).Bound)
	}
	return solution, err
}

// report returns what the form's solve has established, in the caller's terms.
func (s *Solver) report(f *form, capacity wide.Int) (progress Progress) {
	if f.outcome.Found {
		progress.Best = s.value(f.profit()).Big()
	}
	if f.outcome.Bounded {
		progress.Bound = s.value(f.bound(capacity)).Big()
	}
	return progress
}

// value turns a profit into the caller's value and back: a cost is its negative.
func (s *Solver) value(profit wide.Int) wide.Int {
	if s.options.Goal == Cover {
		return profit.Neg()
	}
	return profit
}

func isLimit(err error) bool {
	return errors.Is(err, ErrTimeLimit) || errors.Is(err, ErrMemoryLimit)
}

// asLimit wraps a limit in a LimitError, and leaves any other error as it is.
func asLimit(err error, best *Solution, bound *big.Int) error {
	if !isLimit(err) {
		return err
	}
	return &LimitError{Err: err, Best: best, Bound: bound}
}
