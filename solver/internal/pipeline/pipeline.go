// Package pipeline takes a model through presolve, an engine, postsolve and the check.
// Imports run that way only, but problems do come back: an engine is handed a function
// that solves a simpler model, such as one limit of several, from the start.
package pipeline

import (
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/verify"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/limited"
	"github.com/ukpb/ukpb/solver/internal/engine/paper"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited"
	"github.com/ukpb/ukpb/solver/internal/engine/wholeunits"
	"github.com/ukpb/ukpb/solver/internal/pipeline/presolve"
)

// A Solver answers any number of calls on one model, and keeps what they share.
type Solver struct {
	// Paper asks for the paper's method, which covers only a plain model.
	Paper bool

	meter     *meter.Meter
	model     *model.Model
	reduced   presolve.Reduced
	call      presolve.Call
	best      portfolio.Incumbent
	units     wholeunits.Solver
	sorted    limited.Sorted
	unlimited unlimited.Solver
	ready     bool // whether unlimited has its items
	// limits takes every call on a model that has any, or has rules.
	limits interface {
		solve(capacity wide.Int, bounds []model.Bound) error
		progress() model.Answer // with its picks
	}
}

// New presolves a model, which must not change while the solver is in use.
func New(m *meter.Meter, md *model.Model) (s *Solver, err error) {
	switch s = (&Solver{meter: m, model: md}); {
	case md.Rules != nil:
		s.limits, err = newRulesSolver(m, md)
	case len(md.Limits) > 0:
		s.limits, err = newLimitsSolver(m, md)
	default:
		err = s.reduced.Reduce(m, md)
		s.units = wholeunits.Solver{Meter: m, Solve: SolveOnce, Fold: s.reduced.Fold()}
	}
	return s, err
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

// Solve answers one capacity, with the counts held to the bounds as well as to
// the model's own. The answer's picks are valid until the next call. If the
// meter stops the solve, the answer beside the error is the best so far.
func (s *Solver) Solve(capacity wide.Int, bounds ...model.Bound) (model.Answer, error) {
	return s.SolveCompact(capacity, false, bounds...)
}

// SolveCompact is [Solver.Solve] for a caller that may read [model.Answer.Whole] too.
func (s *Solver) SolveCompact(capacity wide.Int, compact bool, bounds ...model.Bound) (a model.Answer, err error) {
	s.best.Reset("")
	if err := s.meter.Spend(callWork); err != nil {
		return a, err
	}
	if s.limits != nil {
		err = s.limits.solve(capacity, bounds)
	} else if possible, stopped := s.call.Pose(&s.reduced, capacity, bounds); possible && stopped == nil {
		err = s.dispatch(s.call.Problem)
	} else {
		err = stopped
	}
	err = s.conclude(&a, capacity, bounds, compact, err)
	return a, err
}

// dispatch solves a problem by the methods that the options allow.
func (s *Solver) dispatch(p model.Problem) error {
	if s.Paper {
		return paper.Solve(s.meter, p, &s.best)
	}
	if s.call.HasStandingStock() {
		if solved, err := s.sorted.Solve(s.meter, p, &s.best); solved || err != nil {
			return err
		}
	}
	run := func(engine func() error) error { return s.units.Beside(p, &s.best, engine) }
	if p.Max != nil {
		return run(func() error { return limited.Solve(s.meter, p, &s.best) })
	} else if !s.ready {
		survey, err := s.reduced.Survey()
		if err == nil {
			err = s.unlimited.Init(s.meter, p.Items, p.Sense, survey)
		}
		if s.ready = err == nil; !s.ready {
			return err
		}
	}
	return s.unlimited.Solve(p.Capacity, &s.best, run)
}

// conclude maps the incumbent back to the model, and checks it.
func (s *Solver) conclude(a *model.Answer, capacity wide.Int, bounds []model.Bound, compact bool, stopped error) (err error) {
	*a = s.Progress()
	if plan, ok := s.best.Deferred().(*limited.Plan); ok && compact && s.call.IsUnchanged() {
		a.Whole, a.Picks = plan.Split()
		a.Weight, err = verify.Compact(s.model, capacity, a.Whole.Set, a.Picks, a.Profit)
	} else if a.Found {
		if s.limits == nil {
			a.Picks = s.call.Postsolve(s.best.Solution())
		}
		a.Weight, err = verify.Solution(s.model, capacity, bounds, a.Picks, a.Profit)
	}
	if err != nil {
		*a, stopped = model.Answer{}, err
	}
	return stopped
}

// callWork is the cost, in the meter's units, of a call that needs no search.
const callWork = 128

// Progress returns the profit and the bound of the call under way, unchecked.
func (s *Solver) Progress() model.Answer {
	if s.limits != nil {
		return s.limits.progress()
	}
	if !s.best.Found && !s.best.Bounded {
		return model.Answer{}
	}
	return s.call.Claim(&s.best)
}
