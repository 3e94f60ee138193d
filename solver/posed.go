package solver

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi"
	"github.com/ukpb/ukpb/solver/internal/engine/paper"
	"github.com/ukpb/ukpb/solver/internal/pipeline"
	"github.com/ukpb/ukpb/solver/internal/pipeline/formulate"
	"github.com/ukpb/ukpb/solver/internal/pipeline/presolve"
)

// A posed is a problem that is ready for questions. They are put to the model of its
// formulation, whatever the rules, and their answers are lifted to the caller's items.
type posed struct {
	formulate.Formulation
	meter    *meter.Meter
	pipeline *pipeline.Solver
}

// pose takes a model and its rules, which may be nil.
func pose(m *meter.Meter, source *model.Model, rules *formulate.Rules) (p *posed, err error) {
	p = &posed{meter: m}
	if p.Formulation, err = formulate.New(m, source, rules); err == nil {
		p.pipeline, err = pipeline.New(m, p.Model)
	}
	if errors.Is(err, presolve.ErrMalformed) {
		return nil, firstFault(p.Model, nil)
	} else if err != nil {
		return nil, err
	}
	return p, nil
}

// optimum solves the model. Its picks are the caller's to keep.
func (p *posed) optimum(capacity wide.Int) (model.Answer, error) {
	a, err := p.pipeline.Solve(capacity)
	if a.Picks = append([]model.Pick{}, a.Picks...); err == nil {
		a.Bounded, a.Bound = true, a.Profit
	}
	return a, err
}

// fewest returns the optimum of the model with the fewest of the source's pieces, given
// any optimum. Beside an error, it returns that one.
func (p *posed) fewest(capacity wide.Int, optimum []model.Pick) ([]model.Pick, error) {
	if !p.NeedsFolding() {
		return optimum, nil
	}
	defer p.meter.ReleaseTo(p.meter.Held())
	folded, err := p.Folded(p.meter, p.Pieces(optimum))
	if err != nil {
		return optimum, err
	}
	a, err := pipeline.SolveOnce(p.meter, folded, capacity)
	if err != nil {
		return optimum, err
	}
	return a.Picks, nil
}

// solution returns an answer of the pipeline in the caller's terms.
func (p *posed) solution(capacity wide.Int, a model.Answer) (_ Solution, err error) {
	if p.Rules != nil { // or else the pipeline has checked it against the source
		a, err = p.Lift(capacity, a)
	}
	return solutionOf(a), err
}

// failure returns the error of a call that was stopped with an answer of the pipeline
// or, if it was not stopped, has found that there is no solution.
func (p *posed) failure(capacity wide.Int, a model.Answer, stopped error) error {
	switch endless, isEndless := errors.AsType[*multi.UnboundedError](stopped); {
	case stopped == nil:
		return p.blame(capacity)
	case isEndless:
		return &ItemError{Item: p.SourceOf(endless.Item), Err: ErrUnbounded}
	case errors.Is(stopped, paper.ErrTooLarge):
		return fmt.Errorf("%w are %w", stopped, ErrUnsupported)
	case !a.Found:
		return asLimit(stopped, nil, progressOf(a).Bound)
	}
	best, fault := p.solution(capacity, a)
	return cmp.Or(fault, asLimit(stopped, &best, progressOf(a).Bound))
}
