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
		solve(capacity wide.Int, bounds []model.Bound) (model.Answer, error)
		progress() model.Answer
	}
}

// New presolves a model, which must not change while the solver is in use.
func New(m *meter.Meter, md *model.Model) (*Solver, error) {
	s := &Solver{meter: m, model: md}
	var err error
	if md.Rules != nil {
		s.limits, err = newRulesSolver(m, md)
		return s, err
	} else if len(md.Limits) > 0 {
		s.limits, err = newLimitsSolver(m, md)
		return s, err
	}
	err = s.reduced.Reduce(m, md)
	s.units = wholeunits.Solver{Meter: m, Solve: SolveOnce, Fold: s.reduced.Fold()}
	return s, err
}

// Solve answers one capacity, with the counts held to the bounds as well as to
// the model's own. The answer's picks are valid until the next call. If the
// meter stops the solve, the answer beside the error is the best so far.
func (s *Solver) Solve(capacity wide.Int, bounds ...model.Bound) (a model.Answer, err error) {
	err = s.solve(&a, capacity, bounds, false)
	return a, err
}

// SolveCompact is [Solver.Solve] for a caller that reads [model.Answer.Whole] too.
func (s *Solver) SolveCompact(capacity wide.Int) (a model.Answer, err error) {
	err = s.solve(&a, capacity, nil, true)
	return a, err
}

func (s *Solver) solve(a *model.Answer, capacity wide.Int, bounds []model.Bound, compact bool) (err error) {
	s.best.Reset("")
	if err := s.meter.Spend(callWork); err != nil {
		return err
	}
	if s.limits != nil {
		*a, err = s.limits.solve(capacity, bounds)
		return err
	}
	possible, stopped := s.call.Pose(&s.reduced, capacity, bounds)
	if possible && stopped == nil {
		stopped = s.dispatch(s.call.Problem)
	}
	return s.conclude(a, capacity, bounds, compact, stopped)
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
	return s.units.Beside(p, &s.best, func() error { return s.engine(p) })
}

// engine hands a problem to the engine of its class.
func (s *Solver) engine(p model.Problem) error {
	switch {
	case p.Max != nil:
		return limited.Solve(s.meter, p, &s.best)
	case !s.ready:
		survey, err := s.reduced.Survey()
		if err == nil {
			err = s.unlimited.Init(s.meter, p.Items, p.Sense, survey)
		}
		if s.ready = err == nil; !s.ready {
			return err
		}
	}
	return s.unlimited.Solve(p.Capacity, &s.best)
}

// conclude maps the incumbent back to the model, and checks it.
func (s *Solver) conclude(a *model.Answer, capacity wide.Int, bounds []model.Bound, compact bool, stopped error) (err error) {
	*a = s.Progress()
	if plan, ok := s.best.Deferred().(*limited.Plan); ok && compact && s.call.IsUnchanged() {
		a.Whole, a.Picks = plan.Split()
		a.Weight, err = verify.Compact(s.model, capacity, a.Whole.Set, a.Picks, a.Profit)
	} else if a.Found {
		a.Picks = s.call.Postsolve(s.best.Solution())
		a.Weight, err = verify.Solution(s.model, capacity, bounds, a.Picks, a.Profit)
	}
	if err != nil {
		*a, stopped = model.Answer{}, err
	}
	return stopped
}

// callWork is the cost, in the meter's units, of a call that needs no search.
const callWork = 128

// Progress returns the profit and the bound of the call under way, unchecked
// and without its picks.
func (s *Solver) Progress() model.Answer {
	if s.limits != nil {
		return s.limits.progress()
	}
	if !s.best.Found && !s.best.Bounded {
		return model.Answer{}
	}
	return s.call.Claim(&s.best)
}
