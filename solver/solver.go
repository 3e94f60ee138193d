package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/ukpb/ukpb/internal/words"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/pipeline/formulate"
)

// A Solver answers any number of capacities for one list of items, and keeps
// the tables that earlier calls built. Where several solutions are optimal,
// those calls may affect which is returned. It is not safe for concurrent use.
type Solver struct {
	port //nolint:unused // [words.Of] reaches it

	options Options
	meter   *meter.Meter

	model model.Model
	rules *formulate.Rules // nil if there are none
	// These two wait for the first call to load them into the model.
	big    []BigItem
	limits []Limit
	loaded bool

	posed    [2]*posed           // as the options ask, and without Fewest
	progress func() model.Answer // what Options.Watch is shown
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
	s.meter = meter.New(options.TimeLimit, cmp.Or(options.MemoryLimit, DefaultMemoryLimit))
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
	link := words.Of(s)
	link.Taken = nil
	p, room, err := s.prepare(ctx, capacity, s.options.Fewest)
	if err != nil {
		return Solution{}, err
	}
	s.watch(p)
	a, err := p.pipeline.SolveCompact(room, p.Rules == nil)
	if a.Found && err == nil {
		a.Picks, err = p.fewest(room, a.Picks)
	}
	if taken := a.Whole.Set; link.Max != nil && taken != nil {
		for _, pick := range a.Picks {
			taken.Flip(pick.Item)
		}
		link.Taken, a.Whole = taken, model.Whole{}
	}
	if picks := len(a.Picks) + a.Whole.Len(); a.Found && picks > meter.Batch {
		if refusal := meter.Afford[boxedPick](s.meter, picks); errors.Is(refusal, ErrMemoryLimit) {
			a.Found, err = false, refusal
		}
	}
	if err != nil || !a.Found {
		return Solution{}, p.failure(room, a, err)
	}
	return p.solution(room, a)
}

// Memory returns how many bytes of tables the Solver keeps from earlier calls,
// for a caller that must choose which of many solvers to keep.
func (s *Solver) Memory() int64 { return s.meter.Held() }

// prepare starts a call. It poses the problem on first use.
func (s *Solver) prepare(ctx context.Context, capacity *big.Int, fewest bool) (_ *posed, room wide.Int, err error) {
	if capacity == nil || capacity.Sign() < 0 {
		return nil, room, fmt.Errorf("%w: the capacity is %v", ErrInvalid, capacity)
	}
	if err := ctx.Err(); err != nil {
		return nil, room, err
	}
	s.meter.Start(ctx)
	s.meter.Weigh(64, capacity.BitLen())
	s.progress = func() model.Answer { return model.Answer{} }
	if !s.loaded {
		if err := s.load(); err != nil {
			return nil, room, asLimit(err, nil, nil)
		}
		s.loaded, s.big, s.limits = true, nil, nil
	}
	slot, md := &s.posed[0], &s.model
	if fewest != md.Fewest {
		slot, md = &s.posed[1], new(s.model)
		md.Fewest = fewest
	}
	if *slot == nil {
		if *slot, err = pose(s.meter, md, s.rules); err != nil {
			return nil, room, asLimit(err, nil, nil)
		}
		(*slot).pipeline.Paper = s.options.Method == Paper
	}
	return *slot, wide.FromBig(capacity), nil
}

// load checks the caller's numbers, and reads them into the model.
func (s *Solver) load() error {
	s.model.Max.Capped = words.Of(s).Max
	if err := load(s.meter, &s.model, s.big, s.options.Stock); err != nil {
		return err
	}
	if err := loadLimits(s.meter, &s.model, s.limits); err != nil || s.rules == nil {
		return err
	}
	return checkRules(s.rules, &s.model.Items)
}

// watch shows Options.Watch the solves of a problem.
func (s *Solver) watch(p *posed) {
	if s.options.Watch != nil {
		s.progress = p.pipeline.Progress
	}
}
