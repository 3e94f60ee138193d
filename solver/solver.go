package solver

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/ukpb/ukpb/internal/words"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi"
	"github.com/ukpb/ukpb/solver/internal/engine/paper"
	"github.com/ukpb/ukpb/solver/internal/pipeline"
	"github.com/ukpb/ukpb/solver/internal/pipeline/presolve"
)

// A Solver answers any number of capacities for one list of items, and keeps
// the tables that earlier calls built. Where several solutions are optimal,
// those calls may affect which is returned. It is not safe for concurrent use.
type Solver struct {
	port //nolint:unused // [words.Of] reaches it

	options Options
	meter   *meter.Meter

	model  model.Model
	big    []BigItem // these two wait for the first call to load them into the model
	limits []Limit
	loaded bool
	rules  *Rules // nil if there are none
	ruled  *ruled

	pipelines [2]*pipeline.Solver // as the options ask, and without Fewest
	progress  func() model.Answer // what Options.Watch is shown
	compact   bool                // whether this call may answer through the port
}

type port = words.Port //nolint:unused // as above

// New returns a Solver for the items, which must not change while it is in
// use. It checks the options; the first call that needs the items checks those.
func New[T Item | BigItem](items []T, options Options) (*Solver, error) {
	if err := options.check(len(items)); err != nil {
		return nil, err
	}
	s := &Solver{options: options, model: modelOf(&options)}
	switch items := any(items).(type) {
	case []Item:
		s.model.Items.Small = share(items)
	case []BigItem:
		s.big = items
	}
	if options.MemoryLimit == 0 {
		options.MemoryLimit = DefaultMemoryLimit
	}
	s.meter = meter.New(options.TimeLimit, options.MemoryLimit)
	if options.Watch != nil {
		s.meter.Watch = func() error { return s.options.Watch(progressOf(s.progress())) }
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
	words.Of(s).Taken = nil
	p, err := s.prepare(ctx, capacity, s.options.Fewest)
	if err != nil {
		return Solution{}, err
	}
	s.compact = words.Of(s).Max != nil
	return s.optimum(p, wide.FromBig(capacity))
}

// Memory returns how many bytes of tables the Solver keeps from earlier calls,
// for a caller that must choose which of many solvers to keep.
func (s *Solver) Memory() int64 { return s.meter.Held() }

// prepare starts a call, and returns the pipeline, which it builds on first use.
func (s *Solver) prepare(ctx context.Context, capacity *big.Int, fewest bool) (*pipeline.Solver, error) {
	if capacity == nil || capacity.Sign() < 0 {
		return nil, fmt.Errorf("%w: the capacity is %v", ErrInvalid, capacity)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s.meter.Start(ctx)
	s.meter.Weigh(64, capacity.BitLen())
	s.progress, s.compact = func() model.Answer { return model.Answer{} }, false
	if !s.loaded {
		s.model.Max.Capped = words.Of(s).Max
		if err := load(s.meter, &s.model, s.big, s.options.Stock); err != nil {
			return nil, asLimit(err, nil, nil)
		}
		if err := loadLimits(s.meter, &s.model, s.limits); err != nil {
			return nil, asLimit(err, nil, nil)
		}
		s.loaded, s.big, s.limits = true, nil, nil
	}
	if s.rules != nil {
		return s.formulate()
	}
	slot, m := &s.pipelines[0], &s.model
	if fewest != m.Fewest {
		slot, m = &s.pipelines[1], new(s.model)
		m.Fewest = fewest
	}
	if *slot == nil {
		p, err := pipeline.New(s.meter, m)
		if errors.Is(err, presolve.ErrMalformed) {
			return nil, firstFault(m, s.options.Stock)
		} else if err != nil {
			return nil, asLimit(err, nil, nil)
		}
		*slot, p.Paper = p, s.options.Method == Paper
	}
	return *slot, nil
}

// optimum runs the pipeline, and puts its answer in the caller's terms.
func (s *Solver) optimum(p *pipeline.Solver, capacity wide.Int) (_ Solution, err error) {
	if s.options.Watch != nil {
		s.progress = p.Progress
	}
	var answer model.Answer
	if s.ruled != nil {
		answer, err = s.ruled.solve(capacity, s.options.Fewest)
	} else {
		answer, err = p.SolveCompact(capacity)
	}
	if taken := answer.Whole.Set; s.compact && taken != nil {
		for _, pick := range answer.Picks {
			taken.Flip(pick.Item)
		}
		words.Of(s).Taken, answer.Whole = taken, model.Whole{}
	}
	if picks := len(answer.Picks) + answer.Whole.Len(); answer.Found && picks > meter.Batch {
		if refusal := meter.Afford[boxedPick](s.meter, picks); errors.Is(refusal, ErrMemoryLimit) {
			answer.Found, err = false, refusal
		}
	}
	switch {
	case errors.Is(err, paper.ErrTooLarge):
		return Solution{}, fmt.Errorf("%w are %w", err, ErrUnsupported)
	case err != nil && answer.Found:
		return Solution{}, asLimit(err, new(solutionOf(answer)), progressOf(answer).Bound)
	case err != nil:
		return Solution{}, asLimit(err, nil, progressOf(answer).Bound)
	case !answer.Found && s.ruled != nil:
		return Solution{}, s.ruled.blame(s.meter, capacity)
	case !answer.Found && len(s.model.Limits) > 0:
		return Solution{}, blameLimit(s.meter, &s.model, capacity)
	case !answer.Found:
		return Solution{}, infeasible(&s.model, capacity)
	}
	return solutionOf(answer), nil
}

// asLimit wraps a limit in a LimitError, and an endless gain in an ItemError. It
// leaves any other error as it is.
func asLimit(err error, best *Solution, bound *big.Int) error {
	if endless, ok := errors.AsType[*multi.UnboundedError](err); ok {
		return &ItemError{Item: endless.Item, Err: ErrUnbounded}
	}
	if !errors.Is(err, ErrTimeLimit) && !errors.Is(err, ErrMemoryLimit) {
		return err
	}
	return &LimitError{Err: err, Best: best, Bound: bound}
}
